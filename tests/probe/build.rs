fn main() {
    println!("cargo::rerun-if-changed=../../ui/probe/dist");
    tauri_build::build();
}
