//! How this file differs from the ledger.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use rusqlite::Connection;
use serde::Serialize;
use specta::Type;

use super::batch::Definitions;
use super::conflict;
use super::connection::Position;
use super::ledger::{self, SharedCells, SharedRows};
use crate::error::Result;
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::read::Reader;
use crate::schema::{Catalogue, Record, Table};
use crate::storage::{existing_rows, read_records};

const ROWS_PER_READ: usize = 64;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct SyncCounts {
    /// Records, tables and views that the server has yet to get.
    pub pending: usize,
    pub conflicts: usize,
}

/// How a record stands with the server, unless all is well.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum RecordSyncStatus {
    Pending,
    Conflict,
}

pub fn counts(reader: &Reader) -> Result<SyncCounts> {
    let (snapshot, mut pending) = (reader.snapshot()?, 0);
    if Position::read(&snapshot)?.is_some() {
        let Definitions { tables, views } = definitions(&snapshot, reader.catalogue())?;
        pending = tables.len() + views.len();
        for table in &reader.catalogue().tables {
            pending += rows(&snapshot, table, usize::MAX)?.count_ones(..);
        }
    }
    Ok(SyncCounts { pending, conflicts: conflict::count(&snapshot)? })
}

/// One for each of `records`.
pub fn record_statuses(
    reader: &Reader,
    table: &Table,
    records: &[Record],
) -> Result<Vec<Option<RecordSyncStatus>>> {
    let snapshot = reader.snapshot()?;
    let shared = match Position::read(&snapshot)? {
        Some(_) => Some((
            SharedRows::read(&snapshot, table.id)?,
            SharedCells::of(&snapshot, table.id, table.field_ids())?,
        )),
        None => None,
    };
    let has_conflicts = conflict::any(&snapshot)?;
    let standing = |record: &Record| {
        Ok(match &shared {
            _ if has_conflicts && conflict::concerns(&snapshot, record.id)? => {
                Some(RecordSyncStatus::Conflict)
            }
            Some((rows, cells))
                if !rows.live.contains(record.row.index())
                    || !cells.in_row(record.row)?.is_empty() =>
            {
                Some(RecordSyncStatus::Pending)
            }
            _ => None,
        })
    };
    records.iter().map(standing).collect()
}

pub(super) fn definitions(connection: &Connection, catalogue: &Catalogue) -> Result<Definitions> {
    let tables = differences(
        catalogue.tables.iter().map(|table| (table.id, &**table)),
        ledger::tables(connection)?,
    );
    let mut views =
        differences(catalogue.views.iter().map(|view| (view.id, view)), ledger::views(connection)?);
    // Those of a deleted table wait for it to come back.
    views.retain(|(_, view)| view.as_ref().is_none_or(|view| catalogue.table(view.table).is_ok()));
    Ok(Definitions { tables, views })
}

/// The rows that have been added, deleted or restored, and at least the first `limit` that have been edited.
pub(super) fn rows(connection: &Connection, table: &Table, limit: usize) -> Result<FixedBitSet> {
    let mut rows = existing_rows(connection, table.id)?;
    rows.symmetric_difference_with(&SharedRows::read(connection, table.id)?.live);
    SharedCells::of(connection, table.id, table.field_ids())?.add_rows(&mut rows, limit)?;
    Ok(rows)
}

/// Reads records a few at a time, since the caller may need only the first.
pub(super) fn records<'a>(
    connection: &'a Connection,
    table: &'a Table,
    mut rows: impl Iterator<Item = RowId> + 'a,
) -> impl Iterator<Item = Result<Record>> + 'a {
    let chunks = std::iter::from_fn(move || {
        Some(Vec::from_iter(rows.by_ref().take(ROWS_PER_READ))).filter(|chunk| !chunk.is_empty())
    });
    chunks.flat_map(|chunk| match read_records(connection, table, &chunk) {
        Ok(records) => records.into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error)],
    })
}

/// The rows whose cell in `field` the server does not have as it is here.
pub(super) fn rows_in_field(
    connection: &Connection,
    table: TableId,
    field: FieldId,
) -> Result<Vec<RowId>> {
    let mut rows = SharedRows::read(connection, table)?.known;
    // Rows count from 1.
    rows.toggle_range(1..);
    SharedCells::of(connection, table, [field])?.add_rows(&mut rows, usize::MAX)?;
    Ok(RowId::all_in(&rows).collect())
}

/// The first live records in which a person has entered something in `field` since the server last
/// heard. Only the cells that `counts` accepts are considered.
pub(super) fn edited_in(
    connection: &Connection,
    table: &Table,
    field: FieldId,
    counts: impl Fn(&str) -> bool,
) -> Result<Vec<RecordId>> {
    let (narrow, mut edited) = (table.only(|own| own.id == field && !own.is_fed()), Vec::new());
    if narrow.fields.is_empty() {
        return Ok(edited);
    }
    let (shared, cells) =
        (SharedRows::read(connection, table.id)?, SharedCells::of(connection, table.id, [field])?);
    let candidates = rows(connection, &narrow, usize::MAX)?;
    for record in records(connection, &narrow, RowId::all_in(&candidates)) {
        let record = record?;
        let is_edited = if shared.known.contains(record.row.index()) {
            cells
                .in_row(record.row)?
                .values()
                .any(|shared| shared.outweighs_deletion(record.cell(0)))
        } else {
            !record.cell(0).is_empty()
        };
        edited.extend(
            (is_edited && !record.is_deleted && counts(record.cell(0))).then_some(record.id),
        );
        if edited.len() == conflict::MAX_PER_DEFINITION {
            break;
        }
    }
    Ok(edited)
}

/// Whether a record has been added or restored, be it blank.
pub(super) fn has_new_records(connection: &Connection, table: TableId) -> Result<bool> {
    Ok(!existing_rows(connection, table)?.is_subset(&SharedRows::read(connection, table)?.live))
}

fn differences<'a, I: Ord, T: PartialEq + Clone + 'a>(
    own: impl Iterator<Item = (I, &'a T)>,
    mut shared: BTreeMap<I, T>,
) -> Vec<(I, Option<T>)> {
    let changed: Vec<_> = own
        .filter(|(id, own)| shared.remove(id).as_ref() != Some(own))
        .map(|(id, own)| (id, Some(own.clone())))
        .collect();
    changed.into_iter().chain(shared.into_keys().map(|id| (id, None))).collect()
}
