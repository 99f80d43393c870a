//! Reading records through rusqlite, which is several times faster at it than sea-orm.

use std::borrow::Cow;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension, Row};

use super::layout::{more_columns, table_name};
use crate::{Error, FieldId, Record, Result, RowId, Table, TableId};

/// Caches are indexed by row, so a wild row number from another tool must not size them.
const MAX_ROW: u32 = 1 << 28;

pub(crate) fn read_records(
    connection: &Connection,
    table: &Table,
    rows: &[RowId],
) -> Result<Vec<Record>> {
    let columns = more_columns(table.fields.iter().map(|field| field.id));
    let mut statement = connection.prepare_cached(&format!(
        "SELECT row{columns} FROM {} WHERE row = ?",
        table_name(table.id)
    ))?;
    let read_cells = |found: &Row| {
        (1..=table.fields.len())
            .map(|column| Ok(text(found.get_ref(column)?).map(Cow::into_owned)))
            .collect()
    };
    let records = rows.iter().map(|&row| {
        let cells = statement.query_row([row.0], read_cells).optional()?;
        Ok(Record { row, cells: cells.unwrap_or_else(|| vec![None; table.fields.len()]) })
    });
    records.collect()
}

/// Extends `is_live`, which is indexed by row, by the rows that it does not cover yet.
pub(crate) fn read_rows(
    connection: &Connection,
    table: TableId,
    is_live: &mut Vec<bool>,
) -> Result<()> {
    let mut statement = connection.prepare_cached(&format!(
        "SELECT row, deleted FROM {} WHERE row >= ?",
        table_name(table)
    ))?;
    let mut found = statement.query([is_live.len() as i64])?;
    while let Some(found) = found.next()? {
        is_live.resize(row_of(found)?.index(), false);
        is_live.push(!found.get::<_, bool>(1)?);
    }
    Ok(())
}

/// Visits each cell of `fields` from row `start` on, with the index of its field. Blanks are empty.
pub(crate) fn scan_cells(
    connection: &Connection,
    table: TableId,
    fields: &[FieldId],
    start: usize,
    mut visit: impl FnMut(RowId, usize, &str) -> Result<()>,
) -> Result<()> {
    let columns = more_columns(fields.iter().copied());
    let mut statement = connection.prepare_cached(&format!(
        "SELECT row{columns} FROM {} WHERE row >= ?",
        table_name(table)
    ))?;
    let mut found = statement.query([start as i64])?;
    while let Some(found) = found.next()? {
        let row = row_of(found)?;
        for index in 0..fields.len() {
            visit(row, index, &text(found.get_ref(index + 1)?).unwrap_or_default())?;
        }
    }
    Ok(())
}

fn row_of(found: &Row) -> Result<RowId> {
    let number: i64 = found.get(0)?;
    let row = u32::try_from(number).ok().filter(|&row| row <= MAX_ROW);
    row.map(RowId).ok_or_else(|| Error::damaged(format!("row number {number} is out of range")))
}

/// A `TEXT` column holds no numbers, but another tool may have put bytes there.
fn text(value: ValueRef<'_>) -> Option<Cow<'_, str>> {
    match value {
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => {
            Some(str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from))
        }
        _ => None,
    }
}
