//! Matches the lines of a file with a table's records by a key.
//!
//! A record that is added gets an id that is derived from its key. Two devices that run the same
//! update thus add the same record, and sync does not duplicate it.

use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use foldhash::fast::FixedState;
use rusqlite::Connection;

use crate::error::{Error, ImportError, Result};
use crate::history::{self, Change, ChunkKind};
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::import::row::{DeclaredType, Row};
use crate::import::{Lines, Warning};
use crate::schema::{Field, Table};
use crate::storage::{read_records, scan_all_cells};
use crate::text::{TextSet, fold};
use crate::value::Format;

pub(super) struct Keys {
    table: TableId,
    field: FieldId,
    format: Format,
    /// The key's position among the fields that the file fills.
    column: usize,
    /// The history's latest revision when the table's keys were read.
    revision: i64,
    /// The table's keys, followed by the file's new keys. A key's number in this set is its index
    /// in `owners` and `claimed`.
    keys: TextSet,
    /// For each of the table's keys, the record that has it, or None if several do.
    owners: Vec<Option<RowId>>,
    /// The keys that have occurred in the file so far.
    claimed: FixedBitSet,
    /// The ids that earlier updates have derived from keys, sorted. Includes the ids of deleted
    /// records.
    used_ids: Vec<RecordId>,
    /// The ids assigned to the records that this import adds.
    new_ids: Vec<RecordId>,
    /// The hash of the [`loose_form`] of each of the table's keys, with that key's number, sorted.
    /// Built lazily, for the first key that has no exact match.
    loose_hashes: Vec<(u32, u32)>,
    /// The lines whose key matched only without its outer spaces.
    trimmed: Lines,
    /// The lines whose key matched nothing, but resembles a key in the table.
    near_misses: Lines,
    /// The table's key that the first near miss resembles.
    first_similar_key: Option<String>,
}

/// The result of matching a line's key against the table.
pub(super) enum KeyMatch {
    Update(RowId),
    Add(RecordId),
    /// The line has a blank key, which matches nothing.
    AddWithoutKey,
}

impl Keys {
    /// Reads the table's keys. `filled` are the fields that the file fills.
    pub(super) fn read(
        connection: &Connection,
        table: TableId,
        key: &Field,
        filled: &[Field],
    ) -> Result<Self> {
        let column = filled.iter().position(|field| field.id == key.id);
        let column = column.ok_or_else(|| ImportError::MissingKey(key.name.clone()))?;

        let mut keys = TextSet::default();
        let mut owners = Vec::new();
        let mut used_ids = Vec::new();
        scan_all_cells(connection, table, key.id, |row, id, exists, cell| {
            if id.is_from_import_key() {
                used_ids.push(id);
            }
            if exists && let Some(identity) = key.format.read(cell).identity() {
                let number = keys.insert(&identity);
                match owners.get_mut(number) {
                    // An earlier record has the same key, so the key is ambiguous.
                    Some(owner) => *owner = None,
                    None => owners.push(Some(row)),
                }
            }
            Ok(())
        })?;
        used_ids.sort_unstable();

        Ok(Self {
            table,
            field: key.id,
            format: key.format,
            column,
            revision: history::latest_revision(connection)?,
            keys,
            owners,
            claimed: FixedBitSet::new(),
            used_ids,
            new_ids: Vec::new(),
            loose_hashes: Vec::new(),
            trimmed: Lines::default(),
            near_misses: Lines::default(),
            first_similar_key: None,
        })
    }

    /// Returns which record the line updates or adds. Fails if an earlier line had the same key, or
    /// if several records have it.
    pub(super) fn claim(&mut self, row: &mut Row) -> Result<KeyMatch, ImportError> {
        let cell = row.cells.get(self.column).unwrap_or_default();
        let Some(mut key) = self.format.read(cell).identity() else {
            return Ok(KeyMatch::AddWithoutKey);
        };
        let is_in_table = self.keys.find(&key).is_some_and(|number| number < self.owners.len());
        if !is_in_table && let Some(existing) = self.match_trimmed(&key, row.line) {
            key = existing;
            // Do not overwrite the record's key with the file's spelling.
            row.declared[self.column] = DeclaredType::Absent;
        }

        let number = self.keys.insert(&key);
        if self.claimed.contains(number) {
            return Err(ImportError::RepeatedKey { line: row.line, key });
        }
        self.claimed.grow_and_insert(number);
        match self.owners.get(number) {
            Some(Some(record)) => Ok(KeyMatch::Update(*record)),
            Some(None) => Err(ImportError::AmbiguousKey { line: row.line, key }),
            None => Ok(KeyMatch::Add(self.new_id(&key))),
        }
    }

