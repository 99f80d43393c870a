//! The SQL columns of a table's fields.
//!
//! A deleted field keeps its column, so that undo and sync can restore the field. But SQLite allows
//! only 2,000 columns. When a table runs out, the columns of its deleted fields are *retired*:
//! their cells move to `_kartei_retired_cells`, and move back if the field is restored.

use std::collections::HashSet;

use sea_orm::{ConnectionTrait, Value};

use super::layout::{self, column_name, extra_column_list, table_name};
use super::statement;
use crate::error::{Error, Result};
use crate::id::{FieldId, TableId};

/// SQLite's limit, less the columns `row`, `id` and `deleted`.
const MAX_COLUMNS: usize = 1_997;
const SCRATCH_TABLE: &str = "_kartei_scratch";
/// Takes the name of an SQL table, and selects the field id from each column name of the form
/// `f_ID`.
const SELECT_FIELD_IDS: &str =
    "SELECT substr(name, 3) FROM pragma_table_info(?) WHERE name GLOB 'f_*'";

/// Ensures that the SQL table exists and has a column for each of `fields`.
pub(crate) async fn provide(
    connection: &impl ConnectionTrait,
    table: TableId,
    fields: &HashSet<FieldId>,
) -> Result<()> {
    if fields.len() > MAX_COLUMNS {
        return Err(Error::TooManyFields);
    }
    connection.execute_unprepared(&layout::create_table(table)).await?;

    let existing = list(connection, table).await?;
    let mut missing: Vec<_> = fields.difference(&existing).copied().collect();
    missing.sort_unstable();

    if existing.len() + missing.len() > MAX_COLUMNS {
        for &unused in existing.difference(fields) {
            retire_cells(connection, table, unused).await?;
        }
        let kept: Vec<_> = existing.intersection(fields).copied().collect();
        rebuild(connection, table, &kept).await?;
    }

    for field in missing {
        connection.execute_unprepared(&layout::add_column(table, field)).await?;
        restore_cells(connection, table, field).await?;
    }
    Ok(())
}

/// Returns the fields that a table has columns for, including deleted fields. The list is empty for
/// a table that this file has never had.
pub(crate) fn column_ids(
    connection: &rusqlite::Connection,
    table: TableId,
) -> Result<Vec<FieldId>> {
    let mut statement = connection.prepare_cached(SELECT_FIELD_IDS)?;
    let ids = statement.query_map([table_name(table)], |row| row.get::<_, String>(0))?;
    ids.map(|id| id?.parse()).collect()
}

/// Like [`column_ids`], but on the write connection.
pub(super) async fn list(
    connection: &impl ConnectionTrait,
    table: TableId,
) -> Result<HashSet<FieldId>> {
    let select = statement(SELECT_FIELD_IDS, [table_name(table).into()]);
    let rows = connection.query_all_raw(select).await?;
    rows.iter().map(|row| row.try_get_by_index::<String>(0)?.parse()).collect()
}

/// Whether a deleted field has cells in `_kartei_retired_cells`.
pub(crate) fn has_retired_cells(
    connection: &rusqlite::Connection,
    table: TableId,
    field: FieldId,
) -> Result<bool> {
    let mut statement = connection.prepare_cached(
        "SELECT 1 FROM _kartei_retired_cells WHERE table_id = ? AND field_id = ?",
    )?;
    Ok(statement.exists([table.to_string(), field.to_string()])?)
}

/// Copies the cells of a field's column to `_kartei_retired_cells`.
async fn retire_cells(
    connection: &impl ConnectionTrait,
    table: TableId,
    field: FieldId,
) -> Result<()> {
    let records = table_name(table);
    let column = column_name(field);
    let sql = format!(
        "INSERT INTO _kartei_retired_cells \
         SELECT ?, ?, row, {column} FROM {records} WHERE {column} NOT NULL"
    );
    connection.execute_raw(statement(&sql, id_parameters(table, field))).await?;
    Ok(())
}

/// Moves the retired cells of a field, if it has any, back into its new column.
async fn restore_cells(
    connection: &impl ConnectionTrait,
    table: TableId,
    field: FieldId,
) -> Result<()> {
    let records = table_name(table);
    let column = column_name(field);
    let retired = "FROM _kartei_retired_cells WHERE table_id = ?1 AND field_id = ?2";
    let fill = format!(
        "UPDATE {records} SET {column} = (SELECT cell {retired} AND row = {records}.row) \
         WHERE row IN (SELECT row {retired})"
    );
    let delete = format!("DELETE {retired}");
    connection.execute_raw(statement(&fill, id_parameters(table, field))).await?;
    connection.execute_raw(statement(&delete, id_parameters(table, field))).await?;
    Ok(())
}

/// Recreates the table with only the columns of `kept`, by copying its records out and back in.
///
/// Dropping the other columns one by one would rewrite the table each time. Renaming a new table
/// into place does not work either: SQLite refuses that while SQL views refer to the dropped table.
async fn rebuild(
    connection: &impl ConnectionTrait,
    table: TableId,
    kept: &[FieldId],
) -> Result<()> {
    let records = table_name(table);
    let columns = format!("row, id, deleted{}", extra_column_list(kept.iter().copied()));
    let mut statements = vec![
        format!("CREATE TABLE {SCRATCH_TABLE} AS SELECT {columns} FROM {records}"),
        layout::drop_table(table),
        layout::create_table(table),
    ];
    statements.extend(kept.iter().map(|&field| layout::add_column(table, field)));
    statements.extend([
        format!("INSERT INTO {records} ({columns}) SELECT {columns} FROM {SCRATCH_TABLE}"),
        format!("DROP TABLE {SCRATCH_TABLE}"),
        layout::index_ids(table),
    ]);
    connection.execute_unprepared(&statements.join(";")).await?;
    Ok(())
}

fn id_parameters(table: TableId, field: FieldId) -> [Value; 2] {
    [table.to_string().into(), field.to_string().into()]
}
