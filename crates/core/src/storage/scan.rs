//! Reading records through rusqlite, which is several times faster at it than sea-orm.

use std::borrow::Cow;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension, Row};

use super::layout::{column_name, extra_column_list, table_name};
use crate::error::{Error, ItemKind, Result};
use crate::id::{FieldId, ImageId, RecordId, RowId, TableId};
use crate::schema::{Record, Table};

/// Caches are indexed by row, so a wild row number from another tool must not size them.
const MAX_ROW: u32 = 1 << 28;

/// Cells as they are stored. A row that the table lacks counts as a blank, deleted record.
pub(crate) fn read_records(
    connection: &Connection,
    table: &Table,
    rows: &[RowId],
) -> Result<Vec<Record>> {
    let columns = extra_column_list(table.fields.iter().map(|field| field.id));
    let mut statement = connection.prepare_cached(&format!(
        "SELECT id, deleted{columns} FROM {} WHERE row = ?",
        table_name(table.id)
    ))?;
    let records = rows.iter().map(|&row| {
        let mut record = Record {
            row,
            id: RecordId::from_bits(0),
            is_deleted: true,
            cells: vec![None; table.fields.len()],
        };
        if let Some(found) = statement.query([row.0])?.next()? {
            (record.id, record.is_deleted) = (id_in(found, 0)?, found.get(1)?);
            for (index, cell) in record.cells.iter_mut().enumerate() {
                *cell = text(found.get_ref(index + 2)?).map(Cow::into_owned);
            }
        }
        Ok(record)
    });
    records.collect()
}

/// A record's cell, and whether the record is live. Quick in a table that links lead to.
pub(crate) fn read_cell_by_id(
    connection: &Connection,
    table: TableId,
    field: FieldId,
    record: RecordId,
) -> Result<Option<(String, bool)>> {
    let (table, column) = (table_name(table), column_name(field));
    let mut statement = connection.prepare_cached(&format!(
        "SELECT {column}, NOT deleted FROM {table} WHERE hex(id) = hex(?)"
    ))?;
    let read =
        |found: &Row| Ok((text(found.get_ref(0)?).unwrap_or_default().into_owned(), found.get(1)?));
    Ok(statement.query_row([record.to_bytes()], read).optional()?)
}

pub(crate) fn find_row(
    connection: &Connection,
    table: TableId,
    record: RecordId,
) -> Result<Option<RowId>> {
    let sql =
        format!("SELECT row FROM {} WHERE hex(id) = hex(?) AND NOT deleted", table_name(table));
    connection.prepare_cached(&sql)?.query([record.to_bytes()])?.next()?.map(row_of).transpose()
}

pub(crate) fn last_row(connection: &Connection, table: TableId) -> Result<u32> {
    let sql = format!("SELECT ifnull(max(row), 0) FROM {}", table_name(table));
    Ok(connection.query_row_and_then(&sql, [], row_of)?.0)
}

pub(crate) enum ImagePart {
    Original,
    Preview,
}

pub(crate) fn read_image(
    connection: &Connection,
    image: ImageId,
    part: ImagePart,
) -> Result<Vec<u8>> {
    let sql = match part {
        ImagePart::Original => "SELECT original FROM _kartei_images WHERE id = ?",
        ImagePart::Preview => "SELECT preview FROM _kartei_images WHERE id = ?",
    };
    let found =
        connection.prepare_cached(sql)?.query_row([image.to_string()], |found| found.get(0));
    found.optional()?.ok_or(Error::deleted(ItemKind::Image))
}

/// Visits one field's cell in each record that has not been deleted. Blanks are empty.
pub(crate) fn scan_existing_cells(
    connection: &Connection,
    table: TableId,
    field: FieldId,
    mut visit: impl FnMut(RowId, RecordId, &str) -> Result<()>,
) -> Result<()> {
    scan_all_cells(connection, table, field, |row, record, is_live, cell| {
        if is_live { visit(row, record, cell) } else { Ok(()) }
    })
}

