//! Reading some fields of many records, without an allocation per cell.

use std::ops::Range;

use rusqlite::Connection;

use super::layout::{column_name, extra_column_list, table_name};
use super::records::{cell_at, record_id_at, row_at};
use crate::error::{Error, Result};
use crate::id::{FieldId, RecordId, RowId, TableId};

/// Visits one field's cell in each record that is not deleted, in row order. Blanks are empty.
pub(crate) fn scan_existing_cells(
    connection: &Connection,
    table: TableId,
    field: FieldId,
    mut visit: impl FnMut(RowId, RecordId, &str) -> Result<()>,
) -> Result<()> {
    scan_all_cells(
        connection,
        table,
        field,
        |row, record, exists, cell| {
            if exists { visit(row, record, cell) } else { Ok(()) }
        },
    )
}

/// Like [`scan_existing_cells`], but includes deleted records. The `bool` passed to `visit` is
/// `false` for a deleted record.
pub(crate) fn scan_all_cells(
    connection: &Connection,
    table: TableId,
    field: FieldId,
    mut visit: impl FnMut(RowId, RecordId, bool, &str) -> Result<()>,
) -> Result<()> {
    let table = table_name(table);
    let column = column_name(field);
    let sql = format!("SELECT row, id, NOT deleted, {column} FROM {table} ORDER BY row");
    let mut statement = connection.prepare(&sql)?;

    let mut results = statement.query([])?;
    while let Some(result) = results.next()? {
        let row = row_at(result, 0)?;
        let record = record_id_at(result, 1)?;
        let exists = result.get(2)?;
        let cell = cell_at(result, 3)?.unwrap_or_default();
        visit(row, record, exists, &cell)?;
    }
    Ok(())
}

/// One field's cells in consecutive rows, concatenated in one buffer. Blanks are empty.
#[derive(Clone)]
pub(crate) struct PackedCells {
    bytes: Vec<u8>,
    /// Cell `i` lies between `bounds[i]` and `bounds[i + 1]`.
    bounds: Vec<usize>,
}

impl PackedCells {
    fn new() -> Self {
        Self { bytes: Vec::new(), bounds: vec![0] }
    }

    pub(crate) fn slices(&self) -> Vec<&[u8]> {
        self.bounds.windows(2).map(|bounds| &self.bytes[bounds[0]..bounds[1]]).collect()
    }

    fn push(&mut self, cell: &[u8]) {
        self.bytes.extend_from_slice(cell);
        self.bounds.push(self.bytes.len());
    }

    /// Adds blanks until there are `count` cells.
    fn pad_to(&mut self, count: usize) {
        self.bounds.resize(count + 1, self.bytes.len());
    }
}

/// Returns the cells in `rows` for each of `fields`. A missing row, such as row 0, is blank.
pub(crate) fn read_cells(
    connection: &Connection,
    table: TableId,
    fields: &[FieldId],
    rows: Range<usize>,
) -> Result<Vec<PackedCells>> {
    let columns = extra_column_list(fields.iter().copied());
    let sql = format!("SELECT row{columns} FROM {} WHERE row >= ? AND row < ?", table_name(table));
    let mut statement = connection.prepare_cached(&sql)?;

    let mut cells_by_field = vec![PackedCells::new(); fields.len()];
    let mut results = statement.query([rows.start as i64, rows.end as i64])?;
    while let Some(result) = results.next()? {
        let row = row_at(result, 0)?.index();
        if !rows.contains(&row) {
            return Err(Error::damaged("its rows are out of order"));
        }
        for (index, cells) in cells_by_field.iter_mut().enumerate() {
            cells.pad_to(row - rows.start);
            cells.push(result.get_ref(index + 1)?.as_bytes().unwrap_or_default());
        }
    }

    for cells in &mut cells_by_field {
        cells.pad_to(rows.len());
    }
    Ok(cells_by_field)
}
