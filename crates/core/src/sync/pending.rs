//! Finds the pending changes: the differences between this file and the ledger.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use rusqlite::Connection;
use serde::Serialize;
use specta::Type;

use super::batch::Definitions;
use super::conflict::{self, MAX_CONFLICTS_PER_SCHEMA_CHANGE};
use super::connection::StoredConnection;
use super::ledger::{self, SharedCells, SharedRows};
use super::unknown_keys::WithUnknownKeys;
use super::unknown_keys::store::KeptKeys;
use crate::error::Result;
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::read::Reader;
use crate::schema::{Catalogue, Record, Table};
use crate::storage::{existing_rows, read_records};

const ROWS_PER_READ: usize = 64;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct SyncCounts {
    /// The number of records, tables and views with pending changes.
    pub pending: usize,
    /// How many conflicts are open.
    pub conflicts: usize,
}

/// Why a record has a sync mark. A record with no pending change or open conflict has no status.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum RecordSyncStatus {
    Pending,
    Conflict,
}

pub fn counts(reader: &Reader) -> Result<SyncCounts> {
    let snapshot = reader.snapshot()?;
    let mut pending = 0;
    if StoredConnection::read(&snapshot)?.is_some() {
        pending += definitions(&snapshot, reader.catalogue())?.change_count();
        for table in &reader.catalogue().tables {
            pending += rows(&snapshot, table, usize::MAX)?.count_ones(..);
        }
    }
    Ok(SyncCounts { pending, conflicts: conflict::store::count_open(&snapshot)? })
}

/// The status of each of `records`.
pub fn record_statuses(
    reader: &Reader,
    table: &Table,
    records: &[Record],
) -> Result<Vec<Option<RecordSyncStatus>>> {
    let snapshot = reader.snapshot()?;
    let mut statuses = vec![None; records.len()];

    if StoredConnection::read(&snapshot)?.is_some() {
        let shared_rows = SharedRows::read(&snapshot, table.id)?;
        let shared_cells = SharedCells::of(&snapshot, table.id, table.field_ids())?;
        for (record, status) in records.iter().zip(&mut statuses) {
            let is_on_server = shared_rows.existing.contains(record.row.index());
            if !is_on_server || !shared_cells.in_row(record.row)?.is_empty() {
                *status = Some(RecordSyncStatus::Pending);
            }
        }
    }

    if conflict::store::is_any_open(&snapshot)? {
        for (record, status) in records.iter().zip(&mut statuses) {
            if conflict::store::is_any_open_for(&snapshot, record.id)? {
                *status = Some(RecordSyncStatus::Conflict);
            }
        }
    }
    Ok(statuses)
}

/// The tables and views that have been added, changed or deleted.
pub(super) fn definitions(connection: &Connection, catalogue: &Catalogue) -> Result<Definitions> {
    let kept_keys = KeptKeys::read(connection)?;

    let mut own_tables = Vec::new();
    for table in &catalogue.tables {
        own_tables.push((table.id, kept_keys.attach_to(table.id, &**table)?));
    }
    let tables = differences(own_tables, ledger::tables_with_unknown_keys(connection)?);

    let mut own_views = Vec::new();
    for view in &catalogue.views {
        own_views.push((view.id, kept_keys.attach_to(view.id, view)?));
    }
    let mut views = differences(own_views, ledger::views_with_unknown_keys(connection)?);
    // A view of a deleted table is not pushed until the table is restored.
    views.retain(|(_, view)| match view {
        Some(view) => catalogue.table(view.known.table).is_ok(),
        None => true,
    });

    Ok(Definitions { tables, views })
}

/// Returns the pending rows as a bit set. It has every added, deleted or restored row, and at least
/// the first `edit_limit` edited rows.
pub(super) fn rows(
    connection: &Connection,
    table: &Table,
    edit_limit: usize,
) -> Result<FixedBitSet> {
    // A row that exists on only one side has been added, deleted or restored.
    let mut rows = existing_rows(connection, table.id)?;
    rows.symmetric_difference_with(&SharedRows::read(connection, table.id)?.existing);
    SharedCells::of(connection, table.id, table.field_ids())?.add_rows_to(&mut rows, edit_limit)?;
    Ok(rows)
}

