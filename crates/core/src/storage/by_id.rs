//! Reading records by id, which is how links, sync and live tables refer to them.
//!
//! These lookups are fast only if the table has an id index. The index is on `hex(id)`, so the
//! statements compare that expression.

use rusqlite::{CachedStatement, Connection};

use super::layout::{column_name, extra_column_list, id_index_name, table_name};
use super::records::{cell_at, cells_from, row_at};
use crate::error::Result;
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::schema::Record;

/// A prepared statement for reading many records of one table.
pub(crate) struct RecordsById<'a> {
    statement: CachedStatement<'a>,
    field_count: usize,
}

impl<'a> RecordsById<'a> {
    /// The records will have the cells of `fields`, in that order.
    pub(crate) fn new(
        connection: &'a Connection,
        table: TableId,
        fields: &[FieldId],
    ) -> Result<Self> {
        let columns = extra_column_list(fields.iter().copied());
        let table = table_name(table);
        let sql = format!("SELECT row, deleted{columns} FROM {table} WHERE hex(id) = hex(?)");
        Ok(Self { statement: connection.prepare_cached(&sql)?, field_count: fields.len() })
    }

    /// Reads one record, even if it is deleted. Returns `None` if the table has never had it.
    pub(crate) fn read(&mut self, id: RecordId) -> Result<Option<Record>> {
        let mut results = self.statement.query([id.to_bytes()])?;
        let Some(result) = results.next()? else { return Ok(None) };
        Ok(Some(Record {
            row: row_at(result, 0)?,
            id,
            is_deleted: result.get(1)?,
            cells: cells_from(result, 2, self.field_count)?,
        }))
    }
}

/// Returns one cell of a record, and whether the record exists (`true`) or is deleted (`false`).
pub(crate) fn read_cell_by_id(
    connection: &Connection,
    table: TableId,
    field: FieldId,
    record: RecordId,
) -> Result<Option<(String, bool)>> {
    let table = table_name(table);
    let column = column_name(field);
    let sql = format!("SELECT {column}, NOT deleted FROM {table} WHERE hex(id) = hex(?)");
    let mut statement = connection.prepare_cached(&sql)?;

    let mut results = statement.query([record.to_bytes()])?;
    let Some(result) = results.next()? else { return Ok(None) };
    let cell = cell_at(result, 0)?.unwrap_or_default().into_owned();
    let exists = result.get(1)?;
    Ok(Some((cell, exists)))
}

/// Returns the row of a record, or `None` if the record is deleted or unknown.
pub(crate) fn find_row(
    connection: &Connection,
    table: TableId,
    record: RecordId,
) -> Result<Option<RowId>> {
    let table = table_name(table);
    let sql = format!("SELECT row FROM {table} WHERE hex(id) = hex(?) AND NOT deleted");
    let mut statement = connection.prepare_cached(&sql)?;

    let mut results = statement.query([record.to_bytes()])?;
    let Some(result) = results.next()? else { return Ok(None) };
    Ok(Some(row_at(result, 0)?))
}

/// Whether the table has an id index. Without one, finding a record by id reads the whole table.
pub(crate) fn has_id_index(connection: &Connection, table: TableId) -> Result<bool> {
    let mut statement = connection.prepare_cached("SELECT 1 FROM pragma_index_info(?)")?;
    Ok(statement.exists([id_index_name(table)])?)
}
