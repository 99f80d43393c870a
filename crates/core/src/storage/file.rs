//! Creating, checking and connecting to the file.
//!
//! Only SQLite may open a database that is in use: on Unix, closing any other handle to the file
//! would drop the locks that SQLite holds on it.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use kartei_migrations::{APPLICATION_ID, FORMAT_VERSION};
use rusqlite::{ErrorCode, MAIN_DB, OpenFlags};
use sea_orm::sqlx::sqlite::{SqliteJournalMode, SqliteSynchronous};
use sea_orm::{
    ConnectOptions, DatabaseConnection, DatabaseTransaction, SqliteTransactionMode,
    TransactionOptions, TransactionTrait,
};

use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::schema::free_name;

/// The file name extension of a database.
pub const EXTENSION: &str = "kartei";

/// Whether a path is named like a database. The file is not looked at.
pub fn is_database(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// How long to wait for another process's write.
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);

/// Larger than SQLite's usual 4 KB, which makes imports and scans quicker.
const PAGE_BYTES: u32 = 16_384;
const LOGS: [&str; 2] = ["-wal", "-shm"];
const UNFINISHED_PREFIX: &str = ".kartei-";

/// Makes a database of format 0, which has nothing in it.
pub(crate) fn create(path: &Path) -> Result<()> {
    if super::folder::is_on_network(&folder_of(path)) {
        return Err(Error::NetworkFolder);
    }
    create_whole(path, |temporary| {
        // Vacuuming gives back the space of a cancelled import. Only an empty database can be set to it.
        let settings = format!(
            "PRAGMA page_size = {PAGE_BYTES}; PRAGMA auto_vacuum = FULL; PRAGMA application_id = {APPLICATION_ID}"
        );
        Ok(open(temporary, OpenFlags::SQLITE_OPEN_READ_WRITE)?.execute_batch(&settings)?)
    })
}

/// Has a file filled under another name, so that it appears whole or not at all.
pub(crate) fn create_whole(path: &Path, fill: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let failed = |cause| creating(path, cause);
    if path.symlink_metadata().is_ok() {
        return Err(failed(ErrorKind::AlreadyExists.into()));
    }
    let temporary = tempfile::Builder::new()
        .prefix(UNFINISHED_PREFIX)
        .make_in(folder_of(path), |path| File::create_new(path))
        .map_err(failed)?;
    fill(temporary.path())?;
    flush_to_disk(temporary.as_file()).map_err(failed)?;
    // SQLite would apply the log of an earlier file of this name to the new one.
    for orphan in LOGS.map(|suffix| beside(path, suffix)) {
        if orphan.exists() && !path.exists() {
            remove(&orphan)?;
        }
    }
    temporary.into_temp_path().persist_noclobber(path).map_err(|error| failed(error.error))
}

/// Waits until a file is on the disk, as far as its file system can say. Some that lie on a network
/// or in user space cannot, which is no reason to give up a file that has been written.
pub(crate) fn flush_to_disk(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_unsupported(&error) => Ok(()),
        flushed => flushed,
    }
}

fn is_unsupported(error: &io::Error) -> bool {
    // Rust has no kind for these: Apple's ENOTTY and ENOTSUP, and Windows' ERROR_INVALID_FUNCTION
    // and ERROR_NOT_SUPPORTED.
    let codes: &[i32] = if cfg!(target_vendor = "apple") {
        &[25, 45]
    } else if cfg!(windows) {
        &[1, 50]
    } else {
        &[]
    };
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

pub(crate) fn is_unfinished(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(UNFINISHED_PREFIX.as_bytes()))
}

pub(crate) fn beside(database: &Path, suffix: &str) -> PathBuf {
    let mut path = database.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}

/// Keeps a copy of a database of an older format beside it.
pub(crate) fn back_up(path: &Path, format: i32) -> Result<()> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let named = |name: &str| path.with_file_name(format!("{name}.{EXTENSION}"));
    let name = free_name(&format!("{stem} (format {format})"), |name| named(name).exists());
    super::copy(
        &open(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?,
        &named(&name),
        &Monitor::default(),
        || Ok(()),
    )
}

/// Brings a database to the newest format, in one transaction.
pub(crate) async fn migrate(path: &Path) -> Result<()> {
    let connection = connect(path).await?;
    let transaction = begin(&connection).await?;
    kartei_migrations::migrate(&transaction).await?;
    transaction.commit().await?;
    Ok(connection.close().await?)
}

pub(crate) fn remove(path: &Path) -> Result<()> {
    fs::remove_file(path).map_err(|cause| Error::File { path: path.into(), cause })
}

/// A database that this version can open.
pub(super) struct Verified {
    /// Absolute.
    pub(super) path: PathBuf,
    pub(super) older_format: Option<i32>,
    pub(super) is_read_only: bool,
}

/// Errors name `path`, which is `file` itself or the original that `file` is a copy of.
pub(super) fn verify(file: &Path, path: &Path) -> Result<Verified> {
    let metadata = fs::metadata(file).map_err(|cause| Error::reading(path, cause))?;
    if metadata.is_dir() {
        return Err(Error::IsFolder { path: path.into() });
    }
    let absolute = std::path::absolute(file).map_err(|cause| Error::reading(path, cause))?;
    unlock_logs(file, &metadata.permissions());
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
    // An administrator may write to any file, but should not to one that is marked as read-only.
    let is_read_only = metadata.permissions().readonly() || connection.is_readonly(MAIN_DB)?;
    let verified = |older_format| Ok(Verified { path: absolute, older_format, is_read_only });
    match (application, pragma("user_version")?) {
        (APPLICATION_ID, FORMAT_VERSION) => verified(None),
        (APPLICATION_ID, older @ 0..FORMAT_VERSION) => verified(Some(older)),
        (APPLICATION_ID, found) if found > FORMAT_VERSION => {
            Err(Error::NewerFormat { path: path.into(), found, known: FORMAT_VERSION })
        }
        _ => Err(not_a_database()),
    }
}

/// Reading a read-only database leaves read-only logs behind, which would keep it so for good.
fn unlock_logs(database: &Path, permissions: &fs::Permissions) {
    let is_locked = |log: &PathBuf| {
        !permissions.readonly() && log.metadata().is_ok_and(|log| log.permissions().readonly())
    };
    for log in LOGS.map(|suffix| beside(database, suffix)).into_iter().filter(is_locked) {
        if let Err(error) = fs::set_permissions(log, permissions.clone()) {
            tracing::warn!(%error, "a database stays read-only");
        }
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
                .pragma("fullfsync", "ON")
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

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_file_system_that_cannot_flush_is_no_failure() {
        let file = File::open("/proc/self/status").unwrap();
        assert!(file.sync_all().is_err());
        assert!(flush_to_disk(&file).is_ok());
    }
}
