//! What one file remembers of a source. It does not sync.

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

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct State {
    /// In seconds since 1970.
    refreshed: Option<i64>,
    /// The address and list that the bookmark is for.
    asked: (String, String),
    bookmark: Bookmark,
    /// The revision of the refresh itself.
    revision: i64,
}

impl State {
    pub(super) fn now(
        connection: &Connection,
        source: &Source,
        bookmark: Bookmark,
    ) -> Result<Self> {
        let (refreshed, revision) =
            (Some(Timestamp::now().as_second()), latest_revision(connection)? + 1);
        Ok(Self { refreshed, asked: (source.url.clone(), source.list.clone()), bookmark, revision })
    }

    pub(super) fn read(reader: &Reader, table: TableId) -> Result<Self> {
        let snapshot = reader.snapshot()?;
        let mut statement =
            snapshot.prepare_cached("SELECT state FROM _kartei_source_states WHERE id = ?")?;
        let state: Option<String> =
            statement.query_row([table.to_string()], |row| row.get(0)).optional()?;
        Ok(state.map(|state| parse_stored(&state)).transpose()?.unwrap_or_default())
    }

    pub(super) fn save(&self, plan: &mut Plan, table: TableId) -> Result<()> {
        plan.execute(
            "REPLACE INTO _kartei_source_states VALUES (?, ?)",
            [table.to_string().into(), serde_json::to_string(self)?.into()],
        );
        Ok(())
    }

    pub(super) fn refreshed(&self) -> Option<Timestamp> {
        Timestamp::from_second(self.refreshed?).ok()
    }

    /// That a list is unchanged is no use if sync or the user has changed its records here.
    pub(super) fn bookmark_for(
        self,
        reader: &Reader,
        table: &Table,
        source: &Source,
    ) -> Result<Bookmark> {
        if (&self.asked.0, &self.asked.1) != (&source.url, &source.list) {
            return Ok(Bookmark::default());
        }
        if source.is_stream() {
            return Ok(self.bookmark);
        }
        let Some(changes) = summary_since(&*reader.snapshot()?, self.revision)? else {
            return Ok(Bookmark::default());
        };
        let mut fed_fields = table.fields.iter().filter(|field| field.is_fed());
        let is_changed_here = changes.affects_whole_table(table.id)
            || fed_fields.any(|field| changes.has_overwritten(table.id, field.id));
        Ok(if is_changed_here { Bookmark::default() } else { self.bookmark })
    }
}
