//! Reading records by row, and helpers that extract values from SQL results.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, Row as SqlRow};

use super::layout::{extra_column_list, table_name};
use crate::error::{Error, Result};
use crate::id::{RecordId, RowId, TableId};
use crate::schema::{Record, Table};

/// The highest valid row number. Caches are indexed by row, so a huge number written by another
/// tool must not determine their size.
const MAX_ROW: u32 = 1 << 28;

/// Reads records with their cells as stored. A missing row is returned as a blank, deleted record.
pub(crate) fn read_records(
    connection: &Connection,
    table: &Table,
    rows: &[RowId],
) -> Result<Vec<Record>> {
    let columns = extra_column_list(table.field_ids());
    let sql = format!("SELECT id, deleted{columns} FROM {} WHERE row = ?", table_name(table.id));
    let mut statement = connection.prepare_cached(&sql)?;
    let field_count = table.fields.len();

    let mut records = Vec::with_capacity(rows.len());
    for &row in rows {
        let mut results = statement.query([row.0])?;
        let record = match results.next()? {
            Some(result) => Record {
                row,
                id: record_id_at(result, 0)?,
                is_deleted: result.get(1)?,
                cells: cells_from(result, 2, field_count)?,
            },
            None => Record {
                row,
                id: RecordId::from_bits(0),
                is_deleted: true,
                cells: vec![None; field_count],
            },
        };
        records.push(record);
    }
    Ok(records)
}

/// Returns the ids of the records in `rows`, skipping deleted records.
pub(crate) fn existing_record_ids(
    connection: &Connection,
    table: TableId,
    rows: &[RowId],
) -> Result<Vec<RecordId>> {
    let sql = format!("SELECT id FROM {} WHERE row = ? AND NOT deleted", table_name(table));
    let mut statement = connection.prepare_cached(&sql)?;

    let mut ids = Vec::with_capacity(rows.len());
    for row in rows {
        if let Some(result) = statement.query([row.0])?.next()? {
            ids.push(record_id_at(result, 0)?);
        }
    }
    Ok(ids)
}

/// The highest row number of a table, deleted records included. It is 0 for an empty table.
pub(crate) fn last_row(connection: &Connection, table: TableId) -> Result<u32> {
    let sql = format!("SELECT ifnull(max(row), 0) FROM {}", table_name(table));
    let row = connection.query_row_and_then(&sql, [], |result| row_at(result, 0))?;
    Ok(row.0)
}

/// Returns a bit set of the rows whose records are not deleted. This needs no scan, because rows
/// count from 1 without gaps and deleted rows are indexed.
pub(crate) fn existing_rows(connection: &Connection, table: TableId) -> Result<FixedBitSet> {
    let mut existing = FixedBitSet::with_capacity(last_row(connection, table)? as usize + 1);
    existing.insert_range(1..);

    let sql = format!("SELECT row FROM {} WHERE deleted", table_name(table));
    let mut statement = connection.prepare_cached(&sql)?;
    for deleted_row in statement.query_and_then([], |result| row_at(result, 0))? {
        existing.remove(deleted_row?.index());
    }
    Ok(existing)
}

pub(super) fn row_at(result: &SqlRow, column: usize) -> Result<RowId> {
    let number: i64 = result.get(column)?;
    match u32::try_from(number) {
        Ok(row) if row <= MAX_ROW => Ok(RowId(row)),
        _ => Err(Error::damaged(format!("row number {number} is out of range"))),
    }
}

pub(super) fn record_id_at(result: &SqlRow, column: usize) -> Result<RecordId> {
    let bytes = result.get(column)?;
    Ok(RecordId::from_bits(u128::from_be_bytes(bytes)))
}

/// Returns `None` for a blank cell. A `TEXT` column never holds numbers, but another tool may have
/// stored a blob or invalid UTF-8 in it.
pub(super) fn cell_at<'a>(result: &'a SqlRow, column: usize) -> Result<Option<Cow<'a, str>>> {
    let (ValueRef::Text(bytes) | ValueRef::Blob(bytes)) = result.get_ref(column)? else {
        return Ok(None);
    };
    // For valid text, `from_utf8` is quicker than the lossy conversion.
    Ok(Some(match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => String::from_utf8_lossy(bytes),
    }))
}

/// The cells in `count` consecutive columns.
pub(super) fn cells_from(
    result: &SqlRow,
    first_column: usize,
    count: usize,
) -> Result<Vec<Option<String>>> {
    let mut cells = Vec::with_capacity(count);
    for column in first_column..first_column + count {
        cells.push(cell_at(result, column)?.map(Cow::into_owned));
    }
    Ok(cells)
}
