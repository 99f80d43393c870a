//! Adding, refreshing and following a table's source.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc;

use super::RefreshReport;
use super::apply::apply;
use super::fetched::{Fetched, QUEUE};
use super::state::State;
use super::transport::Call;
use crate::action::{Action, Origin};
use crate::database::Database;
use crate::error::{Error, Result, SourceError};
use crate::id::TableId;
use crate::monitor::Monitor;
use crate::net::{Consents, Network};
use crate::schema::{Source, Table};

/// The messages of this long are one write, and one patch for the window.
const BATCH_TIME: Duration = Duration::from_millis(200);

/// Makes a table of what has been fetched. `source` is that of `fetched`, with a key and perhaps a schedule.
pub async fn add_source(
    database: &Database,
    name: &str,
    source: Source,
    fetched: Arc<Fetched>,
    consents: &Consents,
) -> Result<(TableId, RefreshReport)> {
    let id = TableId::new();
    allow(database, id, &source, consents)?;
    let table = Table { source: Some(source.into()), ..Table::new(id, name, Vec::new()) };
    let adding = database.plan(Origin::Window, move |plan| {
        plan.reader().catalogue().check_table_name(&table.name, None)?;
        plan.announce(Action::AddLiveTable);
        apply(plan, &table, true, &fetched)
    });
    Ok((id, adding.await?))
}

/// Notes that this user lets this very file contact the source.
pub fn allow(
    database: &Database,
    table: TableId,
    source: &Source,
    consents: &Consents,
) -> Result<()> {
    consents.give(&subject(database, table, source))
}

pub fn source_of(database: &Database, table: TableId) -> Result<Source> {
    let table = database.table(table)?;
    Ok(table.source.as_deref().cloned().ok_or_else(|| SourceError::NotLive(table.name.clone()))?)
}

/// Changes all or nothing.
pub async fn refresh(
    database: &Database,
    table: TableId,
    network: &Network,
    monitor: &Monitor,
) -> Result<RefreshReport> {
    let fetched =
        Fetched::once(&call(database, table, network).await?, &network.http, monitor).await?;
    monitor.check()?;
    store(database, table, fetched).await
}

/// Takes in a stream's messages until it ends. `on_news` hears when it is open, and of each batch.
pub(super) async fn listen(
    database: &Database,
    table: TableId,
    network: &Network,
    on_news: impl Fn(Option<RefreshReport>) + Sync,
) -> Result<()> {
    let (call, (out, mut deliveries)) =
        (call(database, table, network).await?, mpsc::channel(QUEUE));
    let storing = async {
        let mut bookmark = call.bookmark.clone();
        while !(deliveries.is_closed() && deliveries.is_empty()) {
            let empty = Fetched::new(call.source.clone(), bookmark);
            let batch = empty
                .gather(&mut deliveries, None, BATCH_TIME, &Monitor::default(), || on_news(None))
                .await?;
            bookmark = batch.bookmark.clone();
            if batch.records() > 0 {
                on_news(Some(store(database, table, batch).await?));
            }
        }
        Ok::<_, Error>(())
    };
    // What has arrived is stored even if the stream then fails.
    let delivering = async { Ok(call.source.kind.transport().deliver(&call, out).await) };
    tokio::try_join!(delivering, storing)?.0
}

/// Fails unless the source may be contacted, and its secret is at hand.
pub(super) async fn call(database: &Database, table: TableId, network: &Network) -> Result<Call> {
    let source = source_of(database, table)?;
    if !network.consents.has(&subject(database, table, &source)) {
        return Err(SourceError::NeedsConsent(source.url).into());
    }
    let (secret, asked) = (source.secret(&network.secrets).await, source.clone());
    let bookmark = database
        .read(move |reader| {
            State::read(reader, table)?.bookmark_for(
                reader,
                reader.catalogue().table(table)?,
                &asked,
            )
        })
        .await?;
    Call::new(source, secret.as_ref(), network.http.clone(), bookmark)
}

async fn store(database: &Database, table: TableId, fetched: Fetched) -> Result<RefreshReport> {
    let storing = database.plan(Origin::Source, move |plan| {
        let table = plan.reader().catalogue().table(table)?.clone();
        if table.source.as_ref().is_none_or(|source| source.url != fetched.source.url) {
            return Err(SourceError::Changed.into());
        }
        plan.announce(Action::Refresh);
        apply(plan, &table, false, &fetched)
    });
    storing.await
}

fn subject(database: &Database, table: TableId, source: &Source) -> String {
    format!(
        "source {} {table} {} {} {}",
        database.file_identity(),
        source.allows_plain_http,
        source.header,
        source.url
    )
}