/// Returns the rows whose cell in `field` is missing on the server, or has other text there.
pub(super) fn rows_in_field(
    connection: &Connection,
    table: TableId,
    field: FieldId,
) -> Result<Vec<RowId>> {
    let mut rows = SharedRows::read(connection, table)?.known;
    // Invert the set, to get the rows that the server lacks. Row numbers start at 1.
    rows.toggle_range(1..);
    SharedCells::of(connection, table, [field])?.add_rows_to(&mut rows, usize::MAX)?;
    Ok(RowId::all_in(&rows).collect())
}

/// Returns the records that have a pending, user-entered value in `field`, up to
/// [`MAX_CONFLICTS_PER_SCHEMA_CHANGE`]. Skips deleted records, and cells for which `is_relevant`
/// returns false.
pub(super) fn records_edited_in(
    connection: &Connection,
    table: &Table,
    field: FieldId,
    is_relevant: impl Fn(&str) -> bool,
) -> Result<Vec<RecordId>> {
    let only_this_field = table.only(|other| other.id == field && !other.is_fed());
    if only_this_field.fields.is_empty() {
        return Ok(Vec::new());
    }
    let known_rows = SharedRows::read(connection, table.id)?.known;
    let shared_cells = SharedCells::of(connection, table.id, [field])?;
    let candidates = rows(connection, &only_this_field, usize::MAX)?;

    let mut edited = Vec::new();
    for record in read_lazily(connection, &only_this_field, RowId::all_in(&candidates)) {
        let record = record?;
        let cell = record.cell(0);
        let is_edited = if known_rows.contains(record.row.index()) {
            shared_cells.in_row(record.row)?.values().any(|shared| shared.outweighs_deletion(cell))
        } else {
            !cell.is_empty()
        };
        if is_edited && !record.is_deleted && is_relevant(cell) {
            edited.push(record.id);
        }
        if edited.len() == MAX_CONFLICTS_PER_SCHEMA_CHANGE {
            break;
        }
    }
    Ok(edited)
}

/// Whether the addition or restoration of any record is pending, even of a blank record.
pub(super) fn has_new_records(connection: &Connection, table: TableId) -> Result<bool> {
    let existing_here = existing_rows(connection, table)?;
    let existing_on_server = SharedRows::read(connection, table)?.existing;
    Ok(!existing_here.is_subset(&existing_on_server))
}

/// Reads records a few at a time, for callers that may need only the first ones.
pub(super) fn read_lazily<'a>(
    connection: &'a Connection,
    table: &'a Table,
    mut rows: impl Iterator<Item = RowId> + 'a,
) -> impl Iterator<Item = Result<Record>> + 'a {
    let batches = std::iter::from_fn(move || {
        let batch: Vec<RowId> = rows.by_ref().take(ROWS_PER_READ).collect();
        if batch.is_empty() { None } else { Some(batch) }
    });
    batches.flat_map(|batch| match read_records(connection, table, &batch) {
        Ok(records) => records.into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error)],
    })
}

/// Returns the definitions in `own` that differ from the server's in `shared`. These are followed
/// by `(id, None)` for each definition that only the server has.
fn differences<Id: Ord, T: PartialEq + Clone>(
    own: Vec<(Id, WithUnknownKeys<&T>)>,
    mut shared: BTreeMap<Id, WithUnknownKeys<T>>,
) -> Vec<(Id, Option<WithUnknownKeys<T>>)> {
    let mut differences = Vec::new();
    for (id, WithUnknownKeys { known, unknown }) in own {
        let is_on_server = shared
            .remove(&id)
            .is_some_and(|shared| shared.known == *known && shared.unknown == unknown);
        if !is_on_server {
            differences.push((id, Some(WithUnknownKeys { known: known.clone(), unknown })));
        }
    }
    for deleted in shared.into_keys() {
        differences.push((deleted, None));
    }
    differences
}
