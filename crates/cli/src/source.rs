//! `source`: live tables.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use kartei_core::{
    Consents, Database, Edit, Http, Network, Origin, RefreshReport, Secret, Secrets, Source, live,
};

use crate::output::{records, say};
use crate::{On, progress, tell, with_database};

/// Not the variable of `sync`, whose token no source may see.
pub(crate) const TOKEN: &str = "KARTEI_SOURCE_TOKEN";

#[derive(Subcommand)]
#[command(after_help = "A bearer token or API key is taken from KARTEI_SOURCE_TOKEN.")]
pub(crate) enum Command {
    /// Make a table that follows a web service or a stream
    Add(Adding),
    /// Fetch a live table's records again
    Refresh(On<Refreshing>),
    /// Make a live table an ordinary one
    Remove(On<Named>),
}

#[derive(Args)]
pub(crate) struct Adding {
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
pub(crate) struct Refreshing {
    table: String,
    /// Agree to contact a source that was set up elsewhere
    #[arg(long)]
    allow: bool,
}

#[derive(Args)]
pub(crate) struct Named {
    table: String,
}

pub(crate) async fn run(command: Command) -> Result<()> {
    match command {
        Command::Add(adding) => add(adding).await,
        Command::Refresh(on) => on.run(refresh).await,
        Command::Remove(on) => on.run(remove).await,
    }
}

async fn add(
    Adding { database: path, table, url, key, list, next, header, allow_http, every }: Adding,
) -> Result<()> {
    let (secret, consents) = (secret()?, Consents::of_user()?);
    let header = header.or(secret.as_ref().map(|_| Source::BEARER.to_owned())).unwrap_or_default();
    let is_list_guessed = list.is_none();
    let (list, next) = (list.unwrap_or_default(), next.unwrap_or_default());
    let source = Source {
        key,
        list,
        next,
        header,
        allows_plain_http: allow_http,
        minutes: every,
        ..Source::at(&url)?
    };
    let fetched =
        source.fetch(secret.as_ref(), &Http::default(), &progress::monitor("Fetching")).await?;

    if is_list_guessed && !fetched.source().list.is_empty() {
        tell(format_args!(
            "note: The records are those in “{}”. --list chooses others.",
            fetched.source().list
        ));
    }
    let is_new = !path.exists();
    if is_new {
        Database::create(&path).await?.close().await?;
    }
    let added = with_database(&path, async |database| {
        Ok(live::add_source(database, &table, fetched.source().clone(), fetched.into(), &consents)
            .await?)
    })
    .await;
    if added.is_err() && is_new {
        std::fs::remove_file(&path)?;
    }
    let RefreshReport { added, warnings, .. } = added?.1;
    warn(&warnings);
    say(&format!("Added {} to “{}”.", records(added as u64), table.trim()))
}

async fn refresh(database: &Database, Refreshing { table, allow }: Refreshing) -> Result<()> {
    let table = database.table_named(&table)?.id;
    let (source, network) = (
        live::source_of(database, table)?,
        Network {
            http: Http::default(),
            secrets: Secrets::default(),
            consents: Consents::of_user()?,
        },
    );
    if allow {
        live::allow(database, table, &source, &network.consents)?;
    }
    if let Some(secret) = secret()? {
        source.keep_secret(&network.secrets, secret).await;
    }
    let RefreshReport { added, updated, gone, warnings } =
        live::refresh(database, table, &network, &progress::monitor("Refreshing")).await?;
    warn(&warnings);
    say(&format!("{added} added, {updated} updated, {gone} gone from the source."))
}

async fn remove(database: &Database, Named { table }: Named) -> Result<()> {
    let table = database.table_named(&table)?.id;
    live::source_of(database, table)?;
    database.write(Origin::CommandLine, Edit::SetSource { table, source: None }).await?;
    say("The table no longer follows a source.")
}

fn secret() -> Result<Option<Secret>> {
    Ok(std::env::var(TOKEN)
        .ok()
        .filter(|token| !token.is_empty())
        .map(|token| Secret::new(&token))
        .transpose()?)
}

fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
}
