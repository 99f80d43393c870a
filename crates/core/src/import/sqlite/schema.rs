//! Reads the schema of an SQLite database.

use rusqlite::{Connection, Result};

use crate::import::Warning;
use crate::import::recognise::contents::Sheet;

pub(super) struct TableSchema {
    /// The columns in the order of `SELECT *`.
    pub(super) columns: Vec<Column>,
    /// A warning for each foreign key that cannot become a link.
    pub(super) warnings: Vec<Warning>,
}

pub(super) struct Column {
    pub(super) name: String,
    /// The type as it was written, such as `DECIMAL(10,2)`.
    pub(super) declared_type: String,
    is_primary_key: bool,
    /// The table that this column refers to, and the position of the column there.
    pub(super) foreign_key: Option<(String, usize)>,
}

/// One column of a foreign key.
struct Reference {
    /// The columns of a composite key share this id.
    key_id: i64,
    column: String,
    target_table: String,
    /// `None` means the target table's primary key.
    target_column: Option<String>,
}

/// Lists the tables in creation order. Virtual tables, such as those for full-text search, are
/// marked as hidden and come last.
pub(super) fn tables(connection: &Connection) -> Result<Vec<Sheet>> {
    let mut select = connection.prepare(
        "SELECT list.name, list.type = 'virtual' AS is_virtual
         FROM pragma_table_list AS list
         JOIN sqlite_schema AS definition ON definition.name = list.name
         WHERE list.schema = 'main'
           AND list.type IN ('table', 'virtual')
           AND definition.type = 'table'
           AND list.name NOT GLOB 'sqlite_*'
         ORDER BY is_virtual, definition.rowid",
    )?;
    let sheets = select.query_map([], |row| {
        let name: String = row.get(0)?;
        let is_virtual = row.get(1)?;
        Ok(Sheet::named(&name, is_virtual))
    })?;
    sheets.collect()
}

/// The names of the views.
pub(super) fn views(connection: &Connection) -> Result<Vec<String>> {
    let mut select =
        connection.prepare("SELECT name FROM sqlite_schema WHERE type = 'view' ORDER BY rowid")?;
    let names = select.query_map([], |row| row.get(0))?;
    names.collect()
}

/// Describes a table's columns, with their foreign keys.
pub(super) fn describe(connection: &Connection, table: &str) -> Result<TableSchema> {
    let mut columns = list_columns(connection, table)?;
    let mut warnings = Vec::new();

    let references = list_references(connection, table)?;
    for foreign_key in references.chunk_by(|left, right| left.key_id == right.key_id) {
        // A key with several columns cannot become a link.
        let [reference] = foreign_key else {
            let names = foreign_key.iter().map(|reference| reference.column.clone()).collect();
            warnings.push(Warning::CompositeKey(names));
            continue;
        };
        let Some(target_position) = target_position(connection, reference)? else { continue };
        if let Some(column) = columns.iter_mut().find(|column| column.is_named(&reference.column)) {
            column.foreign_key = Some((reference.target_table.clone(), target_position));
        }
    }
    Ok(TableSchema { columns, warnings })
}

impl Column {
    /// SQL ignores the case of names.
    fn is_named(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

/// The position of the column that `reference` refers to, within that column's table.
fn target_position(connection: &Connection, reference: &Reference) -> Result<Option<usize>> {
    let columns = list_columns(connection, &reference.target_table)?;
    let position = match &reference.target_column {
        Some(name) => columns.iter().position(|column| column.is_named(name)),
        None => columns.iter().position(|column| column.is_primary_key),
    };
    Ok(position)
}

/// Lists the columns that `SELECT *` returns, without their foreign keys.
fn list_columns(connection: &Connection, table: &str) -> Result<Vec<Column>> {
    // `hidden` is 1 for the hidden columns of a virtual table. It is 2 or 3 for generated columns,
    // which `SELECT *` does return.
    let mut select = connection.prepare(
        "SELECT name, type, pk > 0 FROM pragma_table_xinfo(?1) WHERE hidden <> 1 ORDER BY cid",
    )?;
    let columns = select.query_map([table], |row| {
        Ok(Column {
            name: row.get(0)?,
            declared_type: row.get(1)?,
            is_primary_key: row.get(2)?,
            foreign_key: None,
        })
    })?;
    columns.collect()
}

/// Lists the columns of all foreign keys of a table. The columns of one key are adjacent.
fn list_references(connection: &Connection, table: &str) -> Result<Vec<Reference>> {
    let mut select = connection.prepare(
        r#"SELECT id, "from", "table", "to" FROM pragma_foreign_key_list(?1) ORDER BY id, seq"#,
    )?;
    let references = select.query_map([table], |row| {
        Ok(Reference {
            key_id: row.get(0)?,
            column: row.get(1)?,
            target_table: row.get(2)?,
            target_column: row.get(3)?,
        })
    })?;
    references.collect()
}
