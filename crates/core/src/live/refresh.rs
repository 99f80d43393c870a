//! Adding, refreshing and following a table's source.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc;

use super::apply::apply;
use super::fetched::{Fetched, QUEUE};
use super::state::State;
use super::transport::Call;
use super::{RefreshReport, Source, SourceError};
use crate::database::Database;
use crate::error::{Error, Result};
use crate::id::TableId;
use crate::monitor::Monitor;
use crate::net::{Consents, Network};
use crate::schema::Table;
use crate::write::Origin;

/// The messages of this long are one write, and one patch for the window.
const BATCH_TIME: Duration = Duration::from_millis(200);

impl Database {
    /// Makes a table of what has been fetched. `source` is that of `fetched`, with a key and perhaps a schedule.
    pub async fn add_source(
        &self,
        name: &str,
        source: Source,
        fetched: Arc<Fetched>,
        consents: &Consents,
    ) -> Result<(TableId, RefreshReport)> {
        let id = TableId::new();
        self.allow(id, &source, consents)?;
        let table = Table { source: Some(source.into()), ..Table::new(id, name, Vec::new()) };
        let adding = self.plan(Origin::Window, move |plan| {
            plan.reader().catalogue().check_table_name(&table.name, None)?;
            plan.name("Add a live table");
            apply(plan, &table, true, &fetched)
        });
        Ok((id, adding.await?))
    }

    /// Notes that this user lets this very file contact the source.
    pub fn allow(&self, table: TableId, source: &Source, consents: &Consents) -> Result<()> {
        consents.give(&self.subject(table, source))
    }

    pub fn source_of(&self, table: TableId) -> Result<Source> {
        let table = self.table(table)?;
        Ok(table
            .source
            .as_deref()
            .cloned()
            .ok_or_else(|| SourceError::NotLive(table.name.clone()))?)
    }

    /// Changes all or nothing.
    pub async fn refresh(
        &self,
        table: TableId,
        network: &Network,
        monitor: &Monitor,
    ) -> Result<RefreshReport> {
        let fetched =
            Fetched::once(&self.call(table, network).await?, &network.http, monitor).await?;
        monitor.check()?;
        self.store(table, fetched).await
    }

    /// Takes in a stream's messages until it ends. `on_news` hears when it is open, and of each batch.
    pub(super) async fn listen(
        &self,
        table: TableId,
        network: &Network,
        on_news: impl Fn(Option<RefreshReport>) + Sync,
    ) -> Result<()> {
        let (call, (out, mut deliveries)) =
            (self.call(table, network).await?, mpsc::channel(QUEUE));
        let storing = async {
            let mut bookmark = call.bookmark.clone();
            while !(deliveries.is_closed() && deliveries.is_empty()) {
                let empty = Fetched::new(call.source.clone(), bookmark);
                let batch = empty
                    .gather(&mut deliveries, None, BATCH_TIME, &Monitor::default(), || {
                        on_news(None)
                    })
                    .await?;
                bookmark = batch.bookmark.clone();
                if batch.records() > 0 {
                    on_news(Some(self.store(table, batch).await?));
                }
            }
            Ok::<_, Error>(())
        };
        // What has arrived is stored even if the stream then fails.
        let delivering = async { Ok(call.source.kind.transport().deliver(&call, out).await) };
        tokio::try_join!(delivering, storing)?.0
    }

    /// Fails unless the source may be contacted, and its secret is at hand.
    pub(super) async fn call(&self, table: TableId, network: &Network) -> Result<Call> {
        let source = self.source_of(table)?;
        if !network.consents.has(&self.subject(table, &source)) {
            return Err(SourceError::NeedsConsent(source.url).into());
        }
        let (secret, asked) = (source.secret(&network.secrets).await, source.clone());
        let bookmark = self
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

    async fn store(&self, table: TableId, fetched: Fetched) -> Result<RefreshReport> {
        let storing = self.plan(Origin::Source, move |plan| {
            let table = plan.reader().catalogue().table(table)?.clone();
            if table.source.as_ref().is_none_or(|source| source.url != fetched.source.url) {
                return Err(SourceError::Changed.into());
            }
            plan.name("Refresh");
            apply(plan, &table, false, &fetched)
        });
        storing.await
    }

    fn subject(&self, table: TableId, source: &Source) -> String {
        format!(
            "source {} {table} {} {} {}",
            self.file_identity(),
            source.allows_plain_http,
            source.header,
            source.url
        )
    }
}
