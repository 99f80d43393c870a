//! The result of an import: record counts, and warnings about everything that was guessed, left out
//! or flagged.

use std::io;
use std::sync::Arc;

use super::Lines;
use super::infer::null_words;
use crate::error::{Error, ImportError};
use crate::schema::Table;
use crate::value::{DecimalMark, FieldType};

/// What an import has done to one table.
#[derive(Debug, Clone)]
pub struct ImportReport {
    pub table: Arc<Table>,
    /// The number of new records.
    pub added: u64,
    /// The number of existing records that were matched by their key.
    pub updated: u64,
    pub warnings: Vec<Warning>,
}

/// Something that the user should know about a successful import.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    #[error("The file is not UTF-8, and was read as {0}.")]
    GuessedEncoding(&'static str),
    #[error("The file also has “{}”. That was not imported.", .0.join("”, “"))]
    OtherSheets(Vec<String>),
    #[error("Line {line}, “{text}”, was taken for a title above the header and left out.")]
    Title { line: u64, text: String },
    #[error(
        "Line {line} looks like a row of totals (“{text}”). It is a record like the others, so sums will count it."
    )]
    Totals { line: u64, text: String },
    #[error("Line {line} looks like a row of units (“{text}”). It is a record like the others.")]
    Units { line: u64, text: String },
    #[error("The row of totals on line {line} (“{text}”) was left out.")]
    TotalsSkipped { line: u64, text: String },
    #[error("The row of units on line {line} (“{text}”) was left out.")]
    UnitsSkipped { line: u64, text: String },
    #[error("Notes above the header were left out on {0}.")]
    Notes(Lines),
    #[error(
        "The header has one name fewer than the records have cells, so the first column was taken to have none, and “{first_name}” to name the second."
    )]
    RowNames { first_name: String },
    #[error("A \\ before a quotation mark was taken for an escape, and left out, on {0}.")]
    BackslashEscapes(Lines),
    #[error("The =\"…\" that keeps a spreadsheet from changing text was taken off on {0}.")]
    Unwrapped(Lines),
    #[error("Bytes that could not be decoded are spelt out, and their cells flagged, on {0}.")]
    BadBytes(Lines),
    #[error("The file's outermost keys were taken for {}.", if *is_by_columns { "columns, but could be records" } else { "records, but could be columns" })]
    UnclearOrientation { is_by_columns: bool },
    #[error(
        "“{field}” has numbers in cells that are formatted as text on {lines}. They are read as numbers, like the others."
    )]
    NumbersInText { field: String, lines: Lines },
    #[error(
        "“{0}” refers to a table or column that was not imported with it, and was not made a link."
    )]
    MissingLinkTarget(String),
    #[error("Views are not imported: “{}”.", .0.join("”, “"))]
    Views(Vec<String>),
    #[error("The file has NaN or Infinity. NaN is read as blank, and Infinity is kept as written.")]
    NonFiniteNumbers,
    #[error("“{field}” has hyperlinks. Their addresses are in the field “{addresses}”.")]
    Hyperlinks { field: String, addresses: String },
    #[error("Cells have comments on {0}. Those were not imported.")]
    Comments(Lines),
    #[error("The first sheet, “{0}”, was taken for a note and not for the table.")]
    CoverSheet(String),
    #[error("“{file}” was left out: {cause}")]
    UnreadFile { file: String, cause: ImportError },
    #[error("“{field}” has words for a missing value on {lines}; read as blank.")]
    Blanked { field: String, lines: Lines },
    #[error(
        "“{field}” has more different values than are made choices. The rarer ones are flagged."
    )]
    TooManyChoices { field: String },
    #[error(
        "“{field}” matches no single record of “{table}” in {count} of its cells, such as “{example}”; kept as written and flagged."
    )]
    Unlinked { field: String, table: String, count: u64, example: String },
    #[error("“{field}” has binary data, which is kept as hexadecimal digits.")]
    BinaryData { field: String },
    #[error("“{field}” has dates as numbers, which were read as Unix times or Julian days.")]
    NumericDates { field: String },
    #[error("The foreign key “{}” has several columns, and was not made a link.", .0.join("”, “"))]
    CompositeKey(Vec<String>),
    #[error("Keys with spaces around them were matched without those on {0}.")]
    TrimmedKeys(Lines),
    #[error(
        "Records were added for keys that differ from existing ones, such as “{existing}”, only in case, accents or leading zeros, on {lines}."
    )]
    NearKeys { lines: Lines, existing: String },
    #[error("There are more cells than the header has on {0}. They are kept in extra fields.")]
    LongRows(Lines),
    #[error("A cell starts with a stray quotation mark on {0}. The marks are kept as text.")]
    StrayQuotes(Lines),
    #[error(
        "A quoted cell that starts on {0} runs over lines that look like records. Check for a stray quotation mark."
    )]
    QuotedRows(Lines),
    #[error("Line {line} was taken for the header, but looks like a record.")]
    DoubtfulHeader { line: u64 },
    #[error(
        "No column has the name of one of the table's fields, so all of them became new fields."
    )]
    NoCommonFields,
    #[error(
        "“{field}” has dates that could be day-first or month-first, such as {example}. They were read like those that it has already."
    )]
    AssumedDateOrder { field: String, example: String },
    #[error("The ' that keeps a spreadsheet from running text as a formula was taken off on {0}.")]
    Unguarded(Lines),
    #[error("Values that belong to no record were left out on {0}.")]
    Outside(Lines),
    #[error("Cells that are merged downwards were repeated for the records on {0}.")]
    Merged(Lines),
    #[error(
        "Formulas have no saved result on {0}, and are blank. Open the workbook in a spreadsheet and save it to get them."
    )]
    UnsolvedFormulas(Lines),
    #[error("“{field}” is not {} on {lines}; kept as written and flagged.", expected.example())]
    Misfits { field: String, lines: Lines, expected: FieldType },
    #[error("“{field}” breaks a rule on {lines}; kept as written and flagged.")]
    BrokenRules { field: String, lines: Lines },
    #[error("“{field}” is text, because it is not {} on {lines}.", expected.example())]
    NearlyTyped { field: String, lines: Lines, expected: FieldType },
    #[error(
        "“{field}” has dates that could be day-first or month-first, such as {example}. They are kept as text."
    )]
    AmbiguousDates { field: String, example: String },
    #[error("“{field}” has numbers that could be read two ways, such as {example}. The decimal mark was taken to be a {}.", mark.name())]
    AmbiguousNumbers { field: String, example: String, mark: DecimalMark },
    #[error("“{field}” is text, because the file has its numbers in quotes.")]
    QuotedNumbers { field: String },
    #[error("“{field}” has percentages, which are read as fractions: 25% is 0.25.")]
    Percentages { field: String },
    #[error(
        "“{field}” has years of two digits, which are taken to come last and to mean 1930 to 2029."
    )]
    ShortYears { field: String },
    #[error(
        "“{field}” has years of two digits, which are taken to come first and to mean 1930 to 2029."
    )]
    ShortYearsFirst { field: String },
}

impl Warning {
    /// Returns the example values of a `Misfits` or `NearlyTyped` warning if all of them are words
    /// for a missing value. Otherwise returns an empty slice.
    pub fn null_words(&self) -> &[String] {
        let examples = match self {
            Self::Misfits { lines, .. } | Self::NearlyTyped { lines, .. } => lines.examples(),
            _ => return &[],
        };
        if examples.iter().all(|value| null_words::contains(value)) { examples } else { &[] }
    }
}

impl ImportError {
    /// Extracts the import error that `error` wraps, or else returns
    /// [`Unreadable`](Self::Unreadable). Decoders wrap their errors because parsers read from them
    /// through `std::io`, which can only return an [`io::Error`].
    pub(super) fn from_io(error: &io::Error) -> Self {
        let wrapped = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>());
        match wrapped {
            Some(wrapped) => wrapped.clone(),
            None => Self::Unreadable(error.to_string()),
        }
    }
}

/// Converts an I/O error from reading the imported file.
pub(super) fn unreadable(error: io::Error) -> Error {
    ImportError::from_io(&error).into()
}
