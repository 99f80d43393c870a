//! `cargo xtask`: runs, tests and checks Kartei, installing what that needs.

mod bench;
mod bundle;
mod mobile;
mod postgres;
mod process;
mod system;
mod ui;

use std::process::ExitCode;

use anyhow::Result;

use crate::postgres::Postgres;
use crate::process::{Run, cargo};
use crate::system::Purpose;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  run [PATH]...  Build the app, optimised, and start it
  test [FILTER]  Run every test, or the Rust tests whose names contain FILTER
  lint           Check formatting, lints and types
  bundle [KIND]  Build this system's installer, or those kinds, such as deb and appimage
  bench [engine | window | sync | stream | toolkit] [RECORDS | CSV]
                 Measure Kartei beside its peers, or the toolkit
  bindings       Write the TypeScript bindings afresh";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os()
        .skip(1)
        .map(|argument| argument.to_string_lossy().into_owned())
        .collect();
    let result = match arguments.split_first().map(|(command, rest)| (command.as_str(), rest)) {
        Some(("run", paths)) => run(paths),
        Some(("test", filter)) => test(filter),
        Some(("lint", [])) => lint(),
        Some(("bundle", kinds)) => bundle(kinds),
        Some(("bench", arguments)) => bench(arguments),
        Some(("bindings", [])) => bindings(),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn prepare(purpose: Purpose) -> Result<()> {
    system::ensure_packages(purpose)?;
    ui::build_app()?;
    ui::build_example()
}

fn run(paths: &[String]) -> Result<()> {
    system::ensure_packages(Purpose::Build)?;
    ui::build_app()?;
    // From the caller's folder, which is what `paths` are relative to.
    cargo("run --locked --release --package kartei --")
        .args(paths)
        .current_dir(std::env::current_dir()?)
        .run()
}

fn test(filter: &[String]) -> Result<()> {
    prepare(Purpose::Test)?;
    if filter.is_empty() {
        ui::npm(ui::APP, "test")?;
    }
    // The end-to-end tests need the binaries. With `--tests`, both builds share their dependencies.
    cargo("build --locked --workspace --bins --tests").run()?;
    let postgres = cfg!(target_os = "linux").then(Postgres::start).transpose()?;
    cargo("test --locked --workspace --no-fail-fast")
        .args(filter)
        .envs(postgres.iter().map(|postgres| ("KARTEI_TEST_POSTGRES", &postgres.url)))
        .run()
}

fn lint() -> Result<()> {
    prepare(Purpose::Build)?;
    cargo("fmt --all --check").run()?;
    cargo("clippy --locked --workspace --all-targets -- --deny warnings").run()?;
    mobile::check_dependencies()?;
    ui::npm(ui::APP, "run lint")?;
    ui::npm(ui::APP, "run check")?;
    ui::npm(ui::EXAMPLE, "run check")
}

fn bundle(kinds: &[String]) -> Result<()> {
    system::ensure_packages(Purpose::Build)?;
    ui::build_app()?;
    bundle::build(kinds)
}

fn bench(arguments: &[String]) -> Result<()> {
    prepare(Purpose::Bench)?;
    bench::run(arguments)
}

fn bindings() -> Result<()> {
    prepare(Purpose::Build)?;
    cargo("test --locked --workspace --tests bindings_are_current")
        .env("UPDATE_BINDINGS", "1")
        .run()
}
