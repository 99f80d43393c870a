//! `cargo xtask bundle`: builds installers for the current system with Tauri's bundler.

use std::env;
use std::env::consts::{EXE_SUFFIX, OS};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};

use crate::process::{CommandExt, cargo, command, remove_xtask_variables, workspace_root};

/// Where the bundler finds its extra configuration and `kartei-cli`, within the workspace.
const PACKAGING_FOLDER: &str = "target/packaging";

/// Builds the given kinds of installer, or the system's usual kind if `kinds` is empty.
///
/// A kind is one of the bundler's names, such as `deb` or `appimage`.
pub(crate) fn build(kinds: &[String]) -> Result<()> {
    let kinds = if kinds.is_empty() { default_kinds().to_owned() } else { kinds.join(",") };

    let folder = workspace_root().join(PACKAGING_FOLDER);
    fs::create_dir_all(&folder)?;
    build_cli_into(&folder)?;
    fs::write(folder.join("config.json"), bundler_config()?.to_string())?;

    let mut bundler = command("node ui/node_modules/@tauri-apps/cli/tauri.js build");
    remove_xtask_variables(&mut bundler);
    bundler
        .args(["--config", &format!("{PACKAGING_FOLDER}/config.json")])
        .args(["--bundles", &kinds])
        .args(["--", "--locked"])
        .env("TAURI_APP_PATH", workspace_root().join("src-tauri"))
        .run()
}

fn default_kinds() -> &'static str {
    match OS {
        "windows" => "msi",
        "macos" => "app,dmg",
        _ => "deb",
    }
}

/// Builds `kartei-cli` and copies it into `folder`, so that the installer can include it.
fn build_cli_into(folder: &Path) -> Result<()> {
    cargo("build --locked --release --package kartei-cli").run()?;
    let built = workspace_root().join(format!("target/release/kartei-cli{EXE_SUFFIX}"));

    // The bundler accepts an extra program only if its name ends in the target triple.
    let target = command("rustc --print host-tuple")
        .stdout_if_successful()
        .context("cannot ask rustc for its target")?;
    fs::copy(built, folder.join(format!("kartei-cli-{target}{EXE_SUFFIX}")))?;
    Ok(())
}

/// The settings that the bundler merges into `tauri.conf.json`. They add `kartei-cli`, and turn
/// updates on if the environment says where to find them.
fn bundler_config() -> Result<Value> {
    let cli = format!("../{PACKAGING_FOLDER}/kartei-cli");
    let mut config = json!({ "bundle": { "active": true, "externalBin": [cli] } });

    let update_url = non_empty_variable("KARTEI_UPDATE_URL");
    let update_key = non_empty_variable("KARTEI_UPDATE_KEY");
    match (update_url, update_key) {
        (Some(url), Some(key)) => {
            config["bundle"]["createUpdaterArtifacts"] = json!(true);
            config["plugins"] = json!({
                "updater": { "endpoints": [url], "pubkey": key, "requireSignedVersion": true }
            });
        }
        (None, None) => {
            eprintln!("Updates are off: KARTEI_UPDATE_URL and KARTEI_UPDATE_KEY are not set.");
        }
        _ => bail!("set both KARTEI_UPDATE_URL and KARTEI_UPDATE_KEY, or neither"),
    }
    Ok(config)
}

fn non_empty_variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}
