//! Reading records by their ids, as sync and live tables name them.

use rusqlite::{CachedStatement, Connection};

use super::layout::{extra_column_list, id_index_name, table_name};
use super::scan::{row_of, text};
use crate::error::Result;
use crate::id::{FieldId, RecordId, TableId};
use crate::schema::Record;

/// Quick in a table whose ids are indexed.
pub(crate) struct RecordsById<'a> {
    statement: CachedStatement<'a>,
    width: usize,
}

impl<'a> RecordsById<'a> {
    pub(crate) fn new(
        connection: &'a Connection,
        table: TableId,
        fields: &[FieldId],
    ) -> Result<Self> {
        let sql = format!(
            "SELECT row, deleted{} FROM {} WHERE hex(id) = hex(?)",
            extra_column_list(fields.iter().copied()),
            table_name(table)
        );
        Ok(Self { statement: connection.prepare_cached(&sql)?, width: fields.len() })
    }

    pub(crate) fn read(&mut self, id: RecordId) -> Result<Option<Record>> {
        let mut found = self.statement.query([id.to_bytes()])?;
        let Some(found) = found.next()? else { return Ok(None) };
        let cells =
            (0..self.width).map(|index| Ok(text(found.get_ref(index + 2)?).map(String::from)));
        Ok(Some(Record {
            row: row_of(found)?,
            id,
            is_deleted: found.get(1)?,
            cells: cells.collect::<Result<_>>()?,
        }))
    }
}

/// Without the index, finding a record by its id reads the whole table.
pub(crate) fn has_id_index(connection: &Connection, table: TableId) -> Result<bool> {
    let mut statement = connection.prepare_cached("SELECT 1 FROM pragma_index_info(?)")?;
    Ok(statement.exists([id_index_name(table)])?)
}

/// The fields that a table has columns for, deleted ones among them.
pub(crate) fn column_ids(connection: &Connection, table: TableId) -> Result<Vec<FieldId>> {
    let mut statement = connection
        .prepare_cached("SELECT substr(name, 3) FROM pragma_table_info(?) WHERE name GLOB 'f_*'")?;
    statement
        .query_and_then([table_name(table)], |column| column.get::<_, String>(0)?.parse())?
        .collect()
}
