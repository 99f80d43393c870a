//! The SQL that changes records.
//!
//! A list of rows or cells is passed as one JSON parameter, so a whole batch is one statement. In
//! the SQL, `value ->> 0` is the first element of a list item.

use sea_orm::{ConnectionTrait, DatabaseTransaction, Statement};
use serde_json::to_string as to_json;

use crate::error::{Error, Result};
use crate::history::{CellChange, Rows};
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::storage::layout::{column_name, extra_column_list, table_name};
use crate::storage::statement;

/// Describes a copy of records from one table to another, or within one table.
#[derive(Clone)]
pub(crate) struct RecordCopy {
    pub(crate) source: TableId,
    pub(crate) target: TableId,
    /// Each column of `source` with its column in `target`.
    pub(crate) columns: Vec<(FieldId, FieldId)>,
    /// Whether the copies keep the originals' ids, as when importing from a staging table.
    /// Otherwise they get random ids.
    pub(crate) keeps_ids: bool,
}

pub(super) fn write_cells(
    table: TableId,
    field: FieldId,
    cells: &[CellChange],
) -> Result<Statement> {
    let table = table_name(table);
    let column = column_name(field);
    let sql = format!(
        "UPDATE {table} SET {column} = cell.value ->> 1 FROM json_each(?) AS cell WHERE row = cell.value ->> 0"
    );
    let new_cells: Vec<_> = cells.iter().map(|cell| (cell.row, &cell.after)).collect();
    Ok(statement(&sql, [to_json(&new_cells)?.into()]))
}

/// Restores the records if `exist` is true, and deletes them otherwise.
pub(super) fn set_existence(table: TableId, rows: &Rows, exist: bool) -> Result<Statement> {
    let sql = format!(
        "UPDATE {} SET deleted = ?1 FROM json_each(?2) AS run \
         WHERE row BETWEEN run.value ->> 0 AND run.value ->> 1 AND deleted != ?1",
        table_name(table)
    );
    let is_deleted = !exist;
    Ok(statement(&sql, [is_deleted.into(), to_json(rows)?.into()]))
}

pub(super) fn insert_blank(table: TableId, records: &[(RowId, RecordId)]) -> Result<Statement> {
    let sql = format!(
        "INSERT INTO {} (row, id) SELECT value ->> 0, unhex(value ->> 1) FROM json_each(?)",
        table_name(table)
    );
    Ok(statement(&sql, [to_json(records)?.into()]))
}

/// Builds an `INSERT` for complete records, each with one cell per field in `fields`. Empty cells
/// are stored as `NULL`.
pub(super) fn insert_filled(
    table: TableId,
    fields: &[FieldId],
    records: &[(RowId, RecordId, Vec<String>)],
) -> Result<Statement> {
    let table = table_name(table);
    let columns = extra_column_list(fields.iter().copied());
    let cells: String =
        (0..fields.len()).map(|index| format!(", nullif(value ->> '$[2][{index}]', '')")).collect();
    let sql = format!(
        "INSERT INTO {table} (row, id{columns}) SELECT value ->> 0, unhex(value ->> 1){cells} FROM jsonb_each(?)"
    );
    Ok(statement(&sql, [to_json(records)?.into()]))
}

/// Copies the records in `rows`, in that order, and returns the rows of the copies.
pub(super) async fn copy(
    transaction: &DatabaseTransaction,
    copy: &RecordCopy,
    rows: &Rows,
) -> Result<Rows> {
    let source = table_name(copy.source);
    let target = table_name(copy.target);
    let source_columns = extra_column_list(copy.columns.iter().map(|&(source, _)| source));
    let target_columns = extra_column_list(copy.columns.iter().map(|&(_, target)| target));
    let id = if copy.keeps_ids { "original.id" } else { "randomblob(16)" };
    let sql = format!(
        "INSERT INTO {target} (id{target_columns}) SELECT {id}{source_columns} \
         FROM json_each(?) AS run CROSS JOIN {source} AS original \
         WHERE row BETWEEN run.value ->> 0 AND run.value ->> 1 ORDER BY run.rowid, row"
    );

    let first_copy = last_row(transaction, copy.target).await? + 1;
    transaction.execute_raw(statement(&sql, [to_json(rows)?.into()])).await?;
    let last_copy = last_row(transaction, copy.target).await?;
    Ok((first_copy..=last_copy).map(RowId).collect())
}

async fn last_row(transaction: &DatabaseTransaction, table: TableId) -> Result<u32> {
    let sql = format!("SELECT ifnull(max(row), 0) FROM {}", table_name(table));
    let answer = transaction.query_one_raw(statement(&sql, [])).await?;
    let answer = answer.ok_or_else(|| Error::damaged("a query gave no answer"))?;
    Ok(answer.try_get_by_index(0)?)
}
