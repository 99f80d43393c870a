//! The tables of an SQLite database, each of which is a sheet. The database is only read, and its
//! views and triggers are never run.
//!
//! - `schema` lists the tables, and describes their columns and foreign keys.
//! - `column_reader` turns the values of one column into cells.

mod column_reader;
mod schema;

use std::path::Path;

use rusqlite::{Connection, OpenFlags, Statement};
use url::Url;

use self::column_reader::ColumnReader;
use super::recognise::contents::Sheet;
use super::row::{Declaration, Row, TableSummary, Visit, distinct_names};
use super::{ImportOptions, ImportSource};
use crate::error::{Error, ImportError, Result};
use crate::monitor::Monitor;
use crate::storage::file::beside;
use crate::storage::layout::quote;

pub(super) const SIGNATURE: &[u8] = b"SQLite format 3\0";
/// Where a database's header has the version of the file format for writing.
const WRITE_VERSION_OFFSET: usize = 18;
const WRITE_VERSION_IN_WAL_MODE: u8 = 2;
/// Where a database's header says which application the file belongs to.
const APPLICATION_ID_OFFSET: usize = 68;
const ROWS_PER_PROGRESS_REPORT: u64 = 4_096;

pub(super) struct SqliteFile {
    /// The database as a file on disk, where SQLite can open it.
    source: ImportSource,
    is_in_wal_mode: bool,
    /// The names of the database's views, which are not imported.
    pub(super) views: Vec<String>,
}

impl SqliteFile {
    /// Lists the tables of a database, whose file begins with `header`.
    pub(super) fn recognise(header: &[u8], source: &ImportSource) -> Result<(Self, Vec<Sheet>)> {
        if application_id(header) == Some(kartei_migrations::APPLICATION_ID) {
            return Err(ImportError::OtherFormat("a Kartei database").into());
        }
        let mut file = Self {
            source: source.on_disk()?,
            is_in_wal_mode: header.get(WRITE_VERSION_OFFSET) == Some(&WRITE_VERSION_IN_WAL_MODE),
            views: Vec::new(),
        };

        let connection = file.open().map_err(damaged)?;
        let sheets = schema::tables(&connection).map_err(damaged)?;
        file.views = schema::views(&connection).map_err(damaged)?;
        if sheets.is_empty() {
            return Err(ImportError::Empty.into());
        }
        Ok((file, sheets))
    }

    /// Calls `visit` for each row of `table`.
    pub(super) fn read(
        &self,
        table: &str,
        options: &ImportOptions,
        monitor: &Monitor,
        visit: Visit,
    ) -> Result<TableSummary> {
        let connection = self.open().map_err(damaged)?;
        let total_rows = count_rows(&connection, table).map_err(damaged)?;
        // Without `NOT INDEXED`, SQLite could use a covering index and return the rows in its
        // order.
        let sql = format!("SELECT * FROM {} NOT INDEXED", quote(table));
        let select = connection.prepare(&sql).map_err(damaged)?;
        let schema = schema::describe(&connection, table).map_err(damaged)?;

        let mut readers = Vec::new();
        for column in &schema.columns {
            readers.push(ColumnReader::new(&column.declared_type, options));
        }
        let count = visit_rows(select, &mut readers, total_rows, monitor, visit)?;

        let column_names: Vec<_> =
            schema.columns.iter().map(|column| column.name.clone()).collect();
        let names = distinct_names(&column_names, column_names.len());
        let mut summary =
            TableSummary { count, warnings: schema.warnings, ..TableSummary::default() };
        for ((column, reader), name) in schema.columns.into_iter().zip(readers).zip(names) {
            summary.warnings.extend(reader.warnings(&name));
            summary
                .declarations
                .push(Declaration { kind: reader.field_type(), foreign_key: column.foreign_key });
            summary.names.push(Some(name));
        }
        Ok(summary)
    }

    fn open(&self) -> rusqlite::Result<Connection> {
        let path = self.source.disk_path();
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;

        // If a database in WAL mode has no log, nobody has it open. Opening it in the usual way
        // would make a log, which fails in a read-only folder and is left behind in any other.
        let would_make_log = self.is_in_wal_mode && !beside(path, "-wal").exists();
        let connection = if would_make_log && let Some(url) = file_url(path) {
            let immutable_url = format!("{url}?immutable=1");
            Connection::open_with_flags(immutable_url, flags | OpenFlags::SQLITE_OPEN_URI)?
        } else {
            Connection::open_with_flags(path, flags)?
        };
        // The file is untrusted, so its schema must not call functions that have side effects.
        connection.pragma_update(None, "trusted_schema", false)?;
        Ok(connection)
    }
}

fn application_id(header: &[u8]) -> Option<i32> {
    let bytes = header.get(APPLICATION_ID_OFFSET..)?.first_chunk()?;
    Some(i32::from_be_bytes(*bytes))
}

fn count_rows(connection: &Connection, table: &str) -> rusqlite::Result<u64> {
    let sql = format!("SELECT count(*) FROM {}", quote(table));
    let count: i64 = connection.query_row(&sql, [], |row| row.get(0))?;
    Ok(count as u64)
}

/// Calls `visit` for each row of `select`, and returns the number of rows.
fn visit_rows(
    mut select: Statement,
    readers: &mut [ColumnReader],
    total_rows: u64,
    monitor: &Monitor,
    visit: Visit,
) -> Result<u64> {
    let mut stored_rows = select.query([]).map_err(damaged)?;
    let mut row = Row::default();
    let mut count = 0;
    while let Some(stored_row) = stored_rows.next().map_err(damaged)? {
        count += 1;
        row.start(count);
        for (position, reader) in readers.iter_mut().enumerate() {
            let value = stored_row.get_ref(position).map_err(damaged)?;
            reader.push_cell(value, &mut row)?;
        }

        if count.is_multiple_of(ROWS_PER_PROGRESS_REPORT) {
            monitor.report(count, total_rows);
        }
        visit(&mut row)?;
    }
    Ok(count)
}

fn file_url(path: &Path) -> Option<Url> {
    let absolute_path = path.canonicalize().ok()?;
    Url::from_file_path(absolute_path).ok()
}

fn damaged(cause: rusqlite::Error) -> Error {
    ImportError::DamagedDatabase(cause.to_string()).into()
}