/// Like [`scan_existing_cells`], with the deleted records too. `visit` is told whether each is live.
pub(crate) fn scan_all_cells(
    connection: &Connection,
    table: TableId,
    field: FieldId,
    mut visit: impl FnMut(RowId, RecordId, bool, &str) -> Result<()>,
) -> Result<()> {
    let (table, column) = (table_name(table), column_name(field));
    let mut statement =
        connection.prepare(&format!("SELECT row, id, NOT deleted, {column} FROM {table}"))?;
    let mut found = statement.query([])?;
    while let Some(found) = found.next()? {
        let cell = text(found.get_ref(3)?).unwrap_or_default();
        visit(row_of(found)?, id_in(found, 1)?, found.get(2)?, &cell)?;
    }
    Ok(())
}

/// A bit for each row. Rows count from 1 without gaps, so this needs no scan.
pub(crate) fn existing_rows(connection: &Connection, table: TableId) -> Result<FixedBitSet> {
    let mut live = FixedBitSet::with_capacity(last_row(connection, table)? as usize + 1);
    live.insert_range(1..);
    let mut statement = connection
        .prepare_cached(&format!("SELECT row FROM {} WHERE deleted", table_name(table)))?;
    for row in statement.query_and_then([], row_of)? {
        live.remove(row?.index());
    }
    Ok(live)
}

/// One field's cells in consecutive rows. Blanks are empty, as in a row that the table lacks.
#[derive(Clone)]
pub(crate) struct Cells {
    bytes: Vec<u8>,
    bounds: Vec<usize>,
}

impl Cells {
    pub(crate) fn each(&self) -> Vec<&[u8]> {
        self.bounds.windows(2).map(|bounds| &self.bytes[bounds[0]..bounds[1]]).collect()
    }

    fn pad_to(&mut self, count: usize) {
        self.bounds.resize(count + 1, self.bytes.len());
    }
}

pub(crate) fn read_cells(
    connection: &Connection,
    table: TableId,
    fields: &[FieldId],
    rows: Range<usize>,
) -> Result<Vec<Cells>> {
    let columns = extra_column_list(fields.iter().copied());
    let mut statement = connection.prepare_cached(&format!(
        "SELECT row{columns} FROM {} WHERE row >= ? AND row < ?",
        table_name(table)
    ))?;
    let mut found = statement.query([rows.start as i64, rows.end as i64])?;
    let mut columns = vec![Cells { bytes: Vec::new(), bounds: vec![0] }; fields.len()];
    while let Some(found) = found.next()? {
        let place = row_of(found)?
            .index()
            .checked_sub(rows.start)
            .filter(|&place| place < rows.len())
            .ok_or_else(|| Error::damaged("its rows are out of order"))?;
        for (index, cells) in columns.iter_mut().enumerate() {
            cells.pad_to(place);
            cells.bytes.extend_from_slice(found.get_ref(index + 1)?.as_bytes().unwrap_or_default());
            cells.bounds.push(cells.bytes.len());
        }
    }
    columns.iter_mut().for_each(|cells| cells.pad_to(rows.len()));
    Ok(columns)
}

fn id_in(found: &Row, column: usize) -> Result<RecordId> {
    Ok(RecordId::from_bits(u128::from_be_bytes(found.get(column)?)))
}

pub(super) fn row_of(found: &Row) -> Result<RowId> {
    let number: i64 = found.get(0)?;
    let row = u32::try_from(number).ok().filter(|&row| row <= MAX_ROW);
    row.map(RowId).ok_or_else(|| Error::damaged(format!("row number {number} is out of range")))
}

/// A `TEXT` column holds no numbers, but another tool may have put bytes there.
pub(super) fn text(value: ValueRef<'_>) -> Option<Cow<'_, str>> {
    match value {
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => {
            Some(str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from))
        }
        _ => None,
    }
}
