//! Plain SQL for sea-orm's connection, for queries that its entities cannot express.

use sea_orm::{DbBackend, Statement, Value};

/// Builds a statement, binding `values` to the `?` placeholders in `sql`.
pub(crate) fn statement(sql: &str, values: impl IntoIterator<Item = Value>) -> Statement {
    Statement::from_sql_and_values(DbBackend::Sqlite, sql, values)
}
