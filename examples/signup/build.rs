//! Runs Tauri's build step, and runs it again when the built UI in `dist` changes.

fn main() {
    println!("cargo::rerun-if-changed=dist");
    tauri_build::build();
}
