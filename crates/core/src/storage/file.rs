//! Creating, checking and connecting to the file.
//!
//! Only SQLite may open a database that is in use: on Unix, closing any other handle to the file
//! would drop the locks that SQLite holds on it.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use kartei_migrations::{APPLICATION_ID, FORMAT_VERSION};
use rusqlite::{ErrorCode, OpenFlags};
use sea_orm::sqlx::sqlite::{SqliteJournalMode, SqliteSynchronous};
use sea_orm::{
    ConnectOptions, DatabaseConnection, DatabaseTransaction, SqliteTransactionMode,
    TransactionOptions, TransactionTrait,
};

use crate::{Error, Result};

/// How long to wait for another process's write.
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);

pub(crate) async fn create(path: &Path) -> Result<()> {
    File::create_new(path).map_err(|cause| creating(path, cause))?;
    let initialised = async {
        // So that a cancelled import gives its space back. Only an empty database can be set to this.
        let absolute = std::path::absolute(path).map_err(|cause| creating(path, cause))?;
        open(&absolute, OpenFlags::SQLITE_OPEN_READ_WRITE)?.pragma_update(
            None,
            "auto_vacuum",
            "FULL",
        )?;
        let connection = connect(path).await?;
        let transaction = begin(&connection).await?;
        kartei_migrations::migrate(&transaction).await?;
        transaction.commit().await?;
        Ok(connection.close().await?)
    };
    initialised.await.or_else(|error| remove(path).and(Err(error)))
}

pub(crate) fn remove(path: &Path) -> Result<()> {
    fs::remove_file(path).map_err(|cause| Error::File { path: path.into(), cause })
}

/// Returns the absolute path of a database that this version can open.
pub(crate) fn verify(path: &Path) -> Result<PathBuf> {
    let metadata = fs::metadata(path).map_err(|cause| Error::reading(path, cause))?;
    if metadata.is_dir() {
        return Err(Error::IsFolder { path: path.into() });
    }
    let absolute = std::path::absolute(path).map_err(|cause| Error::reading(path, cause))?;
    let connection =
        open(&absolute, OpenFlags::SQLITE_OPEN_READ_WRITE).map_err(|error| {
            match error.sqlite_error_code() {
                Some(ErrorCode::CannotOpen) => Error::Unreadable { path: path.into() },
                _ => error.into(),
            }
        })?;
    let pragma = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    let not_a_database = || Error::NotADatabase { path: path.into() };
    let application =
        pragma("application_id").map_err(|error| match error.sqlite_error_code() {
            Some(ErrorCode::NotADatabase) => not_a_database(),
            Some(ErrorCode::DatabaseCorrupt) => Error::DamagedFile { path: path.into() },
            // Even a reader needs to put the write-ahead log beside the file.
            Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly) => {
                Error::ReadOnlyFolder { folder: folder_of(&absolute) }
            }
            _ => error.into(),
        })?;
    match (application, pragma("user_version")?) {
        (APPLICATION_ID, FORMAT_VERSION) => Ok(absolute),
        (APPLICATION_ID, found) if found > FORMAT_VERSION => {
            Err(Error::NewerFormat { path: path.into(), found, known: FORMAT_VERSION })
        }
        _ => Err(not_a_database()),
    }
}

/// The one connection that writes.
pub(crate) async fn connect(path: &Path) -> Result<DatabaseConnection> {
    // Absolute, because SQLite takes a name that starts with `file:` for a URI.
    let path = std::path::absolute(path).map_err(|cause| Error::reading(path, cause))?;
    let mut options = ConnectOptions::new("sqlite:");
    options.max_connections(1).sqlx_logging(false).test_before_acquire(false).map_sqlx_sqlite_opts(
        move |sqlite| {
            sqlite
                .filename(&path)
                .journal_mode(SqliteJournalMode::Wal)
                .synchronous(SqliteSynchronous::Full)
                .busy_timeout(BUSY_TIMEOUT)
        },
    );
    Ok(sea_orm::Database::connect(options).await?)
}

/// Takes the write lock at once: a transaction that reads first cannot wait for it later.
pub(crate) async fn begin(connection: &DatabaseConnection) -> Result<DatabaseTransaction> {
    let options = TransactionOptions {
        sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
        ..Default::default()
    };
    Ok(connection.begin_with_options(options).await?)
}

pub(crate) fn open(path: &Path, access: OpenFlags) -> rusqlite::Result<rusqlite::Connection> {
    let connection =
        rusqlite::Connection::open_with_flags(path, access | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    Ok(connection)
}

pub(crate) fn creating(path: &Path, cause: io::Error) -> Error {
    match cause.kind() {
        ErrorKind::AlreadyExists => Error::AlreadyExists { path: path.into() },
        ErrorKind::NotFound => Error::Missing { path: folder_of(path) },
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            Error::ReadOnlyFolder { folder: folder_of(path) }
        }
        _ => Error::File { path: path.into(), cause },
    }
}

fn folder_of(path: &Path) -> PathBuf {
    let mut folder = std::path::absolute(path).unwrap_or_else(|_| path.into());
    folder.pop();
    folder
}
