// Without this, Windows opens a console beside the window.
#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

use std::process::ExitCode;

const USAGE: &str = "Usage: kartei [PATH]...\n\nA .kartei file is opened; a CSV file is imported.";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    match arguments.first().and_then(|first| first.to_str()) {
        Some("-h" | "--help") => println!("{USAGE}"),
        Some("-V" | "--version") => println!("kartei {}", env!("CARGO_PKG_VERSION")),
        _ => {
            if let Err(error) = kartei_app::run(arguments.into_iter().map(Into::into).collect()) {
                eprintln!("Kartei could not start: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
