#![expect(clippy::unwrap_used, reason = "tests")]

mod actions;
mod app;
mod backups;
mod changes;
mod clipboard;
mod drafts;
mod field_types;
mod fields;
mod files;
mod following;
mod form;
mod grid;
mod layouts;
mod links;
mod live;
mod machine;
mod notation;
mod read_only;
mod settings;
mod shell;
mod sync;
mod table;
mod typing_ahead;
mod undo;
mod views;
mod windows;

#[test]
fn bindings_are_current() {
    let committed = concat!(env!("CARGO_MANIFEST_DIR"), "/../../ui/src/bindings.generated.ts");
    let fresh =
        kartei_mvvm::typescript_bindings::<kartei_mvvm::Vm<kartei_viewmodels::Shell>>().unwrap();
    kartei_mvvm::testing::assert_current(committed, &fresh);
}
