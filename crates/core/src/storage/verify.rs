//! Checking that a file is a database which this version can open.

use std::fs;
use std::path::{Path, PathBuf};

use kartei_migrations::{APPLICATION_ID, FORMAT_VERSION};
use rusqlite::{Connection, ErrorCode, MAIN_DB, OpenFlags};

use super::file::{self, LOG_SUFFIXES, folder_of};
use crate::error::{Error, Result};

/// A database that this version can open.
pub(super) struct VerifiedFile {
    pub(super) absolute_path: PathBuf,
    /// The file's format, if it is not the newest.
    pub(super) older_format: Option<i32>,
    pub(super) is_read_only: bool,
}

/// Checks the file at `path`. Errors name `shown_path`, which is the original if `path` is a copy.
pub(super) fn verify(path: &Path, shown_path: &Path) -> Result<VerifiedFile> {
    let unreadable = |cause| Error::reading(shown_path, cause);
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if metadata.is_dir() {
        return Err(Error::IsFolder { path: shown_path.into() });
    }
    let absolute_path = std::path::absolute(path).map_err(unreadable)?;
    make_logs_writable(path, &metadata.permissions());

    let connection = file::open(&absolute_path, OpenFlags::SQLITE_OPEN_READ_WRITE)
        .map_err(|error| opening_error(error, shown_path))?;
    let application_id = read_pragma(&connection, "application_id")
        .map_err(|error| first_read_error(error, &absolute_path, shown_path))?;
    let format = read_pragma(&connection, "user_version")?;

    if application_id != APPLICATION_ID || format < 0 {
        return Err(Error::NotADatabase { path: shown_path.into() });
    }
    if format > FORMAT_VERSION {
        let path = shown_path.into();
        return Err(Error::NewerFormat { path, found: format, known: FORMAT_VERSION });
    }

    // An administrator may write to any file, but should not write to one that is marked as
    // read-only.
    let is_read_only = metadata.permissions().readonly() || connection.is_readonly(MAIN_DB)?;
    let older_format = if format < FORMAT_VERSION { Some(format) } else { None };
    Ok(VerifiedFile { absolute_path, older_format, is_read_only })
}

fn read_pragma(connection: &Connection, name: &str) -> rusqlite::Result<i32> {
    connection.pragma_query_value(None, name, |row| row.get(0))
}

fn opening_error(error: rusqlite::Error, shown_path: &Path) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::CannotOpen) => Error::Unreadable { path: shown_path.into() },
        _ => error.into(),
    }
}

/// Maps an error from the first read. SQLite opens a file lazily, so most problems appear then.
fn first_read_error(error: rusqlite::Error, path: &Path, shown_path: &Path) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::NotADatabase) => Error::NotADatabase { path: shown_path.into() },
        Some(ErrorCode::DatabaseCorrupt) => Error::DamagedFile { path: shown_path.into() },
        // Even a read has to create the write-ahead log beside the file.
        Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly) => {
            Error::ReadOnlyFolder { folder: folder_of(path) }
        }
        _ => error.into(),
    }
}

/// Makes the log files of a writable database writable. Reading a read-only database leaves
/// read-only log files behind, which would block writes even after the user has made the database
/// writable.
fn make_logs_writable(database: &Path, database_permissions: &fs::Permissions) {
    if database_permissions.readonly() {
        return;
    }
    for suffix in LOG_SUFFIXES {
        let log = file::beside(database, suffix);
        let is_read_only = log.metadata().is_ok_and(|metadata| metadata.permissions().readonly());
        if is_read_only && let Err(error) = fs::set_permissions(log, database_permissions.clone()) {
            tracing::warn!(%error, "a database stays read-only");
        }
    }
}
