//! The SQL that changes records. Lists travel as one JSON parameter, so a change of any size is
//! one statement.

use sea_orm::{ConnectionTrait, DatabaseTransaction, DbBackend, Statement, Value};
use serde::de::DeserializeOwned;
use serde_json::to_string as json;

use super::change::{CellChange, Rows};
use crate::id::RecordIds;
use crate::storage::layout::{column_name, more_columns, table_name};
use crate::{Error, FieldId, Result, RowId, TableId};

const LISTED_AND_LIVE: &str = "row IN (SELECT value FROM json_each(?)) AND NOT deleted";

pub(super) async fn live_rows(
    transaction: &DatabaseTransaction,
    table: TableId,
    rows: &[RowId],
) -> Result<Rows> {
    let sql =
        format!("SELECT json_group_array(row) FROM {} WHERE {LISTED_AND_LIVE}", table_name(table));
    Ok(query_json::<Vec<RowId>>(transaction, sql, [json(rows)?.into()])
        .await?
        .into_iter()
        .collect())
}

pub(super) async fn read_cells(
    transaction: &DatabaseTransaction,
    table: TableId,
    field: FieldId,
    rows: &[RowId],
) -> Result<Vec<(RowId, Option<String>)>> {
    let (table, column) = (table_name(table), column_name(field));
    let sql = format!(
        "SELECT json_group_array(json_array(row, CAST({column} AS TEXT))) FROM {table} WHERE {LISTED_AND_LIVE}"
    );
    query_json(transaction, sql, [json(rows)?.into()]).await
}

pub(super) async fn write_cells(
    transaction: &DatabaseTransaction,
    table: TableId,
    field: FieldId,
    cells: &[CellChange],
) -> Result<()> {
    let (table, column) = (table_name(table), column_name(field));
    let sql = format!(
        "UPDATE {table} SET {column} = cell.value ->> 2 FROM json_each(?) AS cell WHERE row = cell.value ->> 0"
    );
    execute(transaction, sql, [json(cells)?.into()]).await
}

pub(super) async fn set_live(
    transaction: &DatabaseTransaction,
    table: TableId,
    rows: &Rows,
    live: bool,
) -> Result<()> {
    let within_runs =
        "FROM json_each(?2) AS run WHERE row BETWEEN run.value ->> 0 AND run.value ->> 1";
    let sql =
        format!("UPDATE {} SET deleted = ?1 {within_runs} AND deleted != ?1", table_name(table));
    execute(transaction, sql, [(!live).into(), json(rows)?.into()]).await
}

pub(super) async fn insert_blank(
    transaction: &DatabaseTransaction,
    table: TableId,
) -> Result<RowId> {
    let sql = format!("INSERT INTO {} (id) VALUES (?) RETURNING json(row)", table_name(table));
    query_json(transaction, sql, [RecordIds::new().next().to_vec().into()]).await
}

/// Copies all records of `source`; each pair of `columns` is a column there and its column in `target`.
pub(super) async fn copy(
    transaction: &DatabaseTransaction,
    source: TableId,
    target: TableId,
    columns: &[(FieldId, FieldId)],
) -> Result<Rows> {
    let (from, into) = (
        more_columns(columns.iter().map(|pair| pair.0)),
        more_columns(columns.iter().map(|pair| pair.1)),
    );
    let before = last_row(transaction, target).await?;
    let sql = format!(
        "INSERT INTO {} (id{into}) SELECT id{from} FROM {} ORDER BY row",
        table_name(target),
        table_name(source)
    );
    execute(transaction, sql, []).await?;
    Ok((before + 1..=last_row(transaction, target).await?).map(RowId).collect())
}

async fn last_row(transaction: &DatabaseTransaction, table: TableId) -> Result<u32> {
    query_json(
        transaction,
        format!("SELECT json(ifnull(max(row), 0)) FROM {}", table_name(table)),
        [],
    )
    .await
}

async fn execute(
    transaction: &DatabaseTransaction,
    sql: String,
    values: impl IntoIterator<Item = Value>,
) -> Result<()> {
    let statement = Statement::from_sql_and_values(DbBackend::Sqlite, sql, values);
    transaction.execute_raw(statement).await?;
    Ok(())
}

async fn query_json<T: DeserializeOwned>(
    transaction: &DatabaseTransaction,
    sql: String,
    values: impl IntoIterator<Item = Value>,
) -> Result<T> {
    let statement = Statement::from_sql_and_values(DbBackend::Sqlite, sql, values);
    let found = transaction
        .query_one_raw(statement)
        .await?
        .ok_or_else(|| Error::damaged("a query gave no answer"))?;
    Ok(serde_json::from_str(&found.try_get_by_index::<String>(0)?)?)
}
