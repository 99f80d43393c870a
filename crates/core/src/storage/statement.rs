//! Plain SQL for sea-orm's connection, where its entities will not do.

use sea_orm::{DbBackend, Statement, Value};

/// `values` are bound to the `?` in `sql`.
pub(crate) fn statement(sql: &str, values: impl IntoIterator<Item = Value>) -> Statement {
    Statement::from_sql_and_values(DbBackend::Sqlite, sql, values)
}
