//! `kartei-cli`: a thin shell on `kartei-core`. `docs/cli.md` is its manual.
//!
//! Each command has a module with its arguments and a function that runs it: `import`, `query`,
//! `export`, `schema`, `field`, `check`, `sync` and `source`. The `edit` module has `set`,
//! `delete`, `undo` and `redo`. The commands share these modules:
//!
//! - `expression`: parses `--where` and `--sort`.
//! - `output`: prints messages for the user.
//! - `printer`: prints records in a chosen format.
//! - `progress`: draws a progress bar.
//! - `hint`: extends an error message with the flag that would help.
//!
//! The doc comments of commands and arguments are their text in `--help`.

mod check;
mod edit;
mod export;
mod expression;
mod field;
mod hint;
mod import;
mod output;
mod printer;
mod progress;
mod query;
mod schema;
mod source;
mod sync;

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, Parser};
use kartei_core::Database;

use crate::output::{tell, warn};

/// Kartei without a window: import, query, edit, export and sync .kartei databases.
#[derive(Parser)]
#[command(name = "kartei-cli", version)]
enum Command {
    /// Import delimited text, a workbook, JSON, XML, a web page or an SQLite database as a table
    Import(import::Arguments),
    /// Print the records of a table
    Query(OnDatabase<query::Arguments>),
    /// Write the records of a table to a file
    Export(OnDatabase<export::Arguments>),
    /// Print the tables of a database, with their fields
    Schema(OnDatabase<schema::Arguments>),
    /// Change cells in the records that match
    Set(OnDatabase<edit::SetArguments>),
    /// Delete the records that match
    Delete(OnDatabase<edit::RecordFilter>),
    /// Change a field's type, default or rules
    Field(OnDatabase<field::Arguments>),
    /// Take back the last action
    Undo(OnDatabase<()>),
    /// Repeat the action that was last taken back
    Redo(OnDatabase<()>),
    /// Look for damage in a database
    Check(OnDatabase<()>),
    /// Exchange changes with a server
    Sync(sync::Arguments),
    /// List or resolve the conflicts that sync has found
    Conflicts(OnDatabase<sync::ConflictArguments>),
    /// Add and refresh live tables
    #[command(subcommand)]
    Source(source::Command),
}

// The arguments of a command that works on an existing database. A doc comment would become help.
#[derive(Args)]
struct OnDatabase<A: Args> {
    #[arg(value_name = "DB")]
    database: PathBuf,
    #[command(flatten)]
    arguments: A,
}

impl<A: Args> OnDatabase<A> {
    /// Opens the database, runs `command` on it, and closes it.
    async fn run(self, command: impl AsyncFnOnce(&Database, A) -> Result<()>) -> Result<()> {
        let Self { database: path, arguments } = self;
        with_database(&path, async |database| command(database, arguments).await).await
    }
}

#[tokio::main]
async fn main() -> ExitCode {
    match run(Command::parse()).await {
        Ok(()) => ExitCode::SUCCESS,
        // A reader such as `head` has closed the pipe early, which is not an error.
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            tell(format_args!("error: {}", hint::explain(&error)));
            ExitCode::FAILURE
        }
    }
}

async fn run(command: Command) -> Result<()> {
    match command {
        Command::Import(arguments) => import::run(arguments).await,
        Command::Query(arguments) => arguments.run(query::run).await,
        Command::Export(arguments) => arguments.run(export::run).await,
        Command::Schema(arguments) => arguments.run(schema::run).await,
        Command::Set(arguments) => arguments.run(edit::set).await,
        Command::Delete(arguments) => arguments.run(edit::delete).await,
        Command::Field(arguments) => arguments.run(field::run).await,
        Command::Undo(arguments) => arguments.run(edit::undo).await,
        Command::Redo(arguments) => arguments.run(edit::redo).await,
        Command::Check(arguments) => arguments.run(check::run).await,
        Command::Sync(arguments) => sync::run(arguments).await,
        Command::Conflicts(arguments) => arguments.run(sync::conflicts).await,
        Command::Source(command) => source::run(command).await,
    }
}

/// Opens a database, runs `work` on it, and closes it. Closes it even if `work` fails, so that no
/// SQLite log files are left beside it.
async fn with_database<T>(
    path: &Path,
    work: impl AsyncFnOnce(&Database) -> Result<T>,
) -> Result<T> {
    let database = Database::open(path).await?;
    let notices = database.subscribe();
    let result = work(&database).await;

    let has_written = !notices.is_empty();
    if has_written && let Some(warning) = database.cloud_warning() {
        warn(&warning);
    }

    // If both fail, report the error from `work`.
    let closed = database.close().await;
    let value = result?;
    closed?;
    Ok(value)
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
