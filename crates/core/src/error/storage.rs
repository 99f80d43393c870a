//! Failures of the database file, and conversions from the errors of rusqlite and sea-orm.

use std::str::FromStr;

use rusqlite::ErrorCode;
use sea_orm::{DbErr, RuntimeErr};

use super::Error;
use crate::id::{ChoiceId, ConflictId, DatabaseId, FieldId, ImageId, RecordId, TableId, ViewId};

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

impl StorageFault {
    fn from_sqlite(code: Option<ErrorCode>, message: String) -> Self {
        match code {
            Some(ErrorCode::DiskFull) => Self::DiskFull,
            Some(ErrorCode::SystemIoFailure) => Self::Disk,
            Some(ErrorCode::ReadOnly) => Self::ReadOnly,
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Self::Busy,
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => Self::Damaged(message),
            _ => Self::Other(message),
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        StorageFault::from_sqlite(error.sqlite_error_code(), error.to_string()).into()
    }
}

impl From<DbErr> for Error {
    fn from(error: DbErr) -> Self {
        if let DbErr::Conn(runtime) | DbErr::Exec(runtime) | DbErr::Query(runtime) = &error
            && let RuntimeErr::SqlxError(sqlx) = runtime
            && let Some(sqlite) = sqlx.as_database_error()
        {
            // sqlx reports SQLite's extended result code as text. rusqlite maps it to an
            // `ErrorCode`.
            let number = sqlite.code().and_then(|digits| digits.parse().ok());
            let code = number.map(|number| rusqlite::ffi::Error::new(number).code);
            return StorageFault::from_sqlite(code, sqlite.message().to_owned()).into();
        }
        StorageFault::Other(error.to_string()).into()
    }
}

/// Implements `FromStr` for ids stored in the database. An invalid id is reported as damage.
macro_rules! parse_stored_id {
    ($($name:ident),*) => {$(
        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                Self::parse(text).map_err(Error::damaged)
            }
        }
    )*};
}

parse_stored_id!(DatabaseId, TableId, FieldId, ViewId, ChoiceId, RecordId, ConflictId, ImageId);
