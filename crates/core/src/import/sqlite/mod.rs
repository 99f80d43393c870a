//! The tables of an SQLite database. It is only read, and its views and triggers are never run.

mod cells;
mod schema;

use std::path::Path;

use rusqlite::{Connection, OpenFlags};
use url::Url;

use self::cells::ColumnReader;
use super::contents::Sheet;
use super::row::{Declaration, Reading, Row, Visit, distinct_names};
use super::{ImportOptions, ImportSource};
use crate::error::{Error, ImportError, Result};
use crate::monitor::Monitor;
use crate::storage::file::beside;
use crate::storage::layout::quote;

pub(super) const SIGNATURE: &[u8] = b"SQLite format 3\0";
/// Where a database's header has its version for writing, which is 2 in WAL mode, and its application id.
const WRITE_VERSION_AT: usize = 18;
const APPLICATION_ID_AT: usize = 68;
const ROWS_PER_REPORT: u64 = 4_096;

pub(super) struct SqliteFile {
    /// It is on disk, where SQLite can open it.
    source: ImportSource,
    is_in_wal_mode: bool,
    pub(super) views: Vec<String>,
}

impl SqliteFile {
    /// `start` has the file's header.
    pub(super) fn recognise(start: &[u8], source: &ImportSource) -> Result<(Self, Vec<Sheet>)> {
        let application_id = start
            .get(APPLICATION_ID_AT..)
            .and_then(|rest| rest.first_chunk())
            .map(|&id| i32::from_be_bytes(id));
        if application_id == Some(kartei_migrations::APPLICATION_ID) {
            return Err(ImportError::OtherFormat("a Kartei database").into());
        }
        let mut file = Self {
            views: Vec::new(),
            source: source.on_disk()?,
            is_in_wal_mode: start.get(WRITE_VERSION_AT) == Some(&2),
        };
        let connection = file.open()?;
        let sheets = schema::tables(&connection).map_err(damaged)?;
        file.views = schema::views(&connection).map_err(damaged)?;
        if sheets.is_empty() { Err(ImportError::Empty.into()) } else { Ok((file, sheets)) }
    }

    pub(super) fn read(
        &self,
        table: &str,
        options: &ImportOptions,
        monitor: &Monitor,
        visit: Visit,
    ) -> Result<Reading> {
        let connection = self.open()?;
        let quoted = quote(table);
        let total: i64 = connection
            .query_row(&format!("SELECT count(*) FROM {quoted}"), [], |row| row.get(0))
            .map_err(damaged)?;
        // Through an index that has all columns, the rows would come in that index's order.
        let mut select =
            connection.prepare(&format!("SELECT * FROM {quoted} NOT INDEXED")).map_err(damaged)?;
        let schema = schema::describe(&connection, table).map_err(damaged)?;
        let names = distinct_names(&schema.names, schema.names.len());
        let mut columns: Vec<_> = schema
            .types
            .iter()
            .map(|declared| ColumnReader::new(declared, options.keeps_bad_bytes))
            .collect();

        let mut rows = select.query([]).map_err(damaged)?;
        let mut row = Row::default();
        let mut count = 0;
        while let Some(found) = rows.next().map_err(damaged)? {
            count += 1;
            row.start(count);
            for (position, column) in columns.iter_mut().enumerate() {
                column.push(found.get_ref(position).map_err(damaged)?, &mut row)?;
            }
            if count.is_multiple_of(ROWS_PER_REPORT) {
                monitor.report(count, total as u64);
            }
            visit(&mut row)?;
        }

        let mut reading = Reading { count, warnings: schema.warnings, ..Reading::default() };
        for ((column, name), foreign_key) in columns.iter().zip(names).zip(schema.foreign_keys) {
            reading.warnings.extend(column.warnings(&name));
            reading.declarations.push(Declaration { kind: column.kind, foreign_key });
            reading.names.push(Some(name));
        }
        Ok(reading)
    }

    fn open(&self) -> Result<Connection> {
        let path = self.source.disk_path();
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        // Without a log, nobody has the database open. Opening it in the usual way would make one,
        // which fails in a read-only folder and is left behind in any other.
        let connection = match file_url(path)
            .filter(|_| self.is_in_wal_mode && !beside(path, "-wal").exists())
        {
            Some(url) => Connection::open_with_flags(
                format!("{url}?immutable=1"),
                flags | OpenFlags::SQLITE_OPEN_URI,
            ),
            None => Connection::open_with_flags(path, flags),
        };
        let connection = connection.map_err(damaged)?;
        connection.pragma_update(None, "trusted_schema", false).map_err(damaged)?;
        Ok(connection)
    }
}

fn file_url(path: &Path) -> Option<Url> {
    Url::from_file_path(path.canonicalize().ok()?).ok()
}

fn damaged(cause: rusqlite::Error) -> Error {
    ImportError::DamagedDatabase(cause.to_string()).into()
}
