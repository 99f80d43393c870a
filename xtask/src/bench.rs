//! `cargo xtask bench`: builds the benchmark in `tests/bench` and runs it.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::process::{CommandExt, cargo, command, path_folders, workspace_root};

/// The pip package of DuckDB, which the benchmark compares Kartei with.
const DUCKDB_PACKAGE: &str = "duckdb-cli==2.0.1";
/// The crates of the benchmark itself and of the programs that it measures.
const CRATES: [&str; 5] = ["kartei", "kartei-cli", "kartei-server", "kartei-probe", "kartei-tests"];

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let duckdb_folder = ensure_duckdb()?;
    build()?;

    let mut search_path = vec![duckdb_folder];
    search_path.extend(path_folders());

    Command::new(workspace_root().join("target/release/examples/bench"))
        .args(arguments)
        .env("PATH", env::join_paths(search_path)?)
        .run()
}

/// Installs DuckDB into a Python virtual environment if it is missing there. Returns the folder
/// that has the `duckdb` program.
fn ensure_duckdb() -> Result<PathBuf> {
    let environment = workspace_root().join("target/peers");
    let program_folder = environment.join(if cfg!(windows) { "Scripts" } else { "bin" });
    let duckdb = program_folder.join("duckdb").with_extension(env::consts::EXE_EXTENSION);
    if !duckdb.exists() {
        command("python3 -m venv").arg(&environment).run()?;
        Command::new(program_folder.join("pip")).args(["install", DUCKDB_PACKAGE]).run()?;
    }
    Ok(program_folder)
}

fn build() -> Result<()> {
    let mut build = cargo("build --locked --release");
    for name in CRATES {
        build.args(["--package", name]);
    }
    build.args(["--bins", "--example", "bench"]).run()
}
