//! The commands `sync` and `conflicts`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum};
use kartei_core::{
    ConflictReport, Consents, Database, Error, Http, Remote, Secret, Session, Side, SyncConnection,
    SyncReport, Value, sync,
};

use crate::output::say;
use crate::printer::Format;
use crate::{progress, tell, with_database};

const TOKEN_VARIABLE: &str = "KARTEI_TOKEN";

#[derive(Args)]
#[command(after_help = "The token is taken from KARTEI_TOKEN.")]
pub(crate) struct Arguments {
    /// It is created if it is missing
    #[arg(value_name = "DB")]
    database: PathBuf,
    /// The server's address, which is remembered
    #[arg(long, value_name = "URL", requires = "remote")]
    server: Option<String>,
    /// The database's name on the server
    #[arg(long, value_name = "NAME", requires = "server")]
    remote: Option<String>,
    /// Allow plain http to another computer
    #[arg(long, requires = "server")]
    allow_http: bool,
    /// Stop syncing; the data stays
    #[arg(long, conflicts_with = "server")]
    unlink: bool,
}

#[derive(Args)]
pub(crate) struct ConflictArguments {
    #[arg(long, value_enum, default_value_t = ListFormat::Table)]
    format: ListFormat,
    /// Resolve a conflict by keeping what the database holds
    #[arg(long, value_name = "ID", conflicts_with_all = ["format", "take_other"])]
    keep: Option<String>,
    /// Resolve a conflict by taking the other side
    #[arg(long, value_name = "ID", conflicts_with = "format")]
    take_other: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ListFormat {
    Table,
    Json,
}

pub(crate) async fn run(arguments: Arguments) -> Result<()> {
    let path = &arguments.database;
    if arguments.unlink {
        with_database(path, async |database| Ok(sync::disconnect(database).await?)).await?;
        return say("The database no longer syncs.");
    }

    let named_remote = match (&arguments.server, &arguments.remote) {
        (Some(server), Some(name)) => Some(Remote::new(server, name, arguments.allow_http)?),
        _ => None,
    };
    let token = read_token()?;
    let http = Http::default();
    if let Some(remote) = &named_remote {
        // The check comes first, so that a wrong address or token leaves no empty database behind.
        remote.check(&http, &token).await?;
        remote.trust(&Consents::of_user()?)?;
        if !path.exists() {
            Database::create(path).await?.close().await?;
        }
    }

    with_database(path, async |database| {
        let remote = connect(database, named_remote).await?;
        let mut session = Session::new(database.clone(), http, remote, token);
        let report = session.sync(&progress::monitor("Syncing")).await?;
        let conflict_count = database.read(sync::conflict_count).await?;
        print_report(&report, conflict_count)
    })
    .await
}

pub(crate) async fn conflicts(database: &Database, arguments: ConflictArguments) -> Result<()> {
    if let Some(id) = &arguments.keep {
        return resolve(database, id, Side::Kept).await;
    }
    if let Some(id) = &arguments.take_other {
        return resolve(database, id, Side::Other).await;
    }

    let conflicts = database.read(|reader| sync::conflicts(reader, usize::MAX)).await?;
    match arguments.format {
        ListFormat::Json => Ok(writeln!(io::stdout(), "{:#}", serde_json::to_value(conflicts)?)?),
        ListFormat::Table if conflicts.is_empty() => say("No conflicts."),
        ListFormat::Table => print_conflict_table(&conflicts),
    }
}

fn read_token() -> Result<Secret> {
    match std::env::var(TOKEN_VARIABLE) {
        Ok(token) if !token.is_empty() => Ok(Secret::new(&token)?),
        _ => bail!("Put the token in {TOKEN_VARIABLE}."),
    }
}

/// Connects the database to `named_remote`, or to its stored remote if the flags name none.
async fn connect(database: &Database, named_remote: Option<Remote>) -> Result<Remote> {
    let stored = sync::connection(database)?;
    let remote = match (named_remote, &stored) {
        (Some(remote), _) => remote,
        (None, Some(stored)) => trusted_remote(stored)?,
        (None, None) => bail!("This database does not sync yet. Name a --server and a --remote."),
    };

    if let Some(stored) = stored
        && stored.remote == remote
    {
        if !stored.is_copy {
            return Ok(remote);
        }
        tell(format_args!(
            "note: This file is a copy. From now on it syncs as a device of its own."
        ));
    }
    sync::connect(database, remote.clone()).await?;
    Ok(remote)
}

/// Returns the stored remote, or fails if the file is a copy and the user has never chosen that
/// remote. A copy may be someone else's file, so its server must not get the token unasked.
fn trusted_remote(stored: &SyncConnection) -> Result<Remote> {
    let is_trusted = !stored.is_copy || stored.remote.is_trusted(&Consents::of_user()?);
    ensure!(
        is_trusted,
        "This file is a copy of one that syncs with {}. To do so too, name that with --server and --remote.",
        stored.remote
    );
    Ok(stored.remote.clone())
}

/// Prints the result of a sync. Then fails if the server has refused any changes.
fn print_report(report: &SyncReport, conflict_count: usize) -> Result<()> {
    if report.has_recovered {
        tell(format_args!(
            "note: The server had lost changes, as after a restore from a backup. It has been offered those that this database holds."
        ));
    }
    if conflict_count > 0 {
        tell(format_args!(
            "warning: Conflicts: {conflict_count}. `kartei-cli conflicts` lists them."
        ));
    }
    for reason in &report.set_aside {
        tell(format_args!("warning: {reason}"));
    }
    say(&format!("Sent {} and received {} changes.", report.sent, report.received))?;
    ensure!(report.set_aside.is_empty(), "The server has refused some changes. They stay pending.");
    Ok(())
}

async fn resolve(database: &Database, id: &str, side: Side) -> Result<()> {
    let id = id.parse().map_err(|_| Error::NoConflict)?;
    sync::resolve_conflict(database, id, side).await?;
    say("Resolved.")
}

fn print_conflict_table(conflicts: &[ConflictReport]) -> Result<()> {
    let headings = ["id", "table", "record", "field", "kept", "other"].map(String::from);
    let mut printer = Format::Table.printer(&headings)?;
    for conflict in conflicts {
        let id = conflict.id.to_string();
        let cells = [
            id.as_str(),
            &conflict.table,
            conflict.record.as_deref().unwrap_or_default(),
            conflict.field.as_deref().unwrap_or_default(),
            &conflict.kept,
            &conflict.other,
        ];
        printer.write(&cells.map(Value::Text))?;
    }
    Ok(printer.finish()?)
}
