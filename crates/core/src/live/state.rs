//! What one file remembers of a source. It does not sync.

use jiff::Timestamp;
use rusqlite::OptionalExtension;
use serde::{Deserialize, Serialize};

use super::transport::Bookmark;
use crate::error::Result;
use crate::id::TableId;
use crate::reader::Reader;
use crate::write::Plan;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct State {
    /// In seconds since 1970.
    refreshed: Option<i64>,
    /// The address and list that the bookmark is for.
    asked: (String, String),
    bookmark: Bookmark,
}

impl State {
    pub(super) fn now(source: &super::Source, bookmark: Bookmark) -> Self {
        Self {
            refreshed: Some(Timestamp::now().as_second()),
            asked: (source.url.clone(), source.list.clone()),
            bookmark,
        }
    }

    pub(super) fn read(reader: &Reader, table: TableId) -> Result<Self> {
        let snapshot = reader.snapshot()?;
        let mut statement =
            snapshot.prepare_cached("SELECT state FROM _kartei_source_states WHERE id = ?")?;
        let state: Option<String> =
            statement.query_row([table.to_string()], |row| row.get(0)).optional()?;
        Ok(state.map(|state| serde_json::from_str(&state)).transpose()?.unwrap_or_default())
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

    pub(super) fn bookmark_for(self, source: &super::Source) -> Bookmark {
        if (&self.asked.0, &self.asked.1) == (&source.url, &source.list) {
            self.bookmark
        } else {
            Bookmark::default()
        }
    }
}
