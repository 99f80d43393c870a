//! Adding a live table, refreshing it once, and listening to its stream.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc;

use super::apply::{RefreshReport, Target, apply};
use super::fetched::Fetched;
use super::receive::{BatchTiming, MAX_QUEUED_MESSAGES, fetch_once};
use super::state::SourceState;
use super::transport::SourceClient;
use crate::action::{Action, Origin};
use crate::database::Database;
use crate::error::{Error, Result, SourceError};
use crate::id::TableId;
use crate::monitor::Monitor;
use crate::net::{Consents, Network};
use crate::schema::{Source, Table};

/// Messages received within this time are batched into one write, and thus one window update.
const BATCH_TIME: Duration = Duration::from_millis(200);

/// An event that [`listen`] reports to its callback.
pub(super) enum StreamEvent {
    Opened,
    /// A batch of messages has been written.
    Stored(RefreshReport),
}

/// Creates a live table from `fetched`, and records the user's consent to its source. `source` is
/// the source of `fetched`, with a key and optionally a schedule added.
pub async fn add_source(
    database: &Database,
    name: &str,
    source: Source,
    fetched: Arc<Fetched>,
    consents: &Consents,
) -> Result<(TableId, RefreshReport)> {
    let id = TableId::new();
    allow(database, id, &source, consents)?;

    let mut table = Table::new(id, name, Vec::new());
    table.source = Some(source.into());
    let adding = database.plan(Origin::Window, move |plan| {
        plan.reader().catalogue().check_table_name(&table.name, None)?;
        plan.announce(Action::AddLiveTable);
        apply(plan, &table, Target::NewTable, &fetched)
    });
    let report = adding.await?;
    Ok((id, report))
}

/// Records the user's consent to contact a table's source. It applies only to this database file.
pub fn allow(
    database: &Database,
    table: TableId,
    source: &Source,
    consents: &Consents,
) -> Result<()> {
    consents.give(&consent_key(database, table, source))
}

/// The source of a live table. It fails for an ordinary table.
pub fn source_of(database: &Database, table: TableId) -> Result<Source> {
    let table = database.table(table)?;
    match table.source.as_deref() {
        Some(source) => Ok(source.clone()),
        None => Err(SourceError::NotLive(table.name.clone()).into()),
    }
}

/// Fetches a live table's records, and writes what differs. If anything fails, nothing is changed.
pub async fn refresh(
    database: &Database,
    table: TableId,
    network: &Network,
    monitor: &Monitor,
) -> Result<RefreshReport> {
    let client = client_for(database, table, network).await?;
    let fetched = fetch_once(&client, monitor).await?;
    monitor.check()?;
    store(database, table, fetched).await
}

/// Writes a stream's messages in batches, until the stream ends or fails.
pub(super) async fn listen(
    database: &Database,
    table: TableId,
    network: &Network,
    on_event: impl Fn(StreamEvent) + Sync,
) -> Result<()> {
    let client = client_for(database, table, network).await?;
    let (sender, mut deliveries) = mpsc::channel(MAX_QUEUED_MESSAGES);

    let storing = async {
        let timing = BatchTiming { first_message_by: None, duration: BATCH_TIME };
        let monitor = Monitor::default();
        let on_connected = || on_event(StreamEvent::Opened);
        let mut bookmark = client.bookmark.clone();

        while !deliveries.is_closed() || !deliveries.is_empty() {
            let empty = Fetched::new(client.source.clone(), bookmark);
            let batch = empty.receive(&mut deliveries, timing, &monitor, on_connected).await?;
            bookmark = batch.bookmark.clone();
            if batch.records() > 0 {
                let report = store(database, table, batch).await?;
                on_event(StreamEvent::Stored(report));
            }
        }
        Ok::<_, Error>(())
    };

    // A failure to store ends both futures at once. The stream's own error is wrapped in `Ok`, so
    // that `try_join!` keeps storing the messages that were received before it.
    let delivering = async { Ok(client.deliver(sender).await) };
    let (stream_result, ()) = tokio::try_join!(delivering, storing)?;
    stream_result
}

/// Creates a client for a table's source. Fails if the user has not consented, or if a required
/// secret is missing.
pub(super) async fn client_for(
    database: &Database,
    table: TableId,
    network: &Network,
) -> Result<SourceClient> {
    let source = source_of(database, table)?;
    if !network.consents.has(&consent_key(database, table, &source)) {
        return Err(SourceError::NeedsConsent(source.url).into());
    }
    let secret = source.secret(&network.secrets).await;

    let source_for_read = source.clone();
    let reading = database.read(move |reader| {
        let state = SourceState::read(reader, table)?;
        state.usable_bookmark(reader, reader.catalogue().table(table)?, &source_for_read)
    });
    let bookmark = reading.await?;

    SourceClient::new(source, secret.as_ref(), network.http.clone(), bookmark)
}

async fn store(database: &Database, table: TableId, fetched: Fetched) -> Result<RefreshReport> {
    let storing = database.plan(Origin::Source, move |plan| {
        let table = plan.reader().catalogue().table(table)?.clone();
        let has_same_source =
            table.source.as_ref().is_some_and(|source| source.url == fetched.source.url);
        if !has_same_source {
            return Err(SourceError::Changed.into());
        }
        plan.announce(Action::Refresh);
        apply(plan, &table, Target::ExistingTable, &fetched)
    });
    storing.await
}

/// The key under which a consent is stored. A copy of the file, another address, or another way to
/// send the secret each need a new consent.
fn consent_key(database: &Database, table: TableId, source: &Source) -> String {
    let file = database.file_identity();
    let Source { allows_plain_http, header, url, .. } = source;
    format!("source {file} {table} {allows_plain_http} {header} {url}")
}
