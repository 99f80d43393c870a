//! The SQL that creates a table's storage and its SQL view.
//!
//! The SQL names of tables and columns are built from ids, so a rename never changes them. Only the
//! view uses the user's names.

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

/// Creates the SQL table for the records, without any field columns. A deleted record keeps its
/// row, so that its number is not reused and the record can be restored in place.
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

/// Creates the id index, which the target table of a link needs. The index is on `hex(id)` so that
/// SQL views can use it too. Other tools may have an SQLite before 3.41, which has no `unhex`.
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
            // Cast only if that round-trips, so that text such as `007` or `n/a` stays as it is.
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
        // SQLite and Kartei reserve these prefixes, so prepend a space. Table names are trimmed, so
        // the result cannot clash with another table.
        quote(&format!(" {}", table.name))
    } else {
        quote(&table.name)
    }
}

/// Quotes any text as an SQL identifier. NUL characters are replaced, since SQL cannot contain
/// them.
pub(crate) fn quote(identifier: &str) -> String {
    format!("\"{}\"", identifier.replace('"', "\"\"").replace('\0', "\u{fffd}"))
}
