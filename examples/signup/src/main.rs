mod app;
mod form;

use kartei_mvvm_tauri::MvvmExt;

fn main() -> tauri::Result<()> {
    tauri::Builder::default()
        .plugin(kartei_mvvm_tauri::init())
        .setup(|tauri| {
            tauri.bind("main", tauri.mvvm().create(app::App::new));
            Ok(())
        })
        .run(tauri::generate_context!())
}

#[test]
fn bindings_are_current() {
    let fresh = kartei_mvvm::typescript_bindings::<kartei_mvvm::Vm<app::App>>().unwrap();
    kartei_mvvm::testing::assert_current("ui/bindings.generated.ts", &fresh);
}
