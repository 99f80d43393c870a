//! `sync` and `conflicts`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};
use kartei_core::{Consents, Database, Http, Remote, Secret, Session, Side, SyncReport, sync};

use crate::output::{Format, say};
use crate::{progress, tell, with_database};

const TOKEN: &str = "KARTEI_TOKEN";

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
    #[arg(long, value_enum, default_value_t = Listing::Table)]
    format: Listing,
    /// Resolve a conflict by keeping what the database holds
    #[arg(long, value_name = "ID", conflicts_with_all = ["format", "take_other"])]
    keep: Option<String>,
    /// Resolve a conflict by taking the other side
    #[arg(long, value_name = "ID", conflicts_with = "format")]
    take_other: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Listing {
    Table,
    Json,
}

pub(crate) async fn run(
    Arguments { database: path, server, remote, allow_http, unlink }: Arguments,
) -> Result<()> {
    if unlink {
        with_database(&path, async |database| Ok(sync::disconnect(database).await?)).await?;
        return say("The database no longer syncs.");
    }
    let named = server
        .zip(remote)
        .map(|(server, name)| Remote::new(&server, &name, allow_http))
        .transpose()?;
    let token = std::env::var(TOKEN)
        .ok()
        .filter(|token| !token.is_empty())
        .with_context(|| format!("Put the token in {TOKEN}."))?;
    let (token, http) = (Secret::new(&token)?, Http::default());
    if let Some(remote) = &named {
        remote.check(&http, &token).await?;
        remote.trust(&Consents::of_user()?)?;
        if !path.exists() {
            Database::create(&path).await?.close().await?;
        }
    }
    with_database(&path, async |database| {
        let remote = link(database, named).await?;
        let report = Session::new(database.clone(), http, remote, token)
            .sync(&progress::monitor("Syncing"))
            .await?;
        summarise(report, database.read(kartei_core::sync::counts).await?.conflicts)
    })
    .await
}

pub(crate) async fn conflicts(database: &Database, arguments: ConflictArguments) -> Result<()> {
    let decision = arguments
        .keep
        .map(|id| (id, Side::Kept))
        .or(arguments.take_other.map(|id| (id, Side::Other)));
    if let Some((id, side)) = decision {
        sync::resolve_conflict(
            database,
            id.parse().map_err(|_| kartei_core::Error::NoConflict)?,
            side,
        )
        .await?;
        return say("Resolved.");
    }
    let conflicts = database.read(|reader| sync::conflicts(reader, usize::MAX)).await?;
    match arguments.format {
        Listing::Json => Ok(writeln!(io::stdout(), "{:#}", serde_json::to_value(conflicts)?)?),
        Listing::Table if conflicts.is_empty() => say("No conflicts."),
        Listing::Table => {
            let mut printer = Format::Table
                .printer(&["id", "table", "record", "field", "kept", "other"].map(String::from))?;
            for conflict in conflicts {
                let (record, field) =
                    (conflict.record.unwrap_or_default(), conflict.field.unwrap_or_default());
                let cells = [
                    conflict.id.to_string(),
                    conflict.table,
                    record,
                    field,
                    conflict.kept,
                    conflict.other,
                ];
                printer.write(&cells.each_ref().map(|cell| kartei_core::Value::Text(cell)))?;
            }
            Ok(printer.finish()?)
        }
    }
}

async fn link(database: &Database, named: Option<Remote>) -> Result<Remote> {
    let stored = sync::connection(database)?;
    let remote = match (named, &stored) {
        (Some(remote), _) => remote,
        (None, None) => bail!("This database does not sync yet. Name a --server and a --remote."),
        (None, Some(link)) => {
            // The token is not sent anywhere on the word of someone else's file.
            let may_go_on = !link.is_copy || link.remote.is_trusted(&Consents::of_user()?);
            ensure!(
                may_go_on,
                "This file is a copy of one that syncs with {}. To do so too, name that with --server and --remote.",
                link.remote
            );
            link.remote.clone()
        }
    };
    match stored.filter(|link| link.remote == remote) {
        Some(link) if !link.is_copy => return Ok(remote),
        Some(_) => tell(format_args!(
            "note: This file is a copy. From now on it syncs as a device of its own."
        )),
        None => {}
    }
    sync::connect(database, remote.clone()).await?;
    Ok(remote)
}

fn summarise(
    SyncReport { sent, received, has_recovered, set_aside, .. }: SyncReport,
    conflicts: usize,
) -> Result<()> {
    if has_recovered {
        tell(format_args!(
            "note: The server had lost changes, as after a restore from a backup. It has been offered those that this database holds."
        ));
    }
    if conflicts > 0 {
        tell(format_args!("warning: Conflicts: {conflicts}. `kartei-cli conflicts` lists them."));
    }
    set_aside.iter().for_each(|reason| tell(format_args!("warning: {reason}")));
    say(&format!("Sent {sent} and received {received} changes."))?;
    ensure!(set_aside.is_empty(), "The server has refused some changes. They stay pending.");
    Ok(())
}
