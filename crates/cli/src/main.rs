//! `kartei-cli`: a thin shell on `kartei-core`. `docs/cli.md` is its manual.

mod check;
mod edit;
mod export;
mod expression;
mod field;
mod hint;
mod import;
mod output;
mod progress;
mod query;
mod schema;
mod source;
mod sync;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, Parser};
use kartei_core::{Database, Step};

/// Kartei without a window: import, query, edit, export and sync .kartei databases.
#[derive(Parser)]
#[command(name = "kartei-cli", version)]
enum Command {
    /// Import delimited text, a workbook, JSON or XML as a table
    Import(import::Arguments),
    /// Print the records of a table
    Query(On<query::Arguments>),
    /// Write the records of a table to a file
    Export(On<export::Arguments>),
    /// Print the tables of a database, with their fields
    Schema(On<schema::Arguments>),
    /// Change cells in the records that match
    Set(On<edit::SetArguments>),
    /// Delete the records that match
    Delete(On<edit::Matching>),
    /// Change a field's type, default or rules
    Field(On<field::Arguments>),
    /// Take back the last action
    Undo(On<()>),
    /// Repeat the action that was last taken back
    Redo(On<()>),
    /// Look for damage in a database
    Check(On<()>),
    /// Exchange changes with a server
    Sync(sync::Arguments),
    /// List or resolve the conflicts that sync has found
    Conflicts(On<sync::ConflictArguments>),
    /// Add and refresh live tables
    #[command(subcommand)]
    Source(source::Command),
}

// The arguments of a command that works on an existing database. A doc comment would become help.
#[derive(Args)]
struct On<A: Args> {
    #[arg(value_name = "DB")]
    database: PathBuf,
    #[command(flatten)]
    arguments: A,
}

impl<A: Args> On<A> {
    async fn run(self, command: impl AsyncFnOnce(&Database, A) -> Result<()>) -> Result<()> {
        with_database(&self.database, async |database| command(database, self.arguments).await)
            .await
    }
}

#[tokio::main]
async fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Import(arguments) => import::run(arguments).await,
        Command::Query(on) => on.run(query::run).await,
        Command::Export(on) => on.run(export::run).await,
        Command::Schema(on) => on.run(schema::run).await,
        Command::Set(on) => on.run(edit::set).await,
        Command::Delete(on) => on.run(edit::delete).await,
        Command::Check(on) => on.run(check::run).await,
        Command::Sync(arguments) => sync::run(arguments).await,
        Command::Conflicts(on) => on.run(sync::conflicts).await,
        Command::Source(command) => source::run(command).await,
        Command::Field(on) => on.run(field::run).await,
        Command::Undo(on) => {
            on.run(async |database, ()| edit::step(database, Step::Undo).await).await
        }
        Command::Redo(on) => {
            on.run(async |database, ()| edit::step(database, Step::Redo).await).await
        }
    };
    match result {
        Err(error) if !is_closed_pipe(&error) => {
            tell(format_args!("error: {}", hint::explain(&error)));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Closes the database whatever `work` returns, so that it is one file again.
async fn with_database<T>(
    path: &Path,
    work: impl AsyncFnOnce(&Database) -> Result<T>,
) -> Result<T> {
    let database = Database::open(path).await?;
    let notices = database.subscribe();
    let result = work(&database).await;
    let has_written = !notices.is_empty();
    if has_written && let Some(warning) = database.cloud_warning() {
        tell(format_args!("warning: {warning}"));
    }
    let closed = database.close().await;
    result.and_then(|value| Ok(closed.map(|()| value)?))
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
fn tell(line: std::fmt::Arguments) {
    writeln!(io::stderr(), "{}", output::printable(&line.to_string())).ok();
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
