//! Phones cannot be built for everywhere, but what they would pull in can be listed.

use anyhow::{Context, Result, ensure};

use crate::process::{Run, cargo};

const TARGETS: [&str; 2] = ["aarch64-linux-android", "aarch64-apple-ios"];
const DESKTOP_ONLY: [&str; 10] = [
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
    // If a desktop lacks one of them, its name has changed and the check would prove nothing.
    let found = desktop_only_in("x86_64-unknown-linux-gnu")?;
    ensure!(
        found == DESKTOP_ONLY,
        "the list of desktop-only crates is out of date; Linux has {found:?}"
    );
    for target in TARGETS {
        let found = desktop_only_in(target)?;
        ensure!(found.is_empty(), "{target} pulls in {found:?}");
    }
    Ok(())
}

fn desktop_only_in(target: &str) -> Result<Vec<&'static str>> {
    let line =
        format!("tree --locked --package kartei --edges normal --prefix none --target {target}");
    eprintln!("$ cargo {line}");
    let tree = cargo(&line).answer().context("cargo tree failed")?;
    let has = |name: &&str| tree.lines().any(|line| line.split(' ').next() == Some(name));
    Ok(DESKTOP_ONLY.into_iter().filter(has).collect())
}
