use std::fs;
use std::path::Path;
use std::time::SystemTime;

use anyhow::Result;

use crate::process::{Run, command, root};

pub(crate) const APP: &str = "ui";
pub(crate) const EXAMPLE: &str = "examples/signup";
const CLIENT: &str = "ui/packages/mvvm/src";

/// Skipped when nothing has changed, because a new `dist` makes cargo link the app again.
pub(crate) fn build_app() -> Result<()> {
    if is_stale("ui/node_modules/.package-lock.json", &["ui/package-lock.json"]) {
        install(APP)?;
    }
    let sources = [
        "ui/src",
        CLIENT,
        "ui/probe/main.js",
        "ui/index.html",
        "ui/vite.config.ts",
        "ui/package-lock.json",
        "icons/icon.svg",
    ];
    if is_stale("ui/probe/dist/index.html", &sources) || !root().join("ui/dist").exists() {
        npm(APP, "run build")?;
    }
    Ok(())
}

/// The example installs a packed copy of the client, as another app would.
pub(crate) fn build_example() -> Result<()> {
    let installed = "examples/signup/node_modules/.package-lock.json";
    if is_stale(installed, &[CLIENT, "examples/signup/package-lock.json"]) {
        install(EXAMPLE)?;
    }
    if is_stale("examples/signup/dist/index.html", &[installed, "examples/signup/ui"]) {
        npm(EXAMPLE, "run build")?;
    }
    Ok(())
}

pub(crate) fn npm(folder: &str, arguments: &str) -> Result<()> {
    let program = if cfg!(windows) { "npm.cmd" } else { "npm" };
    command(&format!("{program} {arguments}")).current_dir(root().join(folder)).run()
}

fn install(folder: &str) -> Result<()> {
    eprintln!("Installing the npm packages into {folder}/node_modules.");
    npm(folder, "ci")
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
