//! A small Tauri app on the toolkit. `app.rs` has the window's root, and `form.rs` the sign-up form.

mod app;
mod form;

use kartei_mvvm_tauri::MvvmExt;

fn main() -> tauri::Result<()> {
    tauri::Builder::default()
        .plugin(kartei_mvvm_tauri::init())
        .setup(|tauri_app| {
            let root = tauri_app.mvvm().create(app::App::new);
            tauri_app.bind("main", root);
            Ok(())
        })
        .run(tauri::generate_context!())
}

/// Run this with `UPDATE_BINDINGS=1` to write the bindings after a change to a view-model.
#[test]
fn bindings_are_current() {
    let fresh = kartei_mvvm::typescript_bindings::<kartei_mvvm::Vm<app::App>>().unwrap();
    kartei_mvvm::testing::assert_current("ui/bindings.generated.ts", &fresh);
}
