//! The `kartei` program. It answers `--help` and `--version`, and otherwise runs the app.

// Without this attribute, Windows opens a console beside the window.
#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

const USAGE: &str =
    "Usage: kartei [PATH | kartei://LINK]...\n\nA .kartei file is opened; any other is imported.";

fn main() {
    let first_argument = std::env::args_os().nth(1).unwrap_or_default();
    match first_argument.to_str() {
        Some("-h" | "--help") => println!("{USAGE}"),
        Some("-V" | "--version") => println!("kartei {}", env!("CARGO_PKG_VERSION")),
        _ => kartei_app::run(),
    }
}
