//! All that can go wrong in core.
//!
//! [`Error`] is the only error type. Its message is written for the user. Code distinguishes errors
//! by their variants and methods, never by their text. Each area, such as import or sync, has an
//! enum in its own file, which a variant of [`Error`] wraps.

mod import;
mod item_kind;
mod net;
mod source;
mod storage;
mod sync;

use std::io;
use std::path::{Path, PathBuf};

pub use self::import::ImportError;
pub use self::item_kind::ItemKind;
pub use self::net::NetError;
pub(crate) use self::net::is_temporary_status;
pub use self::source::SourceError;
pub use self::storage::StorageFault;
pub use self::sync::SyncError;
use crate::action::Step;
use crate::limits::{MAX_FIELDS, MAX_IMAGE_BYTES};
use crate::value::FieldType;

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
    #[error("There is no table “{name}”. {}", list_of_known("tables", known))]
    UnknownTable { name: String, known: Vec<String> },
    #[error("There is no field “{name}”. {}", list_of_known("fields", known))]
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
    /// Made by [`Error::deleted`], and recognised by [`Error::deleted_item`].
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
    /// A JSON error outside the database. Bad JSON in the database is reported as
    /// [damage](StorageFault::Damaged).
    #[error("Some JSON cannot be read or written: {0}.")]
    Json(String),
}

impl Error {
    /// The error for something that no longer exists.
    pub fn deleted(item: ItemKind) -> Self {
        Self::Deleted(item.name())
    }

    /// Returns the kind of the deleted item, if this is an [`Error::Deleted`].
    pub fn deleted_item(&self) -> Option<ItemKind> {
        match self {
            Self::Deleted(name) => ItemKind::from_name(name),
            _ => None,
        }
    }

    /// Whether this is a temporary network error, so that a retry may succeed.
    pub fn is_temporary(&self) -> bool {
        matches!(self, Self::Net(error) if error.is_temporary())
    }

    pub(crate) fn name_taken(item: ItemKind, name: &str) -> Self {
        Self::NameTaken { what: item.name(), name: name.to_owned() }
    }

    /// The error for a file that cannot be read.
    pub(crate) fn reading(path: impl Into<PathBuf>, cause: io::Error) -> Self {
        let path = path.into();
        match cause.kind() {
            io::ErrorKind::NotFound => Self::Missing { path },
            io::ErrorKind::PermissionDenied => Self::Unreadable { path },
            io::ErrorKind::IsADirectory => Self::IsFolder { path },
            _ => Self::File { path, cause },
        }
    }

    /// The error for a file that cannot be written.
    pub(crate) fn writing(path: &Path, cause: io::Error) -> Self {
        let cause = match cause.kind() {
            io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                "it or its folder is read-only, or in use".to_owned()
            }
            io::ErrorKind::StorageFull => "the disk is full".to_owned(),
            _ => cause.to_string(),
        };
        Self::Unwritable { path: path.into(), cause }
    }

    /// The error for a database with invalid contents.
    pub(crate) fn damaged(detail: impl ToString) -> Self {
        StorageFault::Damaged(detail.to_string()).into()
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Json(error.to_string())
    }
}

/// Resumes a background task's panic in the caller that awaits the task.
impl From<tokio::task::JoinError> for Error {
    fn from(error: tokio::task::JoinError) -> Self {
        match error.try_into_panic() {
            Ok(panic) => std::panic::resume_unwind(panic),
            Err(_runtime_stopped) => Self::Cancelled,
        }
    }
}

/// Returns a sentence that lists the existing tables, fields or sheets.
fn list_of_known(plural: &str, names: &[String]) -> String {
    if names.is_empty() {
        format!("There are no {plural} yet.")
    } else {
        format!("The {plural} are: {}.", names.join(", "))
    }
}
