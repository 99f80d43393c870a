//! Fetches the log's new entries, and merges them.

use kartei_protocol::{Code, Cursor, Entry, Refusal};
use tokio::task::spawn_blocking;

use super::{MAX_ATTEMPTS, Session};
use crate::action::Origin;
use crate::error::{Result, SyncError};
use crate::monitor::Monitor;
use crate::sync::client::{Answer, refusal_error};
use crate::sync::connection::StoredConnection;
use crate::sync::merge::{IncomingEntry, MergeOutcome, merge_entries, turn_text_into_links};
use crate::sync::{body, recovery};

/// Whether a series of merges ran to its end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    Complete,
    /// The pull has to resume from the stored cursor, for example because another process has moved
    /// that cursor.
    Interrupted,
}

impl Session {
    pub(super) async fn pull(&mut self, monitor: &Monitor) -> Result<()> {
        let received_before = self.report.received;
        self.catch_up(monitor).await?;

        let catalogue = self.database.catalogue();
        let mut fields = catalogue.tables.iter().flat_map(|table| &table.fields);
        let has_received = self.report.received > received_before;
        if has_received && fields.any(|field| field.link().is_some()) {
            self.database.plan(Origin::Sync, turn_text_into_links).await?;
        }
        Ok(())
    }

    /// Merges `entries`, which follow `after` in the log, in as few transactions as possible.
    pub(super) async fn merge(
        &mut self,
        mut after: Cursor,
        mut entries: Vec<IncomingEntry>,
    ) -> Result<Progress> {
        while let Some(first_group) = entries.chunk_by(IncomingEntry::can_merge_with).next() {
            let group_length = first_group.len();
            let group: Vec<IncomingEntry> = entries.drain(..group_length).collect();
            let group_end = group[group_length - 1].cursor.clone();

            let remote = self.client.remote.clone();
            let merging = self
                .database
                .plan(Origin::Sync, move |plan| merge_entries(plan, &remote, &after, group));
            match merging.await? {
                MergeOutcome::Merged { new_changes } => self.report.received += new_changes,
                MergeOutcome::Interrupted => return Ok(Progress::Interrupted),
            }
            after = group_end;
        }
        Ok(Progress::Complete)
    }

    /// Reads the log to its end. Runs a recovery first if the server has lost entries.
    async fn catch_up(&mut self, monitor: &Monitor) -> Result<()> {
        for _ in 0..MAX_ATTEMPTS {
            let stored = StoredConnection::read_for(
                &*self.database.reader().snapshot()?,
                &self.client.remote,
            )?;
            let is_recovering = stored.forked_at.is_some();
            match self.pull_pages(stored.cursor, monitor).await? {
                Ok(Progress::Complete) if is_recovering => self.finish_recovery().await?,
                Ok(Progress::Complete) => return Ok(()),
                Ok(Progress::Interrupted) => {}
                Err(Refusal { code: Code::Diverged, .. }) => self.begin_recovery().await?,
                Err(refusal) => return Err(refusal_error(refusal)),
            }
        }
        Err(SyncError::NoHeadway.into())
    }

    /// Merges all pages that follow `after`. Fetches the next page while merging the current one.
    async fn pull_pages(
        &mut self,
        mut after: Cursor,
        monitor: &Monitor,
    ) -> Result<Answer<Progress>> {
        let client = self.client.clone();
        let mut entries_done = 0;
        let mut answer = client.pull(&after).await?;
        loop {
            let page = match answer {
                Ok(page) => page,
                Err(refusal) => return Ok(Err(refusal)),
            };
            self.limits.may_write = page.may_write;
            self.limits.max_push_bytes = self.limits.max_push_bytes.min(page.max_bytes);
            let Some(last_entry) = page.entries.last() else { return Ok(Ok(Progress::Complete)) };
            let page_end = last_entry.cursor.clone();

            let entry_count = page.entries.len() as u64;
            monitor.report(entries_done, entries_done + entry_count + page.remaining);
            entries_done += entry_count;

            let fetching = async {
                if page.remaining > 0 { client.pull(&page_end).await.map(Some) } else { Ok(None) }
            };
            let (merged, fetched) = tokio::join!(self.merge_page(after, page.entries), fetching);
            let progress = merged?;
            match fetched? {
                Some(next_answer) if progress == Progress::Complete => answer = next_answer,
                _ => return Ok(Ok(progress)),
            }
            after = page_end;
        }
    }

    /// Decodes and merges one page. Merges nothing if any of its entries cannot be decoded.
    async fn merge_page(&mut self, after: Cursor, entries: Vec<Entry>) -> Result<Progress> {
        let decode_all = || entries.into_iter().map(decode).collect::<Result<Vec<_>>>();
        let entries = spawn_blocking(decode_all).await??;
        self.merge(after, entries).await
    }

    async fn begin_recovery(&mut self) -> Result<()> {
        self.report.has_recovered = true;
        let beginning = self.database.plan(Origin::Sync, |plan| {
            recovery::begin(plan);
            Ok(())
        });
        beginning.await
    }

    /// Finishes a recovery that has reached the end of the log. `merge_entries` normally does so at
    /// the first unknown entry, but this log has none, so it is called with no entries.
    async fn finish_recovery(&self) -> Result<()> {
        let remote = self.client.remote.clone();
        let finishing = self.database.plan(Origin::Sync, move |plan| {
            let after = StoredConnection::read_for(&*plan.reader().snapshot()?, &remote)?.cursor;
            merge_entries(plan, &remote, &after, Vec::new())?;
            Ok(())
        });
        finishing.await
    }
}

fn decode(entry: Entry) -> Result<IncomingEntry> {
    let batch = body::read(&entry.body)?;
    Ok(IncomingEntry { id: entry.id, cursor: entry.cursor, batch, own_push: None })
}
