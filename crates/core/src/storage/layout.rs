//! How a table lies in SQL. Its names there are made from ids, so renaming never touches it.

use sea_orm::sea_query::{self, ColumnDef, SqliteQueryBuilder};

use crate::{Field, FieldId, FieldType, Table, TableId};

pub(crate) const RECORDS_PREFIX: &str = "_kartei_records_";

pub(crate) fn table_name(table: TableId) -> String {
    format!("{RECORDS_PREFIX}{table}")
}

pub(crate) fn column_name(field: FieldId) -> String {
    format!("f_{field}")
}

/// `, f_1, f_2`: to follow a column of Kartei's own in a list.
pub(crate) fn more_columns(fields: impl IntoIterator<Item = FieldId>) -> String {
    fields.into_iter().map(|field| format!(", {}", column_name(field))).collect()
}

/// A deleted record keeps its row, so that its number is not reused and it can come back in place.
pub(crate) fn create_table(table: TableId) -> String {
    sea_query::Table::create()
        .table(table_name(table))
        .col(ColumnDef::new("row").integer().not_null().primary_key())
        .col(ColumnDef::new("id").blob().not_null())
        .col(ColumnDef::new("deleted").integer().not_null().default(0))
        .to_string(SqliteQueryBuilder)
}

pub(crate) fn add_column(table: TableId, field: FieldId) -> String {
    sea_query::Table::alter()
        .table(table_name(table))
        .add_column(ColumnDef::new(column_name(field)).text())
        .to_string(SqliteQueryBuilder)
}

pub(crate) fn drop_table(table: TableId) -> String {
    sea_query::Table::drop().table(table_name(table)).if_exists().to_string(SqliteQueryBuilder)
}

/// The SQL view that shows a table to other tools under the user's own names.
pub(crate) fn create_view(table: &Table) -> String {
    let columns: Vec<_> = table
        .fields
        .iter()
        .map(|field| format!("{} AS {}", typed(field), quote(&field.name)))
        .collect();
    let (view, records) = (view_name(table), table_name(table.id));
    format!("CREATE VIEW {view} AS SELECT {} FROM {records} WHERE NOT deleted", columns.join(", "))
}

pub(crate) fn drop_view(table: &Table) -> String {
    format!("DROP VIEW IF EXISTS {}", view_name(table))
}

/// Plainly written integers become SQL integers. Decimals stay text, since SQL has only floats.
fn typed(field: &Field) -> String {
    let column = column_name(field.id);
    match field.format.kind {
        FieldType::Integer => format!(
            "iif(CAST(CAST({column} AS INTEGER) AS TEXT) = {column}, CAST({column} AS INTEGER), {column})"
        ),
        _ => column,
    }
}

fn view_name(table: &Table) -> String {
    let lowercase = table.name.to_ascii_lowercase();
    let is_reserved = ["sqlite_", "_kartei_"].iter().any(|prefix| lowercase.starts_with(prefix));
    // Names are trimmed, so no other table has the one with a space before it.
    quote(&if is_reserved { format!(" {}", table.name) } else { table.name.clone() })
}

fn quote(identifier: &str) -> String {
    format!("\"{}\"", identifier.replace('"', "\"\"").replace('\0', "\u{fffd}"))
}
