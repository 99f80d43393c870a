//! Reads a remote's log, one page at a time.

use kartei_protocol::{Cursor, Entry};
use sea_orm::{QueryOrder, QuerySelect};
use serde_json::value::RawValue;

use super::Store;
use super::entities::entry::Column;
use super::log::{entries_after, head_number, make_cursor, resolve_cursor};
use crate::error::{Error, Result};

const MAX_PAGE_ENTRIES: u64 = 1_000;
/// A page ends with the entry that brings the total size of its bodies to this limit or beyond. So
/// even an entry that is larger than the limit can be pulled.
const FULL_PAGE_BYTES: i64 = 1024 * 1024;

/// Consecutive entries of a log.
pub(crate) struct LogPage {
    pub(crate) entries: Vec<Entry>,
    /// How many entries of the log follow this page.
    pub(crate) remaining: u64,
}

impl Store {
    /// Reads the page that starts with the first entry after the cursor `after`.
    pub(crate) async fn read_page(&self, remote: &str, after: &Cursor) -> Result<LogPage> {
        let last_seen = resolve_cursor(&self.database, remote, after).await?;
        let page_length = self.page_length(remote, last_seen).await?;
        if page_length == 0 {
            return Ok(LogPage { entries: Vec::new(), remaining: 0 });
        }
        let entries = self.read_entries(remote, last_seen, page_length).await?;

        let last_in_page = last_seen as u64 + page_length;
        let last_in_log = head_number(&self.database, remote).await? as u64;
        Ok(LogPage { entries, remaining: last_in_log.saturating_sub(last_in_page) })
    }

    /// How many of the entries after `last_seen` fit in one page. Reads only their sizes.
    async fn page_length(&self, remote: &str, last_seen: i64) -> Result<u64> {
        let body_sizes: Vec<i64> = entries_after(remote, last_seen)
            .order_by_asc(Column::Number)
            .limit(MAX_PAGE_ENTRIES)
            .select_only()
            .column(Column::Bytes)
            .into_tuple()
            .all(&self.database)
            .await?;

        let mut length = 0;
        let mut page_bytes = 0;
        for size in body_sizes {
            length += 1;
            page_bytes += size;
            if page_bytes >= FULL_PAGE_BYTES {
                break;
            }
        }
        Ok(length)
    }

    /// Reads the first `count` entries after the entry `last_seen`.
    async fn read_entries(&self, remote: &str, last_seen: i64, count: u64) -> Result<Vec<Entry>> {
        let rows: Vec<(i64, String, String)> = entries_after(remote, last_seen)
            .order_by_asc(Column::Number)
            .limit(count)
            .select_only()
            .columns([Column::Number, Column::Id, Column::Body])
            .into_tuple()
            .all(&self.database)
            .await?;

        let mut entries = Vec::with_capacity(rows.len());
        for (number, id, body) in rows {
            entries.push(Entry {
                id: id.parse().map_err(Error::damaged)?,
                cursor: make_cursor(number, &id),
                body: RawValue::from_string(body).map_err(Error::damaged)?,
            });
        }
        Ok(entries)
    }
}
