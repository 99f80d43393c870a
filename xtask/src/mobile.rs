//! Checks that the app depends on no desktop-only crate when it is built for Android or iOS.
//!
//! Not every machine can compile for a phone, but `cargo tree` can list the dependencies of any
//! target.

use anyhow::{Context, Result, ensure};

use crate::process::{CommandExt, cargo};

const DESKTOP_TARGET: &str = "x86_64-unknown-linux-gnu";
const MOBILE_TARGETS: [&str; 2] = ["aarch64-linux-android", "aarch64-apple-ios"];
const DESKTOP_ONLY_CRATES: [&str; 10] = [
    "arboard",
    "gtk",
    "muda",
    "notify-rust",
    "rfd",
    "tauri-plugin-single-instance",
    "tauri-plugin-updater",
    "tauri-plugin-window-state",
    "webkit2gtk",
    "zbus",
];

pub(crate) fn check_dependencies() -> Result<()> {
    // The desktop build must use every crate on the list. If it lacks one, that crate has been
    // renamed or replaced, and its absence on a phone would prove nothing.
    let found = desktop_only_crates_of(DESKTOP_TARGET)?;
    ensure!(
        found == DESKTOP_ONLY_CRATES,
        "the list of desktop-only crates is out of date; Linux has {found:?}"
    );

    for target in MOBILE_TARGETS {
        let found = desktop_only_crates_of(target)?;
        ensure!(found.is_empty(), "{target} pulls in {found:?}");
    }
    Ok(())
}

/// The desktop-only crates that the app depends on when it is built for `target`.
fn desktop_only_crates_of(target: &str) -> Result<Vec<&'static str>> {
    let arguments =
        format!("tree --locked --package kartei --edges normal --prefix none --target {target}");
    eprintln!("$ cargo {arguments}");
    let tree = cargo(&arguments).stdout_if_successful().context("cargo tree failed")?;

    // Each line starts with a crate's name, as in `gtk v0.18.2`.
    let dependencies: Vec<&str> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    Ok(DESKTOP_ONLY_CRATES.into_iter().filter(|name| dependencies.contains(name)).collect())
}
