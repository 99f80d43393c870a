//! Builds the UI if it is missing, and then runs Tauri's build step.

use std::path::Path;
use std::process::Command;

fn main() {
    // The UI is embedded at compile time. `cargo xtask` keeps the built UI current, but
    // `cargo install` starts from a checkout that has none.
    println!("cargo::rerun-if-changed=../ui/dist");
    if !Path::new("../ui/dist/index.html").exists() {
        npm(&["ci"]);
        npm(&["run", "build"]);
    }
    tauri_build::build();
}

fn npm(arguments: &[&str]) {
    let program = if cfg!(windows) { "npm.cmd" } else { "npm" };
    let status = Command::new(program)
        .args(arguments)
        .current_dir("../ui")
        .stdout(std::io::stderr())
        .status();
    assert!(
        status.is_ok_and(|status| status.success()),
        "`npm {}` failed. Kartei's UI needs Node 20.19 or newer.",
        arguments.join(" ")
    );
}
