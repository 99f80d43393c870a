//! What an SQLite database says about its tables.

use rusqlite::{Connection, Result};

use crate::import::Warning;
use crate::import::contents::Sheet;

/// The lists have an entry for each column, in the order of `SELECT *`.
pub(super) struct TableSchema {
    pub(super) names: Vec<String>,
    /// As they were written, such as `DECIMAL(10,2)`.
    pub(super) types: Vec<String>,
    /// The table that a column refers to, and the position of the column there.
    pub(super) foreign_keys: Vec<Option<(String, usize)>>,
    pub(super) warnings: Vec<Warning>,
}

struct Column {
    name: String,
    declared_type: String,
    is_primary_key: bool,
}

/// One column of a foreign key.
struct Reference {
    key_id: i64,
    from: String,
    table: String,
    /// None for that table's primary key.
    to: Option<String>,
}

/// In the order that they were made. Virtual tables, such as those for searching text, count as hidden.
pub(super) fn tables(connection: &Connection) -> Result<Vec<Sheet>> {
    let mut select = connection.prepare(
        "SELECT list.name, list.type = 'virtual' FROM pragma_table_list AS list JOIN sqlite_schema AS made ON made.name = list.name \
         WHERE list.schema = 'main' AND list.type IN ('table', 'virtual') AND made.type = 'table' AND list.name NOT GLOB 'sqlite_*' \
         ORDER BY 2, made.rowid",
    )?;
    let sheets = select.query_map([], |row| {
        let name: String = row.get(0)?;
        Ok(Sheet::named(&name, row.get(1)?))
    })?;
    sheets.collect()
}

pub(super) fn views(connection: &Connection) -> Result<Vec<String>> {
    let mut select =
        connection.prepare("SELECT name FROM sqlite_schema WHERE type = 'view' ORDER BY rowid")?;
    let names = select.query_map([], |row| row.get(0))?;
    names.collect()
}

pub(super) fn describe(connection: &Connection, table: &str) -> Result<TableSchema> {
    let own = columns(connection, table)?;
    let mut foreign_keys = vec![None; own.len()];
    let mut warnings = Vec::new();
    for key in references(connection, table)?.chunk_by(|a, b| a.key_id == b.key_id) {
        let [Reference { from, table, to, .. }] = key else {
            warnings
                .push(Warning::CompositeKey(key.iter().map(|part| part.from.clone()).collect()));
            continue;
        };
        let is_referred_to = |column: &Column| {
            to.as_ref().map_or(column.is_primary_key, |to| column.name.eq_ignore_ascii_case(to))
        };
        let there = columns(connection, table)?.iter().position(is_referred_to);
        let here = own.iter().position(|column| column.name.eq_ignore_ascii_case(from));
        if let (Some(here), Some(there)) = (here, there) {
            foreign_keys[here] = Some((table.clone(), there));
        }
    }
    let (names, types) = own.into_iter().map(|column| (column.name, column.declared_type)).unzip();
    Ok(TableSchema { names, types, foreign_keys, warnings })
}

fn columns(connection: &Connection, table: &str) -> Result<Vec<Column>> {
    // Generated columns count as hidden too, with 2 or 3, but `SELECT *` has them.
    let mut select = connection.prepare(
        "SELECT name, type, pk > 0 FROM pragma_table_xinfo(?1) WHERE hidden <> 1 ORDER BY cid",
    )?;
    let columns = select.query_map([table], |row| {
        Ok(Column { name: row.get(0)?, declared_type: row.get(1)?, is_primary_key: row.get(2)? })
    })?;
    columns.collect()
}

fn references(connection: &Connection, table: &str) -> Result<Vec<Reference>> {
    let mut select = connection.prepare(
        r#"SELECT id, "from", "table", "to" FROM pragma_foreign_key_list(?1) ORDER BY id, seq"#,
    )?;
    let references = select.query_map([table], |row| {
        Ok(Reference {
            key_id: row.get(0)?,
            from: row.get(1)?,
            table: row.get(2)?,
            to: row.get(3)?,
        })
    })?;
    references.collect()
}
