//! The SQL that creates a table's records and its view.
//!
//! The SQL names of tables and columns are made from ids, so renaming never touches them. Only the view
//! has the user's own names.

use sea_orm::sea_query::{self, ColumnDef, SqliteQueryBuilder};

use crate::id::{FieldId, TableId};
use crate::schema::{Field, Table};
use crate::value::SqlType;

pub(crate) const RECORDS_PREFIX: &str = "_kartei_records_";

pub(crate) fn table_name(table: TableId) -> String {
    format!("{RECORDS_PREFIX}{table}")
}

pub(crate) fn column_name(field: FieldId) -> String {
    format!("f_{field}")
}

/// The fields' columns as `, f_1, f_2`, to follow another column in a list.
pub(crate) fn extra_column_list(fields: impl IntoIterator<Item = FieldId>) -> String {
    fields.into_iter().map(|field| format!(", {}", column_name(field))).collect()
}

/// Creates the SQL table for the records, as yet without a column for any field. A deleted record keeps
/// its row, so that its number is not reused and the record can come back in place.
pub(crate) fn create_table(table: TableId) -> String {
    let create = sea_query::Table::create()
        .table(table_name(table))
        .if_not_exists()
        .col(ColumnDef::new("row").integer().not_null().primary_key())
        .col(ColumnDef::new("id").blob().not_null())
        .col(ColumnDef::new("deleted").integer().not_null().default(0))
        .to_string(SqliteQueryBuilder);
    format!(
        "{create}; CREATE INDEX IF NOT EXISTS _kartei_deleted_{table} ON {} (row) WHERE deleted",
        table_name(table)
    )
}

pub(crate) fn add_column(table: TableId, field: FieldId) -> String {
    sea_query::Table::alter()
        .table(table_name(table))
        .add_column(ColumnDef::new(column_name(field)).text())
        .to_string(SqliteQueryBuilder)
}

/// Indexes the records by their ids, as a table needs that links lead to. The index is on the ids' hex
/// digits so that SQL views can use it too: SQLite before 3.41, which other tools still have, cannot turn
/// digits into bytes.
pub(crate) fn index_ids(table: TableId) -> String {
    format!(
        "CREATE INDEX IF NOT EXISTS {} ON {} (hex(id))",
        id_index_name(table),
        table_name(table)
    )
}

pub(crate) fn id_index_name(table: TableId) -> String {
    format!("_kartei_ids_{table}")
}

pub(crate) fn drop_table(table: TableId) -> String {
    sea_query::Table::drop().table(table_name(table)).if_exists().to_string(SqliteQueryBuilder)
}

/// The SQL view that shows a table to other tools under the user's own names.
pub(crate) fn create_view(table: &Table) -> String {
    let columns: Vec<_> = table
        .fields
        .iter()
        .map(|field| format!("{} AS {}", view_column(field), quote(&field.name)))
        .collect();
    let view = view_name(table);
    let records = table_name(table.id);
    format!(
        "CREATE VIEW {view} AS SELECT {} FROM {records} AS this WHERE NOT deleted",
        columns.join(", ")
    )
}

pub(crate) fn drop_view(table: &Table) -> String {
    format!("DROP VIEW IF EXISTS {}", view_name(table))
}

/// The SQL expression for a field in its table's view. A link shows the key of its record.
fn view_column(field: &Field) -> String {
    let column = format!("this.{}", column_name(field.id));
    if let Some(link) = field.link() {
        let key = column_name(link.key);
        let records = table_name(link.table);
        // A link's cell ends with the 32 hex digits of its record's id.
        let is_linked_record = format!("hex(id) = upper(substr({column}, -32)) AND NOT deleted");
        return format!("ifnull((SELECT {key} FROM {records} WHERE {is_linked_record}), {column})");
    }
    match field.kind().sql_type() {
        SqlType::Text => column,
        SqlType::Integer => {
            let integer = format!("CAST({column} AS INTEGER)");
            format!("iif(CAST({integer} AS TEXT) = {column}, {integer}, {column})")
        }
    }
}

/// The quoted name of a table's view.
fn view_name(table: &Table) -> String {
    let lowercase = table.name.to_ascii_lowercase();
    let is_reserved = ["sqlite_", "_kartei_"].iter().any(|prefix| lowercase.starts_with(prefix));
    if is_reserved {
        // Names are trimmed, so no other table can have this name with a space before it.
        quote(&format!(" {}", table.name))
    } else {
        quote(&table.name)
    }
}

/// Makes any text an SQL identifier. SQL cannot hold a NUL, so that is replaced.
pub(crate) fn quote(identifier: &str) -> String {
    format!("\"{}\"", identifier.replace('"', "\"\"").replace('\0', "\u{fffd}"))
}
