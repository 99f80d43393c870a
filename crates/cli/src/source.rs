//! `source`: adds and refreshes live tables.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, Subcommand};
use kartei_core::{
    Consents, Database, Edit, Fetched, Http, Network, Origin, RefreshReport, Secret, Secrets,
    Source, live,
};

use crate::output::{format_record_count, say, tell, warn};
use crate::{OnDatabase, progress, with_database};

/// The environment variable that holds a source's secret. `sync` uses a different variable, so that
/// the sync token is never sent to a source.
pub(crate) const TOKEN_VARIABLE: &str = "KARTEI_SOURCE_TOKEN";

#[derive(Subcommand)]
#[command(after_help = "A bearer token or API key is taken from KARTEI_SOURCE_TOKEN.")]
pub(crate) enum Command {
    /// Make a table that follows a web service or a stream
    Add(AddArguments),
    /// Fetch a live table's records again
    Refresh(OnDatabase<RefreshArguments>),
    /// Make a live table an ordinary one
    Remove(OnDatabase<RemoveArguments>),
}

#[derive(Args)]
pub(crate) struct AddArguments {
    /// It is created if it is missing
    #[arg(value_name = "DB")]
    database: PathBuf,
    table: String,
    /// JSON, CSV or Server-Sent Events over http(s), or JSON over ws(s)
    url: String,
    /// The column by which records are matched
    #[arg(long, value_name = "FIELD")]
    key: String,
    /// Where the records are within JSON, such as data.items
    #[arg(long, value_name = "PATH")]
    list: Option<String>,
    /// Where the next page's URL is within JSON, such as paging.next
    #[arg(long, value_name = "PATH")]
    next: Option<String>,
    /// Send KARTEI_SOURCE_TOKEN in this header, and not as a bearer token
    #[arg(long, value_name = "NAME")]
    header: Option<String>,
    /// Allow the token to go to another computer over plain http
    #[arg(long)]
    allow_http: bool,
    /// Have the app refresh it this often
    #[arg(long, value_name = "MINUTES", default_value_t = 0, hide_default_value = true)]
    every: u32,
}

#[derive(Args)]
pub(crate) struct RefreshArguments {
    table: String,
    /// Agree to contact a source that was set up elsewhere
    #[arg(long)]
    allow: bool,
}

#[derive(Args)]
pub(crate) struct RemoveArguments {
    table: String,
}

pub(crate) async fn run(command: Command) -> Result<()> {
    match command {
        Command::Add(arguments) => add(arguments).await,
        Command::Refresh(arguments) => arguments.run(refresh).await,
        Command::Remove(arguments) => arguments.run(remove).await,
    }
}

async fn add(arguments: AddArguments) -> Result<()> {
    let secret = secret_from_environment()?;
    let consents = Consents::of_user()?;
    let source = arguments.source(secret.as_ref())?;

    let monitor = progress::monitor("Fetching");
    let fetched = source.fetch(secret.as_ref(), &Http::default(), &monitor).await?;
    // Dropping the monitor clears the progress bar.
    drop(monitor);

    let list = &fetched.source().list;
    if arguments.list.is_none() && !list.is_empty() {
        tell(format_args!("note: The records are those in “{list}”. --list chooses others."));
    }

    let report = add_table(&arguments.database, &arguments.table, fetched, &consents).await?;
    for warning in &report.warnings {
        warn(warning);
    }
    say(&format!(
        "Added {} to “{}”.",
        format_record_count(report.added as u64),
        arguments.table.trim()
    ))
}

impl AddArguments {
    fn source(&self, secret: Option<&Secret>) -> Result<Source> {
        let header = match &self.header {
            Some(header) => header.clone(),
            None if secret.is_some() => Source::BEARER.to_owned(),
            None => String::new(),
        };
        Ok(Source {
            key: self.key.clone(),
            list: self.list.clone().unwrap_or_default(),
            next: self.next.clone().unwrap_or_default(),
            header,
            allows_plain_http: self.allow_http,
            minutes: self.every,
            ..Source::at(&self.url)?
        })
    }
}

/// Creates the database if it is missing, and removes it again if the table cannot be added.
async fn add_table(
    path: &Path,
    name: &str,
    fetched: Fetched,
    consents: &Consents,
) -> Result<RefreshReport> {
    let is_new_database = !path.exists();
    if is_new_database {
        Database::create(path).await?.close().await?;
    }

    let source = fetched.source().clone();
    let adding = with_database(path, async |database| {
        let (_table, report) =
            live::add_source(database, name, source, fetched.into(), consents).await?;
        Ok(report)
    });
    let result = adding.await;

    if result.is_err() && is_new_database {
        std::fs::remove_file(path)?;
    }
    result
}

async fn refresh(database: &Database, arguments: RefreshArguments) -> Result<()> {
    let table = database.table_named(&arguments.table)?.id;
    let source = live::source_of(database, table)?;
    let network = Network {
        http: Http::default(),
        secrets: Secrets::default(),
        consents: Consents::of_user()?,
    };
    if arguments.allow {
        live::allow(database, table, &source, &network.consents)?;
    }
    if let Some(secret) = secret_from_environment()? {
        source.keep_secret(&network.secrets, secret).await;
    }

    let report = live::refresh(database, table, &network, &progress::monitor("Refreshing")).await?;
    let RefreshReport { added, updated, gone, warnings } = report;
    for warning in &warnings {
        warn(warning);
    }
    say(&format!("{added} added, {updated} updated, {gone} gone from the source."))
}

async fn remove(database: &Database, arguments: RemoveArguments) -> Result<()> {
    let table = database.table_named(&arguments.table)?.id;
    // This fails for a table that follows no source.
    live::source_of(database, table)?;
    database.write(Origin::CommandLine, Edit::SetSource { table, source: None }).await?;
    say("The table no longer follows a source.")
}

fn secret_from_environment() -> Result<Option<Secret>> {
    match std::env::var(TOKEN_VARIABLE) {
        Ok(token) if !token.is_empty() => Ok(Some(Secret::new(&token)?)),
        _ => Ok(None),
    }
}
