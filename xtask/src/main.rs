//! `cargo xtask`: runs, tests and checks Kartei, and first installs whatever that needs.
//!
//! This file has one function for each command. The modules do the steps:
//!
//! - `system_packages` and `ui` install the system and npm packages, and `ui` builds the web pages.
//! - `postgres` runs a PostgreSQL server for the tests.
//! - `mobile` checks the dependencies of the Android and iOS builds.
//! - `bundle` builds installers, and `bench` runs the benchmark.
//! - `process` starts other programs.

mod bench;
mod bundle;
mod mobile;
mod postgres;
mod process;
mod system_packages;
mod ui;

use std::env;
use std::process::ExitCode;

use anyhow::Result;

use crate::postgres::Postgres;
use crate::process::{CommandExt, cargo};
use crate::system_packages::Purpose;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  run [PATH]...  Build the app, optimised, and start it
  test [FILTER]  Run every test, or the Rust tests whose names contain FILTER
  lint           Check formatting, lints and types
  bundle [KIND]  Build this system's installer, or those kinds, such as deb and appimage
  bench [engine | memory | window | sync | stream | toolkit] [RECORDS | CSV]
                 Measure Kartei beside its peers, or the toolkit
  bindings       Write the TypeScript bindings afresh";

fn main() -> ExitCode {
    let arguments: Vec<String> =
        env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned()).collect();
    let Some((command, rest)) = arguments.split_first() else {
        return usage_error();
    };

    let result = match command.as_str() {
        "run" => run(rest),
        "test" => test(rest),
        "lint" if rest.is_empty() => lint(),
        "bundle" => bundle(rest),
        "bench" => bench(rest),
        "bindings" if rest.is_empty() => bindings(),
        _ => return usage_error(),
    };
    if let Err(error) = result {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn usage_error() -> ExitCode {
    eprintln!("{USAGE}");
    ExitCode::from(2)
}

/// Installs and builds what cargo needs to compile the app.
fn prepare_app(purpose: Purpose) -> Result<()> {
    system_packages::ensure_installed(purpose)?;
    ui::build_app()
}

/// Installs and builds what cargo needs to compile every crate, including the toolkit's example.
fn prepare_workspace(purpose: Purpose) -> Result<()> {
    prepare_app(purpose)?;
    ui::build_example()
}

fn run(paths: &[String]) -> Result<()> {
    prepare_app(Purpose::Build)?;
    // The app runs in the caller's folder, because `paths` are relative to that folder.
    cargo("run --locked --release --package kartei --")
        .args(paths)
        .current_dir(env::current_dir()?)
        .run()
}

fn test(filter: &[String]) -> Result<()> {
    prepare_workspace(Purpose::Test)?;
    if filter.is_empty() {
        ui::npm(ui::APP_FOLDER, "test")?;
    }

    // The end-to-end tests start the binaries, so those are built first. `--tests` makes this
    // build use the same dependencies as `cargo test`, which then need not compile them again.
    cargo("build --locked --workspace --bins --tests").run()?;

    let mut tests = cargo("test --locked --workspace --no-fail-fast");
    tests.args(filter);
    // PostgreSQL runs until `postgres` is dropped, at the end of this function.
    let postgres = if cfg!(target_os = "linux") { Some(Postgres::start()?) } else { None };
    if let Some(postgres) = &postgres {
        tests.env("KARTEI_TEST_POSTGRES", &postgres.url);
    }
    tests.run()
}

fn lint() -> Result<()> {
    prepare_workspace(Purpose::Build)?;
    cargo("fmt --all --check").run()?;
    cargo("clippy --locked --workspace --all-targets -- --deny warnings").run()?;
    mobile::check_dependencies()?;
    ui::npm(ui::APP_FOLDER, "run lint")?;
    ui::npm(ui::APP_FOLDER, "run check")?;
    ui::npm(ui::EXAMPLE_FOLDER, "run check")
}

fn bundle(kinds: &[String]) -> Result<()> {
    prepare_app(Purpose::Build)?;
    bundle::build(kinds)
}

fn bench(arguments: &[String]) -> Result<()> {
    prepare_workspace(Purpose::Bench)?;
    bench::run(arguments)
}

/// With `UPDATE_BINDINGS` set, the tests that check the TypeScript bindings rewrite them.
fn bindings() -> Result<()> {
    prepare_workspace(Purpose::Build)?;
    cargo("test --locked --workspace --tests bindings_are_current")
        .env("UPDATE_BINDINGS", "1")
        .run()
}
