use std::sync::Arc;

use super::{MAX_CELL_BYTES, MAX_FIELDS};
use crate::{DecimalMark, FieldType, Table};

#[derive(Debug, Clone)]
pub struct ImportReport {
    pub table: Arc<Table>,
    pub added: u64,
    pub updated: u64,
    pub warnings: Vec<Warning>,
}

/// Something that the user should know about a successful import.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    #[error("The file is not UTF-8, and was read as {0}.")]
    GuessedEncoding(&'static str),
    #[error("Line {line}, “{text}”, was taken for a title above the header and left out.")]
    Title { line: u64, text: String },
    #[error("{} more cells than the header, first on line {first_line}. The cells are kept in extra fields.", counted(*count, "row has", "rows have"))]
    LongRows { count: u64, first_line: u64 },
    #[error("{} with a stray quotation mark, first on line {first_line}. The marks are kept as text.", counted(*count, "cell starts", "cells start"))]
    StrayQuotes { count: u64, first_line: u64 },
    #[error("“{field}”: {} not fit the type {}; kept as written and flagged.", counted(*count, "value does", "values do"), expected.name())]
    Misfits { field: String, count: u64, expected: FieldType },
    #[error(
        "“{field}” has dates that could be day-first or month-first, such as {example}. They are kept as text."
    )]
    AmbiguousDates { field: String, example: String },
    #[error("“{field}” has numbers that could be read two ways, such as {example}. The decimal mark was taken to be a {}.", mark.name())]
    AmbiguousNumbers { field: String, example: String, mark: DecimalMark },
}

/// Why a file cannot be imported.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ImportError {
    #[error("it is empty. Choose a file with a header row and records.")]
    Empty,
    #[error("it is not an ordinary file. Save the data to a file first.")]
    NotAFile,
    #[error("it is {0}, not a CSV file. Save the table as CSV and import that.")]
    OtherFormat(&'static str),
    #[error("there is no encoding “{0}”. Use a label such as utf-8, utf-16le or windows-1252.")]
    UnknownEncoding(String),
    #[error("line {line} is not valid {encoding}. Save the file as UTF-8 and try again.")]
    Undecodable { line: u64, encoding: &'static str },
    #[error(
        "line {line} has {count} cells, and a table can have {MAX_FIELDS} fields. Split the file."
    )]
    TooManyFields { line: u64, count: usize },
    #[error("the cell that starts on line {line} is over {} MB. Check for a quotation mark that is never closed.", MAX_CELL_BYTES >> 20)]
    CellTooLarge { line: u64 },
    #[error("it has no column “{0}” to match records by.")]
    MissingKey(String),
    #[error("the key “{key}” on line {line} is on an earlier line too. Keys must be unique.")]
    RepeatedKey { line: u64, key: String },
    #[error("the key “{key}” on line {line} matches several records. Keys must be unique.")]
    AmbiguousKey { line: u64, key: String },
}

impl From<ImportError> for std::io::Error {
    fn from(error: ImportError) -> Self {
        Self::other(error)
    }
}

/// How often something happened, and where first.
#[derive(Default, Clone, Copy)]
pub(super) struct Occurrences {
    pub(super) count: u64,
    pub(super) first_line: u64,
}

impl Occurrences {
    pub(super) fn note(&mut self, line: u64) {
        if self.count == 0 {
            self.first_line = line;
        }
        self.count += 1;
    }
}

fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
