use std::io;
use std::path::PathBuf;

use rusqlite::ErrorCode;
use sea_orm::{DbErr, RuntimeErr};

use crate::images::MAX_IMAGE_BYTES;
use crate::schema::MAX_FIELDS;
use crate::{FieldType, ImportError, NetError, SourceError, Step, SyncError};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Each message is written for the user: what is wrong, and what to do about it.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("“{path}” does not exist. Check the name, or whether it was moved.")]
    Missing { path: PathBuf },
    #[error("“{path}” is a folder. Choose a file.")]
    IsFolder { path: PathBuf },
    #[error(
        "“{path}” has been moved, deleted or replaced, so nothing more can be saved in it. Open it where it is now. If it is gone, make a backup and restore that."
    )]
    Vanished { path: PathBuf },
    #[error("You are not allowed to read “{path}”. Change its permissions, or use a copy.")]
    Unreadable { path: PathBuf },
    #[error("“{path}” already exists. Choose another name.")]
    AlreadyExists { path: PathBuf },
    #[error(
        "The folder “{folder}” is read-only. Keep the database in a folder that you can write to."
    )]
    ReadOnlyFolder { folder: PathBuf },
    #[error(
        "A database in a network folder can only be read, since changing it there could damage it. Keep it on this computer, and use sync to share it."
    )]
    NetworkFolder,
    #[error("Cannot use “{path}”: {cause}.")]
    File { path: PathBuf, cause: io::Error },
    #[error(
        "“{path}” is not a Kartei database. If it is a spreadsheet or CSV file, import it instead."
    )]
    NotADatabase { path: PathBuf },
    #[error("“{path}” is damaged or cut short. Restore it from a backup.")]
    DamagedFile { path: PathBuf },
    #[error(
        "“{path}” was saved by a newer Kartei (format {found}; this one reads up to {known}). Update Kartei to open it."
    )]
    NewerFormat { path: PathBuf, found: i32, known: i32 },
    #[error("Cannot import “{file}”: {cause}")]
    Import { file: String, cause: ImportError },
    #[error("Cannot write “{path}”: {cause}.")]
    Unwritable { path: PathBuf, cause: String },
    #[error("There is no table “{name}”. {}", choices("tables", known))]
    UnknownTable { name: String, known: Vec<String> },
    #[error("There is no field “{name}”. {}", choices("fields", known))]
    UnknownField { name: String, known: Vec<String> },
    #[error("There already is a {what} “{name}”.")]
    NameTaken { what: &'static str, name: String },
    #[error("“{value}” cannot go into “{field}”. {rule}")]
    BrokenRule { field: String, value: String, rule: String },
    #[error("The pattern is not a regular expression: {0}.")]
    BadPattern(String),
    #[error("Only numbers and dates can have a range.")]
    NoRange,
    #[error("The maximum is less than the minimum.")]
    CrossedRange,
    #[error("“{0}” must be filled in.")]
    Required(String),
    #[error("Nothing was saved, because “{0}” has been changed elsewhere meanwhile.")]
    ChangedElsewhere(String),
    #[error(
        "Nothing was imported, because the table's keys or fields kept changing meanwhile. Try again."
    )]
    ChangedDuringImport,
    #[error("A link needs a table to lead to.")]
    NoLinkTarget,
    #[error("“{0}” has a comma, which separates the choices of a multiple choice.")]
    CommaInChoice(String),
    #[error("A table needs at least one field.")]
    LastField,
    #[error("A table can have at most {MAX_FIELDS} fields.")]
    TooManyFields,
    #[error("“{path}” cannot be read as a PNG, JPEG, GIF or WebP image. {cause}")]
    NotAnImage { path: PathBuf, cause: String },
    #[error("“{path}” is larger than {} MB. Use a smaller image.", MAX_IMAGE_BYTES >> 20)]
    LargeImage { path: PathBuf },
    #[error("There is nothing to {}.", .0.verb())]
    NothingTo(Step),
    #[error("Cannot {} “{action}”, because another device has changed the same data since. That step has been skipped.", step.verb())]
    Overtaken { step: Step, action: String },
    #[error("There is no such conflict. It may have been resolved meanwhile.")]
    NoConflict,
    #[error(
        "This user has no home folder, in which Kartei notes the addresses that it may contact."
    )]
    NoHome,
    #[error("A name cannot be blank.")]
    BlankName,
    #[error("That {0} has been deleted.")]
    Deleted(&'static str),
    #[error("“{operand}” is not {}, so “{field}” cannot be compared with it.", expected.example())]
    Incomparable { field: String, operand: String, expected: FieldType },
    #[error(transparent)]
    Storage(#[from] StorageFault),
    #[error(transparent)]
    Net(#[from] NetError),
    #[error(transparent)]
    Sync(#[from] SyncError),
    #[error(transparent)]
    Source(#[from] SourceError),
    #[error("Nothing was changed, because of a fault in Kartei: {0}. Please report this.")]
    Panicked(String),
    #[error(
        "Kartei can no longer write to the database, because of a fault of its own. Open the database again; all that was saved is in it."
    )]
    WriterStopped,
    #[error("The database has been closed.")]
    Closed,
    #[error("Cancelled.")]
    Cancelled,
}

/// What SQLite reported.
#[derive(Debug, thiserror::Error)]
pub enum StorageFault {
    #[error("The disk is full. Free some space and try again.")]
    DiskFull,
    #[error(
        "The disk has failed to read or write. Check that it is connected and has room, and try again."
    )]
    Disk,
    #[error("The database is read-only. Change its permissions, or work on a copy.")]
    ReadOnly,
    #[error("Another program is writing to the database. Try again when it has finished.")]
    Busy,
    #[error("The database is damaged ({0}). Restore it from a backup.")]
    Damaged(String),
    #[error("The database cannot be read or written: {0}.")]
    Other(String),
}

