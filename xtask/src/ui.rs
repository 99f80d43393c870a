//! Installs the npm packages and builds the web pages of the app and of the toolkit's example.
//!
//! Each step is skipped if its output is newer than its inputs. That saves more than the step's own
//! time, because a new `dist` folder makes cargo link the app again. All paths are relative to the
//! workspace's root.

use std::fs;
use std::path::Path;
use std::time::SystemTime;

use anyhow::Result;

use crate::process::{CommandExt, command, workspace_root};

pub(crate) const APP_FOLDER: &str = "ui";
pub(crate) const EXAMPLE_FOLDER: &str = "examples/signup";
/// The sources of the toolkit's TypeScript client, which both the app and the example use.
const TOOLKIT_CLIENT: &str = "ui/packages/mvvm/src";

pub(crate) fn build_app() -> Result<()> {
    // npm writes this file at the end of each installation.
    let install_marker = "ui/node_modules/.package-lock.json";
    if is_stale(install_marker, &["ui/package-lock.json"]) {
        install_packages(APP_FOLDER)?;
    }

    let sources = [
        "ui/src",
        TOOLKIT_CLIENT,
        "ui/probe/main.js",
        "ui/index.html",
        "ui/vite.config.ts",
        "ui/package-lock.json",
        "icons/icon.svg",
    ];
    // `npm run build` writes the probe's page last, so that page shows when a build last finished.
    let build_marker = "ui/probe/dist/index.html";
    if is_stale(build_marker, &sources) || !workspace_root().join("ui/dist").exists() {
        npm(APP_FOLDER, "run build")?;
    }
    Ok(())
}

pub(crate) fn build_example() -> Result<()> {
    // The example installs a packed copy of the toolkit's client, as any other app would. So a
    // change to the client calls for a new installation.
    let install_marker = "examples/signup/node_modules/.package-lock.json";
    if is_stale(install_marker, &[TOOLKIT_CLIENT, "examples/signup/package-lock.json"]) {
        install_packages(EXAMPLE_FOLDER)?;
    }

    if is_stale("examples/signup/dist/index.html", &[install_marker, "examples/signup/ui"]) {
        npm(EXAMPLE_FOLDER, "run build")?;
    }
    Ok(())
}

/// Runs npm with `arguments` in `folder`.
pub(crate) fn npm(folder: &str, arguments: &str) -> Result<()> {
    let program = if cfg!(windows) { "npm.cmd" } else { "npm" };
    command(&format!("{program} {arguments}")).current_dir(workspace_root().join(folder)).run()
}

fn install_packages(folder: &str) -> Result<()> {
    eprintln!("Installing the npm packages into {folder}/node_modules.");
    npm(folder, "ci")
}

/// Whether `output` is missing, or older than any of the files and folders in `inputs`.
fn is_stale(output: &str, inputs: &[&str]) -> bool {
    // A missing file has the time `None`, which compares as earlier than every other time.
    let output_time = last_modified(&workspace_root().join(output));
    inputs.iter().any(|input| last_modified(&workspace_root().join(input)) > output_time)
}

/// When `path` or anything below it was last modified, or `None` if `path` does not exist.
fn last_modified(path: &Path) -> Option<SystemTime> {
    let mut latest = path.metadata().and_then(|metadata| metadata.modified()).ok();
    if let Ok(children) = fs::read_dir(path) {
        for child in children.flatten() {
            latest = latest.max(last_modified(&child.path()));
        }
    }
    latest
}
