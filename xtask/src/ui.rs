use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

use anyhow::Result;

use crate::process::{Run, command, root};

pub(crate) fn ensure_packages() -> Result<()> {
    if is_stale("ui/node_modules/.package-lock.json", &["ui/package-lock.json"]) {
        eprintln!("Installing the npm packages into ui/node_modules.");
        npm("ci").run()?;
    }
    Ok(())
}

/// Skipped when nothing has changed, because a new `dist` makes cargo link the app again.
pub(crate) fn build() -> Result<()> {
    let sources = [
        "ui/src",
        "ui/packages/mvvm/src",
        "ui/index.html",
        "ui/vite.config.ts",
        "ui/package-lock.json",
        "icons/icon.svg",
    ];
    if is_stale("ui/dist/index.html", &sources) { script("build") } else { Ok(()) }
}

pub(crate) fn script(name: &str) -> Result<()> {
    npm(&format!("run {name}")).run()
}

fn npm(arguments: &str) -> Command {
    let mut npm =
        command(&format!("{} {arguments}", if cfg!(windows) { "npm.cmd" } else { "npm" }));
    npm.current_dir(root().join("ui"));
    npm
}

fn is_stale(product: &str, sources: &[&str]) -> bool {
    let built = last_change(&root().join(product));
    sources.iter().any(|source| last_change(&root().join(source)) > built)
}

fn last_change(path: &Path) -> Option<SystemTime> {
    let children = fs::read_dir(path)
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|child| last_change(&child.path()));
    children.chain(path.metadata().and_then(|metadata| metadata.modified()).ok()).max()
}
