//! `kartei-cli`: a thin shell on `kartei-core`. `docs/cli.md` is its manual.

mod edit;
mod expression;
mod import;
mod output;
mod progress;
mod query;
mod schema;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use kartei_core::{Database, Step};

/// Kartei without a window: import, query and edit .kartei databases.
#[derive(Parser)]
#[command(name = "kartei-cli", version)]
enum Command {
    /// Import a CSV file as a table
    Import(import::Arguments),
    /// Print the records of a table
    Query(query::Arguments),
    /// Print the tables of a database, with their fields
    Schema(schema::Arguments),
    /// Change cells in the records that match
    Set(edit::SetArguments),
    /// Delete the records that match
    Delete(edit::Matching),
    /// Change a field's type
    Field(edit::FieldArguments),
    /// Take back the last action
    Undo(edit::StepArguments),
    /// Repeat the action that was last taken back
    Redo(edit::StepArguments),
}

#[tokio::main]
async fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Import(arguments) => import::run(arguments).await,
        Command::Set(arguments) => {
            with_database(&arguments.matching.database, async |database| {
                edit::set(database, &arguments).await
            })
            .await
        }
        Command::Delete(arguments) => {
            with_database(&arguments.database, async |database| {
                edit::delete(database, &arguments).await
            })
            .await
        }
        Command::Field(arguments) => {
            with_database(&arguments.database, async |database| {
                edit::field(database, &arguments).await
            })
            .await
        }
        Command::Undo(arguments) => {
            with_database(&arguments.database, async |database| {
                edit::step(database, Step::Undo).await
            })
            .await
        }
        Command::Redo(arguments) => {
            with_database(&arguments.database, async |database| {
                edit::step(database, Step::Redo).await
            })
            .await
        }
        Command::Query(arguments) => {
            with_database(&arguments.database, async |database| {
                query::run(database, &arguments).await
            })
            .await
        }
        Command::Schema(arguments) => {
            with_database(&arguments.database, async |database| {
                schema::run(database, &arguments).await
            })
            .await
        }
    };
    match result {
        Err(error) if !is_closed_pipe(&error) => {
            tell(format_args!("error: {error}"));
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
    let result = work(&database).await;
    let closed = database.close().await;
    result.and_then(|value| Ok(closed.map(|()| value)?))
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
fn tell(line: std::fmt::Arguments) {
    writeln!(io::stderr(), "{}", output::printable(&line.to_string())).ok();
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let from_csv = error.downcast_ref::<csv::Error>().and_then(|error| match error.kind() {
        csv::ErrorKind::Io(cause) => Some(cause),
        _ => None,
    });
    from_csv
        .or_else(|| error.downcast_ref())
        .is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
