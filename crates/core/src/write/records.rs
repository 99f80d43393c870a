//! The SQL that changes records. Lists travel as one JSON parameter, so each stride is one statement.

use sea_orm::{ConnectionTrait, DatabaseTransaction, DbBackend, Statement, Value};
use serde_json::to_string as json;

use super::change::CellChange;
use super::progress::{Pace, STRIDE};
use crate::storage::layout::{column_name, more_columns, table_name};
use crate::write::Rows;
use crate::{Error, FieldId, RecordId, Result, RowId, TableId};

pub(super) async fn write_cells(
    transaction: &DatabaseTransaction,
    table: TableId,
    field: FieldId,
    cells: &[CellChange],
    pace: &mut Pace,
) -> Result<()> {
    let (table, column) = (table_name(table), column_name(field));
    let sql = format!(
        "UPDATE {table} SET {column} = cell.value ->> 2 FROM json_each(?) AS cell WHERE row = cell.value ->> 0"
    );
    for cells in cells.chunks(STRIDE) {
        pace.advance(cells.len())?;
        execute(transaction, &sql, [json(cells)?.into()]).await?;
    }
    Ok(())
}

pub(super) async fn set_live(
    transaction: &DatabaseTransaction,
    table: TableId,
    rows: &Rows,
    live: bool,
    pace: &mut Pace,
) -> Result<()> {
    let within_runs =
        "FROM json_each(?2) AS run WHERE row BETWEEN run.value ->> 0 AND run.value ->> 1";
    let sql =
        format!("UPDATE {} SET deleted = ?1 {within_runs} AND deleted != ?1", table_name(table));
    for rows in rows.chunks(STRIDE) {
        pace.advance(rows.len())?;
        execute(transaction, &sql, [(!live).into(), json(&rows)?.into()]).await?;
    }
    Ok(())
}

pub(super) async fn insert(
    transaction: &DatabaseTransaction,
    table: TableId,
    records: &[(RowId, RecordId)],
) -> Result<Rows> {
    let sql = format!(
        "INSERT INTO {} (row, id) SELECT value ->> 0, unhex(value ->> 1) FROM json_each(?)",
        table_name(table)
    );
    execute(transaction, &sql, [json(records)?.into()]).await?;
    Ok(records.iter().map(|&(row, _)| row).collect())
}

pub(super) fn loading(
    table: TableId,
    fields: &[FieldId],
    records: &[(RowId, RecordId, Vec<String>)],
) -> Result<Statement> {
    let cells = String::from_iter(
        (0..fields.len()).map(|place| format!(", nullif(value ->> '$[2][{place}]', '')")),
    );
    let (table, columns) = (table_name(table), more_columns(fields.iter().copied()));
    let sql = format!(
        "INSERT INTO {table} (row, id{columns}) SELECT value ->> 0, unhex(value ->> 1){cells} FROM jsonb_each(?)"
    );
    Ok(Statement::from_sql_and_values(DbBackend::Sqlite, sql, [json(records)?.into()]))
}

/// Records that are to be added to `target` as copies.
pub(super) struct Copying {
    pub(super) source: TableId,
    pub(super) target: TableId,
    /// Each column of `source` with its column in `target`.
    pub(super) columns: Vec<(FieldId, FieldId)>,
    /// In the order that the copies get.
    pub(super) rows: Rows,
    /// Whether the copies take the originals' ids, as those of a staged import do.
    pub(super) keeps_ids: bool,
}

pub(super) async fn copy(
    transaction: &DatabaseTransaction,
    copying: &Copying,
    pace: &mut Pace,
) -> Result<Rows> {
    let Copying { source, target, ref columns, ref rows, keeps_ids } = *copying;
    let id = if keeps_ids { "original.id" } else { "randomblob(16)" };
    let (from, into) = (
        more_columns(columns.iter().map(|pair| pair.0)),
        more_columns(columns.iter().map(|pair| pair.1)),
    );
    let before = last_row(transaction, target).await?;
    let sql = format!(
        "INSERT INTO {} (id{into}) SELECT {id}{from} FROM json_each(?) AS run CROSS JOIN {} AS original \
         WHERE row BETWEEN run.value ->> 0 AND run.value ->> 1 ORDER BY run.rowid, row",
        table_name(target),
        table_name(source)
    );
    for rows in rows.chunks(STRIDE) {
        pace.advance(rows.len())?;
        execute(transaction, &sql, [json(&rows)?.into()]).await?;
    }
    Ok((before + 1..=last_row(transaction, target).await?).map(RowId).collect())
}

async fn last_row(transaction: &DatabaseTransaction, table: TableId) -> Result<u32> {
    let sql = format!("SELECT ifnull(max(row), 0) FROM {}", table_name(table));
    let found = transaction.query_one_raw(Statement::from_string(DbBackend::Sqlite, sql)).await?;
    Ok(found.ok_or_else(|| Error::damaged("a query gave no answer"))?.try_get_by_index(0)?)
}

async fn execute(
    transaction: &DatabaseTransaction,
    sql: &str,
    values: impl IntoIterator<Item = Value>,
) -> Result<()> {
    let statement = Statement::from_sql_and_values(DbBackend::Sqlite, sql, values);
    transaction.execute_raw(statement).await?;
    Ok(())
}
