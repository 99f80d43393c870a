//! Generates the permissions for the plugin's commands.

fn main() {
    tauri_plugin::Builder::new(&["connect", "send"]).build();
}
