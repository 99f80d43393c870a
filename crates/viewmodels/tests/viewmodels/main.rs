#![expect(clippy::unwrap_used, reason = "tests")]

mod app;
mod grid;
mod shell;
mod table;

#[test]
fn bindings_are_current() {
    let committed = concat!(env!("CARGO_MANIFEST_DIR"), "/../../ui/src/bindings.generated.ts");
    let fresh =
        kartei_mvvm::typescript_bindings::<kartei_mvvm::Vm<kartei_viewmodels::Shell>>().unwrap();
    kartei_mvvm::testing::assert_current(committed, &fresh);
}
