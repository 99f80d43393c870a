//! The state of a source's last refresh. It is local to one database file, and is not synced.

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension};
use serde::{Deserialize, Serialize};

use super::transport::Bookmark;
use crate::error::Result;
use crate::history::{latest_revision, summary_since};
use crate::id::TableId;
use crate::read::Reader;
use crate::schema::{Source, Table};
use crate::storage::parse_stored;
use crate::write::Plan;

/// The state of one live table, stored as JSON in `_kartei_source_states`.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct SourceState {
    /// The time of the last refresh, in seconds since 1970.
    refreshed: Option<i64>,
    /// The source's URL and list path at the time the bookmark was saved.
    #[serde(rename = "asked")]
    url_and_list: (String, String),
    bookmark: Bookmark,
    /// The revision that the last refresh has written.
    revision: i64,
}

impl SourceState {
    /// The state after the refresh that is being planned, which will be the next revision.
    pub(super) fn after_refresh(
        connection: &Connection,
        source: &Source,
        bookmark: Bookmark,
    ) -> Result<Self> {
        Ok(Self {
            refreshed: Some(Timestamp::now().as_second()),
            url_and_list: (source.url.clone(), source.list.clone()),
            bookmark,
            revision: latest_revision(connection)? + 1,
        })
    }

    /// Reads a table's state. Returns the default if the table has not been refreshed in this file.
    pub(super) fn read(reader: &Reader, table: TableId) -> Result<Self> {
        let snapshot = reader.snapshot()?;
        let mut statement =
            snapshot.prepare_cached("SELECT state FROM _kartei_source_states WHERE id = ?")?;
        let json: Option<String> =
            statement.query_row([table.to_string()], |row| row.get(0)).optional()?;
        match json {
            Some(json) => parse_stored(&json),
            None => Ok(Self::default()),
        }
    }

    pub(super) fn save(&self, plan: &mut Plan, table: TableId) -> Result<()> {
        let json = serde_json::to_string(self)?;
        let sql = "REPLACE INTO _kartei_source_states VALUES (?, ?)";
        plan.execute(sql, [table.to_string().into(), json.into()]);
        Ok(())
    }

    pub(super) fn refreshed(&self) -> Option<Timestamp> {
        Timestamp::from_second(self.refreshed?).ok()
    }

    /// Returns the bookmark to send to `source`, or an empty bookmark if a full fetch is needed.
    pub(super) fn usable_bookmark(
        self,
        reader: &Reader,
        table: &Table,
        source: &Source,
    ) -> Result<Bookmark> {
        let (url, list) = &self.url_and_list;
        if *url != source.url || *list != source.list {
            return Ok(Bookmark::default());
        }
        // If sync or the user has changed the local records, the full list is needed even if it is
        // unchanged on the server.
        if !source.is_stream() && self.has_table_changed(reader, table)? {
            return Ok(Bookmark::default());
        }
        Ok(self.bookmark)
    }

    /// Whether anything that the source provides may have changed in the table since the last
    /// refresh.
    fn has_table_changed(&self, reader: &Reader, table: &Table) -> Result<bool> {
        let snapshot = reader.snapshot()?;
        // If the history no longer reaches back to the last refresh, assume a change.
        let Some(changes) = summary_since(&snapshot, self.revision)? else { return Ok(true) };
        let mut fed_fields = table.fields.iter().filter(|field| field.is_fed());
        Ok(changes.affects_whole_table(table.id)
            || fed_fields.any(|field| changes.has_overwritten(table.id, field.id)))
    }
}
