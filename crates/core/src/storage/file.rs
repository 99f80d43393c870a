//! Creating the database file, and connecting to it.
//!
//! Only SQLite may open a database that is in use: on Unix, closing any other handle to the file
//! would drop the locks that SQLite holds on it.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use kartei_migrations::APPLICATION_ID;
use rusqlite::OpenFlags;
use sea_orm::sqlx::sqlite::{SqliteJournalMode, SqliteSynchronous};
use sea_orm::{
    ConnectOptions, DatabaseConnection, DatabaseTransaction, SqliteTransactionMode,
    TransactionOptions, TransactionTrait,
};

use super::folder::is_on_network;
use super::whole_file::create_whole_database;
use crate::error::{Error, Result};

/// The file name extension of a database.
pub const EXTENSION: &str = "kartei";

/// The suffixes that SQLite appends to a database's name for its two write-ahead log files.
pub(super) const LOG_SUFFIXES: [&str; 2] = ["-wal", "-shm"];

/// How long to wait for another process's write.
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);

/// Larger than SQLite's usual 4 KB, which makes imports and scans quicker.
const PAGE_BYTES: u32 = 16_384;

/// Whether a path has the extension of a database. Does not access the file.
pub fn is_database(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// Creates a database of format 0, which is empty until it is migrated.
pub(crate) fn create(path: &Path) -> Result<()> {
    if is_on_network(&folder_of(path)) {
        return Err(Error::NetworkFolder);
    }
    create_whole_database(path, |temporary| {
        let connection = open(temporary, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        // Auto-vacuum reclaims the space of a cancelled import. It can only be turned on while a
        // database is empty.
        connection.execute_batch(&format!(
            "PRAGMA page_size = {PAGE_BYTES};
             PRAGMA auto_vacuum = FULL;
             PRAGMA application_id = {APPLICATION_ID}"
        ))?;
        Ok(())
    })
}

/// Migrates a database to the newest format, in one transaction.
pub(crate) async fn migrate(path: &Path) -> Result<()> {
    let connection = connect(path).await?;
    let transaction = begin(&connection).await?;
    kartei_migrations::migrate(&transaction).await?;
    transaction.commit().await?;
    connection.close().await?;
    Ok(())
}

/// Opens the single write connection, through sea-orm.
pub(crate) async fn connect(path: &Path) -> Result<DatabaseConnection> {
    // The path is made absolute, because SQLite treats a name that starts with `file:` as a URI.
    let path = std::path::absolute(path).map_err(|cause| Error::reading(path, cause))?;

    let mut options = ConnectOptions::new("sqlite:");
    options.max_connections(1).sqlx_logging(false).test_before_acquire(false);
    options.map_sqlx_sqlite_opts(move |sqlite| {
        sqlite
            .filename(&path)
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full)
            .busy_timeout(BUSY_TIMEOUT)
            .pragma("fullfsync", "ON")
    });
    Ok(sea_orm::Database::connect(options).await?)
}

/// Begins a transaction that takes the write lock at once. A transaction that starts by reading
/// could not wait for that lock later.
pub(crate) async fn begin(connection: &DatabaseConnection) -> Result<DatabaseTransaction> {
    let options = TransactionOptions {
        sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
        ..Default::default()
    };
    Ok(connection.begin_with_options(options).await?)
}

/// Opens a connection through rusqlite.
pub(crate) fn open(path: &Path, access: OpenFlags) -> rusqlite::Result<rusqlite::Connection> {
    let flags = access | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = rusqlite::Connection::open_with_flags(path, flags)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    Ok(connection)
}

/// Appends `suffix` to a database's path, as in `a.kartei-wal` for the suffix `-wal`.
pub(crate) fn beside(database: &Path, suffix: &str) -> PathBuf {
    let mut path = database.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}

pub(crate) fn remove(path: &Path) -> Result<()> {
    fs::remove_file(path).map_err(|cause| Error::File { path: path.into(), cause })
}

/// The error to report when the file at `path` could not be created.
pub(super) fn creation_error(path: &Path, cause: io::Error) -> Error {
    match cause.kind() {
        ErrorKind::AlreadyExists => Error::AlreadyExists { path: path.into() },
        ErrorKind::NotFound => Error::Missing { path: folder_of(path) },
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            Error::ReadOnlyFolder { folder: folder_of(path) }
        }
        _ => Error::File { path: path.into(), cause },
    }
}

/// Returns the folder that contains `path`. Unlike `Path::parent`, this works for a bare file name.
pub(super) fn folder_of(path: &Path) -> PathBuf {
    let mut folder = std::path::absolute(path).unwrap_or_else(|_| path.into());
    folder.pop();
    folder
}
