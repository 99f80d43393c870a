fn main() {
    // The UI is embedded at compile time.
    println!("cargo::rerun-if-changed=../ui/dist");
    tauri_build::build();
}
