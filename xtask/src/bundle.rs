//! Installers for the system that this runs on.

use std::env::{self, consts};
use std::fs;

use anyhow::{Context, Result, bail};
use serde_json::json;

use crate::process::{Run, cargo, command, root};

/// `kinds` are the bundler's names, such as `deb` or `appimage`.
pub(crate) fn build(kinds: &[String]) -> Result<()> {
    let usual = match consts::OS {
        "windows" => "msi",
        "macos" => "app,dmg",
        _ => "deb",
    };
    let kinds = if kinds.is_empty() { usual.to_owned() } else { kinds.join(",") };
    let folder = root().join("target/packaging");
    fs::create_dir_all(&folder)?;

    // The bundler takes a second program only under a name that ends in its target.
    cargo("build --locked --release --package kartei-cli").run()?;
    let target =
        command("rustc --print host-tuple").answer().context("cannot ask rustc for its target")?;
    let built = root().join(format!("target/release/kartei-cli{}", consts::EXE_SUFFIX));
    fs::copy(built, folder.join(format!("kartei-cli-{target}{}", consts::EXE_SUFFIX)))?;

    let mut config =
        json!({ "bundle": { "active": true, "externalBin": ["../target/packaging/kartei-cli"] } });
    match ["KARTEI_UPDATE_URL", "KARTEI_UPDATE_KEY"]
        .map(|name| env::var(name).ok().filter(|value| !value.is_empty()))
    {
        [Some(url), Some(key)] => {
            config["bundle"]["createUpdaterArtifacts"] = true.into();
            config["plugins"] = json!({ "updater": { "endpoints": [url], "pubkey": key, "requireSignedVersion": true } });
        }
        [None, None] => {
            eprintln!("Updates are off: KARTEI_UPDATE_URL and KARTEI_UPDATE_KEY are not set.")
        }
        _ => bail!("set both KARTEI_UPDATE_URL and KARTEI_UPDATE_KEY, or neither"),
    }
    fs::write(folder.join("config.json"), config.to_string())?;
    crate::process::outside_xtask(command("node ui/node_modules/@tauri-apps/cli/tauri.js build --config target/packaging/config.json --bundles"))
        .args([&kinds, "--", "--locked"])
        .env("TAURI_APP_PATH", root().join("src-tauri"))
        .run()
}
