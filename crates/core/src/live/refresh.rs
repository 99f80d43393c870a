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

/// The messages that come within this time make one write, and thus one update of the window.
const BATCH_TIME: Duration = Duration::from_millis(200);

/// What happens while a stream is listened to.
pub(super) enum StreamEvent {
    Opened,
    /// A batch of messages has been written.
    Stored(RefreshReport),
}

/// Makes a live table of what has been fetched, and notes the user's consent to its source. `source` is
/// that of `fetched`, with a key and perhaps a schedule.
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

/// Notes that this user lets this very file contact the source of a table.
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

    // A failure to store ends both at once. The stream's own failure is held back within an `Ok`, so
    // that the messages which came before it are still stored.
    let delivering = async { Ok(client.deliver(sender).await) };
    let (stream_result, ()) = tokio::try_join!(delivering, storing)?;
    stream_result
}

/// A client for a table's source. It fails unless the user has consented, and the secret is at hand.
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

    let source_to_ask = source.clone();
    let reading = database.read(move |reader| {
        let state = SourceState::read(reader, table)?;
        state.usable_bookmark(reader, reader.catalogue().table(table)?, &source_to_ask)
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

/// What a consent covers. A copy of the file, another address, or another way to send the secret each
/// need a consent of their own.
fn consent_key(database: &Database, table: TableId, source: &Source) -> String {
    let file = database.file_identity();
    let Source { allows_plain_http, header, url, .. } = source;
    format!("source {file} {table} {allows_plain_http} {header} {url}")
}
