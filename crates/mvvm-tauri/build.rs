fn main() {
    tauri_plugin::Builder::new(&["connect", "send"]).build();
}
