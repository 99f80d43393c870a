//! Matches the lines of a file with a table's records by a key.
//!
//! A record that is added gets an id that is derived from its key. Two devices that run the same
//! update thus add the same record, and sync does not double it.

use std::collections::{HashMap, HashSet};

use rusqlite::Connection;

use super::ImportError;
use super::row::Row;
use crate::storage::scan_all_cells;
use crate::write::{ClaimedKeys, latest_revision};
use crate::{Field, Format, RecordId, Result, RowId, TableId};

pub(super) struct Keys {
    table: TableId,
    /// The key's place among the fields that the file fills.
    column: usize,
    format: Format,
    /// The live record with each key, or None if several have it.
    owners: HashMap<String, Option<RowId>>,
    /// The ids of all records, deleted ones too.
    used_ids: HashSet<RecordId>,
    claimed: ClaimedKeys,
}

/// What becomes of a line.
pub(super) enum Match {
    Update(RowId),
    Add(RecordId),
    /// It has a blank key, which matches nothing.
    AddWithoutKey,
}

impl Keys {
    pub(super) fn read(
        connection: &Connection,
        table: TableId,
        key: &Field,
        filled: &[Field],
    ) -> Result<Self> {
        let column = filled
            .iter()
            .position(|field| field.id == key.id)
            .ok_or_else(|| ImportError::MissingKey(key.name.clone()))?;
        let mut owners = HashMap::new();
        let mut used_ids = HashSet::new();
        scan_all_cells(connection, table, key.id, |row, id, is_live, cell| {
            used_ids.insert(id);
            if let Some(key) = key.format.read(cell).identity().filter(|_| is_live) {
                owners.entry(key).and_modify(|owner| *owner = None).or_insert(Some(row));
            }
            Ok(())
        })?;
        let claimed = ClaimedKeys {
            field: key.id,
            revision: latest_revision(connection)?,
            keys: HashSet::new(),
            ids: HashSet::new(),
        };
        Ok(Self { table, column, format: key.format, owners, used_ids, claimed })
    }

    pub(super) fn claim(&mut self, row: &Row) -> Result<Match, ImportError> {
        let cell = row.cells.get(self.column).unwrap_or_default();
        let Some(key) = self.format.read(cell).identity() else { return Ok(Match::AddWithoutKey) };
        if !self.claimed.keys.insert(key.clone()) {
            return Err(ImportError::RepeatedKey { line: row.line, key });
        }
        match self.owners.remove(&key) {
            Some(Some(record)) => Ok(Match::Update(record)),
            Some(None) => Err(ImportError::AmbiguousKey { line: row.line, key }),
            None => Ok(Match::Add(self.claim_id(&key))),
        }
    }

    pub(super) fn into_claimed(self) -> ClaimedKeys {
        self.claimed
    }

    /// An earlier record may have the key's first id: one that was deleted, or given another key.
    fn claim_id(&mut self, key: &str) -> RecordId {
        let mut attempt = 0;
        loop {
            let name = format!("imported {attempt} {} {key}", self.claimed.field);
            let id = RecordId::from_import_key(self.table, &name);
            if !self.used_ids.contains(&id) {
                self.claimed.ids.insert(id);
                return id;
            }
            attempt += 1;
        }
    }
}
