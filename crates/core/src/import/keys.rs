//! Matches the lines of a file with a table's records by a key.
//!
//! A record that is added gets an id that is derived from its key. Two devices that run the same
//! update thus add the same record, and sync does not double it.

use std::collections::{HashMap, HashSet};

use rusqlite::Connection;

use super::row::{Declared, Row};
use super::{ImportError, Lines, Warning};
use crate::storage::scan_all_cells;
use crate::text::fold;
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
    /// The table's keys that differ from their [loose] forms, by those. Filled when a key first matches nothing.
    by_loose_form: Option<HashMap<String, Vec<String>>>,
    trimmed: Lines,
    near_misses: Lines,
    /// The table's key that the first near miss resembles.
    first_resembled: Option<String>,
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
        Ok(Self {
            table,
            column,
            format: key.format,
            owners,
            used_ids,
            claimed,
            by_loose_form: None,
            trimmed: Lines::default(),
            near_misses: Lines::default(),
            first_resembled: None,
        })
    }

    pub(super) fn claim(&mut self, row: &mut Row) -> Result<Match, ImportError> {
        let cell = row.cells.get(self.column).unwrap_or_default();
        let Some(mut key) = self.format.read(cell).identity() else {
            return Ok(Match::AddWithoutKey);
        };
        if !self.owners.contains_key(&key) {
            let alike = self.keys_like(&key);
            let same_but_for_spaces: Vec<_> =
                alike.iter().filter(|other| other.trim() == key.trim()).collect();
            if let [only] = same_but_for_spaces[..] {
                self.trimmed.note_value(row.line, &key);
                key.clone_from(only);
                // The record keeps its key as it is.
                row.declared[self.column] = Declared::Absent;
            } else if let Some(resembled) = alike.into_iter().next() {
                self.near_misses.note_value(row.line, &key);
                self.first_resembled.get_or_insert(resembled);
            }
        }
        if !self.claimed.keys.insert(key.clone()) {
            return Err(ImportError::RepeatedKey { line: row.line, key });
        }
        match self.owners.get(&key) {
            Some(Some(record)) => Ok(Match::Update(*record)),
            Some(None) => Err(ImportError::AmbiguousKey { line: row.line, key }),
            None => Ok(Match::Add(self.claim_id(&key))),
        }
    }

    /// About the keys that matched only nearly.
    pub(super) fn warnings(&self) -> Vec<Warning> {
        let trimmed = self.trimmed.clone().any().map(Warning::TrimmedKeys);
        let near = self
            .first_resembled
            .clone()
            .map(|existing| Warning::NearKeys { lines: self.near_misses.clone(), existing });
        trimmed.into_iter().chain(near).collect()
    }

    pub(super) fn into_claimed(self) -> ClaimedKeys {
        self.claimed
    }

    /// The table's keys that have the same loose form.
    fn keys_like(&mut self, key: &str) -> Vec<String> {
        let by_loose_form = self.by_loose_form.get_or_insert_with(|| {
            let mut by_loose_form = HashMap::<_, Vec<_>>::new();
            for key in self.owners.keys() {
                let form = loose(key);
                if form != *key {
                    by_loose_form.entry(form).or_default().push(key.clone());
                }
            }
            by_loose_form
        });
        let form = loose(key);
        let mut alike = by_loose_form.get(&form).cloned().unwrap_or_default();
        if self.owners.contains_key(&form) {
            alike.push(form);
        }
        alike.sort_unstable();
        alike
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

/// A key without what spreadsheets and people tend to change: case, accents, outer spaces and leading zeros.
fn loose(key: &str) -> String {
    fold(key.trim().trim_start_matches('0'))
}
