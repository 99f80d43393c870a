use std::env;

use anyhow::Result;

use crate::process::{Run, cargo, command, root};

const DUCKDB: &str = "duckdb-cli==2.0.1";
const PACKAGES: &str = "--locked --release --package kartei --package kartei-cli --package kartei-server --package kartei-probe --package kartei-tests";

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let python = root().join("target/peers");
    let programs = python.join(if cfg!(windows) { "Scripts" } else { "bin" });
    if !programs.join("duckdb").with_extension(env::consts::EXE_EXTENSION).exists() {
        command("python3 -m venv").arg(&python).run()?;
        std::process::Command::new(programs.join("pip")).args(["install", DUCKDB]).run()?;
    }
    cargo(&format!("build {PACKAGES} --bins --example bench")).run()?;
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([programs].into_iter().chain(env::split_paths(&path)))?;
    std::process::Command::new(root().join("target/release/examples/bench"))
        .args(arguments)
        .env("PATH", path)
        .run()
}