    /// Returns warnings about keys that matched only after trimming, or that only resembled a key.
    pub(super) fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if let Some(lines) = self.trimmed.clone().non_empty() {
            warnings.push(Warning::TrimmedKeys(lines));
        }
        if let Some(existing) = self.first_similar_key.clone() {
            warnings.push(Warning::NearKeys { lines: self.near_misses.clone(), existing });
        }
        warnings
    }

    /// Fails if another write has touched one of the file's keys since [`Self::read`]: by changing
    /// a key cell, or by adding or deleting a record with that key or with one of `new_ids`.
    pub(super) fn check_unchanged(mut self, connection: &Connection, table: &Table) -> Result<()> {
        self.new_ids.sort_unstable();
        let only_the_key = table.only(|field| field.id == self.field);
        for chunk in history::chunks_since(connection, self.revision)? {
            let may_change_keys =
                chunk.field == Some(self.field) || chunk.kind == ChunkKind::Records;
            if chunk.table != table.id || !may_change_keys {
                continue;
            }
            let has_changed_keys = match chunk.load(connection)? {
                Change::Cells { cells, .. } => cells.iter().any(|cell| {
                    self.is_claimed(cell.old_text()) || self.is_claimed(cell.new_text())
                }),
                Change::Records { rows, .. } => {
                    let rows: Vec<RowId> = rows.iter().collect();
                    read_records(connection, &only_the_key, &rows)?.iter().any(|record| {
                        self.is_claimed(record.cell(0))
                            || self.new_ids.binary_search(&record.id).is_ok()
                    })
                }
                Change::Table { .. } | Change::View { .. } => false,
            };
            if has_changed_keys {
                return Err(Error::ChangedDuringImport);
            }
        }
        Ok(())
    }

    fn is_claimed(&self, cell: &str) -> bool {
        let number = self.format.read(cell).identity().and_then(|key| self.keys.find(&key));
        number.is_some_and(|number| self.claimed.contains(number))
    }

    /// Looks up a key that has no exact match. Returns the table's key if exactly one differs only
    /// in surrounding spaces. A key that is merely similar does not match, but is recorded for a
    /// warning.
    fn match_trimmed(&mut self, key: &str, line: u64) -> Option<String> {
        let similar = self.similar_keys(key);
        let same_when_trimmed: Vec<_> =
            similar.iter().filter(|other| other.trim() == key.trim()).collect();
        if let [only] = same_when_trimmed[..] {
            self.trimmed.note_value(line, key);
            return Some(only.clone());
        }
        if let Some(similar_key) = similar.into_iter().next() {
            self.near_misses.note_value(line, key);
            self.first_similar_key.get_or_insert(similar_key);
        }
        None
    }

    /// The table's keys that have the same loose form as `key`, sorted.
    fn similar_keys(&mut self, key: &str) -> Vec<String> {
        if self.loose_hashes.is_empty() {
            let entry = |number| (hash(&loose_form(self.keys.get(number))), number as u32);
            self.loose_hashes = (0..self.owners.len()).map(entry).collect();
            self.loose_hashes.sort_unstable();
        }

        let form = loose_form(key);
        let wanted_hash = hash(&form);
        let first = self.loose_hashes.partition_point(|&(hash, _)| hash < wanted_hash);
        let mut similar = Vec::new();
        for &(hash, number) in &self.loose_hashes[first..] {
            if hash != wanted_hash {
                break;
            }
            let other = self.keys.get(number as usize);
            if loose_form(other) == form {
                similar.push(other.to_owned());
            }
        }
        similar.sort_unstable();
        similar
    }

    /// Derives a new record's id from its key. That id may be taken by a record that has since been
    /// deleted or given another key, so `attempt` counts up until the id is free.
    fn new_id(&mut self, key: &str) -> RecordId {
        let mut attempt = 0;
        loop {
            let name = format!("imported {attempt} {} {key}", self.field);
            let id = RecordId::from_import_key(self.table, &name);
            if self.used_ids.binary_search(&id).is_err() {
                self.new_ids.push(id);
                return id;
            }
            attempt += 1;
        }
    }
}

/// Normalises a key by removing what spreadsheets and people tend to change: case, accents,
/// surrounding spaces and leading zeros.
fn loose_form(key: &str) -> String {
    fold(key.trim().trim_start_matches('0'))
}

fn hash(text: &str) -> u32 {
    FixedState::default().hash_one(text) as u32
}
