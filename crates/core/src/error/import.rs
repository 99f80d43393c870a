//! Why an import fails.

use std::io;

use super::{Error, list_of_known};
use crate::limits::{
    MAX_CELL_BYTES, MAX_FIELDS, MAX_HELD_BYTES, MAX_NESTING, MAX_RECORD_BYTES, MAX_UNPACKED_BYTES,
};

/// Why a file cannot be imported. Each message completes "Cannot import “FILE”: …".
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ImportError {
    #[error("it is empty. Choose a file with a header row and records.")]
    Empty,
    #[error("it is not an ordinary file. Save the data to a file first.")]
    NotAFile,
    #[error("it is {0}. Save the table as CSV, xlsx, ods, JSON or XML, and import that.")]
    OtherFormat(&'static str),
    #[error("{0}.")]
    Unreadable(String),
    #[error(
        "it starts with ```, as text copied from Markdown does. Delete that line and the last, and try again."
    )]
    Fenced,
    #[error("it has a password. Save a copy without one, and import that.")]
    Encrypted,
    #[error(
        "the workbook is damaged or cut short ({0}). Open it in a spreadsheet and save it again."
    )]
    DamagedWorkbook(String),
    #[error("unpacked, the workbook is over the limit of {} GB, {} MB of text and styles, or {} MB in a cell. Save the sheet as CSV.", MAX_UNPACKED_BYTES >> 30, MAX_HELD_BYTES >> 20, MAX_CELL_BYTES >> 20)]
    WorkbookTooLarge,
    #[error("the archive is damaged or cut short ({0}).")]
    DamagedArchive(String),
    #[error("unpacked, it is over the limit of {} GB. Unpack it yourself, and import that.", MAX_UNPACKED_BYTES >> 30)]
    ArchiveTooLarge,
    #[error("all of its columns are left out. Keep at least one.")]
    AllLeftOut,
    #[error("SQLite cannot read it ({0}).")]
    DamagedDatabase(String),
    #[error("it has no sheet “{name}” with records. {}", list_of_known("sheets", known))]
    UnknownSheet { name: String, known: Vec<String> },
    #[error(
        "there is no encoding “{0}”. Use a label such as utf-8, utf-16le, windows-1252 or cp850."
    )]
    UnknownEncoding(String),
    #[error("line {line} is not valid {encoding}. Choose its encoding, or save the file as UTF-8.")]
    Undecodable { line: u64, encoding: &'static str },
    #[error("line {line} is not valid {format}: {cause}.")]
    Malformed { format: &'static str, line: u64, cause: String },
    #[error("line {line} is nested more than {MAX_NESTING} deep.")]
    TooDeep { line: u64 },
    #[error(
        "with line {line} it has more than the {MAX_FIELDS} fields that a table can have. Split the file."
    )]
    TooManyFields { line: u64 },
    #[error("a cell that starts on line {line} is over {} MB. Check for a quotation mark that is never closed.", MAX_CELL_BYTES >> 20)]
    CellTooLarge { line: u64 },
    #[error("the record on line {line} is over {} MB.", MAX_RECORD_BYTES >> 20)]
    RecordTooLarge { line: u64 },
    #[error("it has no column “{0}” to match records by.")]
    MissingKey(String),
    #[error("the key “{key}” on line {line} is on an earlier line too. Keys must be unique.")]
    RepeatedKey { line: u64, key: String },
    #[error("the key “{key}” on line {line} matches several records. Keys must be unique.")]
    AmbiguousKey { line: u64, key: String },
}

/// The file's name is left empty here. `ImportSource::blame` fills it in.
impl From<ImportError> for Error {
    fn from(cause: ImportError) -> Self {
        Self::Import { file: String::new(), cause }
    }
}

impl From<ImportError> for io::Error {
    fn from(error: ImportError) -> Self {
        Self::other(error)
    }
}

/// The descriptions that [`ImportError::OtherFormat`] uses for a web page that cannot be imported.
const WEB_PAGE: &str = "a web page";
const WEB_PAGE_WITHOUT_TABLE: &str = "a web page without a table";

impl ImportError {
    pub(crate) fn web_page() -> Self {
        Self::OtherFormat(WEB_PAGE)
    }

    pub(crate) fn web_page_without_table() -> Self {
        Self::OtherFormat(WEB_PAGE_WITHOUT_TABLE)
    }

    pub(crate) fn is_web_page(&self) -> bool {
        matches!(self, Self::OtherFormat(WEB_PAGE | WEB_PAGE_WITHOUT_TABLE))
    }
}
