//! Finds the current key of a linked record by the record's id.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};

use rusqlite::Connection;

use super::targets::KeyField;
use crate::error::Result;
use crate::id::{RecordId, TableId};
use crate::storage::{has_id_index, last_row, read_cell_by_id, scan_all_cells};

/// Looking a record up by its id costs about as much as reading this many rows in a scan.
const ROWS_PER_LOOKUP: usize = 8;
/// The fewest single lookups before a scan, so that a screenful of links does not trigger one.
const MIN_LOOKUPS: usize = 1_000;

/// What a link to one record shows.
pub(super) struct Label<'a> {
    /// The record's key as it is shown.
    pub(super) text: Cow<'a, str>,
    pub(super) is_deleted: bool,
}

/// The labels of one table. They are looked up one by one until the lookups have cost as much as a
/// table scan. Then one scan reads and caches all labels.
#[derive(Default)]
pub(super) struct Labels {
    /// The single lookups that remain before the scan. `None` until the first lookup.
    lookups_left: Cell<Option<usize>>,
    all: OnceCell<AllLabels>,
}

/// The labels of all records, including deleted records. Each takes 32 bytes plus its text.
#[derive(Default)]
struct AllLabels {
    /// All labels, concatenated.
    texts: String,
    /// Sorted by record.
    entries: Vec<Entry>,
}

struct Entry {
    record: RecordId,
    /// Where the label starts in `AllLabels::texts`.
    start: usize,
    /// SQLite holds no text of 2 GB or more, so this is wide enough.
    length: u32,
    is_deleted: bool,
}

impl Labels {
    /// Returns `None` if the table has never had the record. Every call must pass the same `key`.
    pub(super) fn find(
        &self,
        connection: &Connection,
        key: KeyField,
        record: RecordId,
    ) -> Result<Option<Label<'_>>> {
        if let Some(all) = self.all.get() {
            return Ok(all.find(record));
        }

        let lookups_left = match self.lookups_left.get() {
            Some(left) => left,
            None => lookup_budget(connection, key.table)?,
        };
        if lookups_left > 0 {
            self.lookups_left.set(Some(lookups_left - 1));
            return look_up(connection, key, record);
        }

        let all = AllLabels::read(connection, key)?;
        Ok(self.all.get_or_init(|| all).find(record))
    }
}

/// Returns how many single lookups to make before switching to a scan.
fn lookup_budget(connection: &Connection, table: TableId) -> Result<usize> {
    // A table has no id index until a link targets it. Without the index, each lookup would read
    // the whole table.
    if !has_id_index(connection, table)? {
        return Ok(0);
    }
    let rows = last_row(connection, table)? as usize;
    Ok(MIN_LOOKUPS.max(rows / ROWS_PER_LOOKUP))
}

fn look_up(
    connection: &Connection,
    key: KeyField,
    record: RecordId,
) -> Result<Option<Label<'static>>> {
    let Some((cell, exists)) = read_cell_by_id(connection, key.table, key.field.id, record)? else {
        return Ok(None);
    };
    let text = key.field.format.read(&cell).shown().into_owned();
    Ok(Some(Label { text: text.into(), is_deleted: !exists }))
}

impl AllLabels {
    fn read(connection: &Connection, key: KeyField) -> Result<Self> {
        let mut all = Self::default();
        scan_all_cells(connection, key.table, key.field.id, |_, record, exists, cell| {
            let text = key.field.format.read(cell).shown();
            all.entries.push(Entry {
                record,
                start: all.texts.len(),
                length: text.len() as u32,
                is_deleted: !exists,
            });
            all.texts.push_str(&text);
            Ok(())
        })?;
        all.entries.sort_unstable_by_key(|entry| as_number(entry.record));
        Ok(all)
    }

    fn find(&self, record: RecordId) -> Option<Label<'_>> {
        let wanted = as_number(record);
        let position = self.entries.binary_search_by_key(&wanted, |entry| as_number(entry.record));
        let entry = &self.entries[position.ok()?];
        let text = &self.texts[entry.start..][..entry.length as usize];
        Some(Label { text: text.into(), is_deleted: entry.is_deleted })
    }
}

/// Ids compare faster as numbers than as bytes.
fn as_number(record: RecordId) -> u128 {
    u128::from_be_bytes(record.to_bytes())
}