impl Error {
    /// Whether it is the network's, and may be over by the next try.
    pub fn is_passing(&self) -> bool {
        matches!(self, Self::Net(error) if error.is_passing())
    }

    pub(crate) fn reading(path: impl Into<PathBuf>, cause: io::Error) -> Self {
        let path = path.into();
        match cause.kind() {
            io::ErrorKind::NotFound => Self::Missing { path },
            io::ErrorKind::PermissionDenied => Self::Unreadable { path },
            io::ErrorKind::IsADirectory => Self::IsFolder { path },
            _ => Self::File { path, cause },
        }
    }

    pub(crate) fn damaged(detail: impl ToString) -> Self {
        StorageFault::Damaged(detail.to_string()).into()
    }

    fn sqlite(code: Option<ErrorCode>, message: String) -> Self {
        Self::Storage(match code {
            Some(ErrorCode::DiskFull) => StorageFault::DiskFull,
            Some(ErrorCode::SystemIoFailure) => StorageFault::Disk,
            Some(ErrorCode::ReadOnly) => StorageFault::ReadOnly,
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => StorageFault::Busy,
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                StorageFault::Damaged(message)
            }
            _ => StorageFault::Other(message),
        })
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        Self::sqlite(error.sqlite_error_code(), error.to_string())
    }
}

impl From<DbErr> for Error {
    fn from(error: DbErr) -> Self {
        if let DbErr::Conn(runtime) | DbErr::Exec(runtime) | DbErr::Query(runtime) = &error
            && let RuntimeErr::SqlxError(sqlx) = runtime
            && let Some(sqlite) = sqlx.as_database_error()
        {
            let code = sqlite.code().and_then(|code| code.parse().ok());
            return Self::sqlite(
                code.map(|code| rusqlite::ffi::Error::new(code).code),
                sqlite.message().to_owned(),
            );
        }
        Self::sqlite(None, error.to_string())
    }
}

/// JSON is only ever read from the catalogue.
impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::damaged(error)
    }
}

impl From<tokio::task::JoinError> for Error {
    fn from(error: tokio::task::JoinError) -> Self {
        match error.try_into_panic() {
            Ok(panic) => std::panic::resume_unwind(panic),
            Err(_runtime_stopped) => Self::Cancelled,
        }
    }
}

pub(crate) fn choices(what: &str, known: &[String]) -> String {
    if known.is_empty() {
        format!("There are no {what} yet.")
    } else {
        format!("The {what} are: {}.", known.join(", "))
    }
}
