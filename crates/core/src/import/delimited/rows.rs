//! Splits delimited text into rows.

use csv::{ReaderBuilder, Terminator};

use super::Dialect;
use super::strict_csv::{IrregularQuotes, StrictCsv};
use crate::error::{Error, ImportError, Result};
use crate::import::decode::{Decoder, count_line_breaks};
use crate::import::report::unreadable;
use crate::import::row::{Row, Visit};

/// The delimiter for a file of one column: a byte that never occurs in UTF-8.
const NO_DELIMITER: u8 = 0xff;

/// Visits every row, header and titles included. Returns the lines that have irregular quotes.
pub(super) fn visit_rows(
    text: Decoder,
    dialect: &Dialect,
    visit: Visit,
) -> Result<IrregularQuotes> {
    let delimiter = dialect.delimiter.unwrap_or(NO_DELIMITER);
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .terminator(Terminator::Any(b'\n'))
        .buffer_capacity(1 << 16)
        .from_reader(StrictCsv::new(text, delimiter, dialect));

    let mut row = Row::default();
    while reader.read_record(&mut row.cells).map_err(csv_error)? {
        // Compute the start line from the row's end. The reader's position before a row does not
        // account for blank lines above the row.
        let line_count = count_line_breaks(row.cells.as_slice()) + 1;
        row.line = reader.position().line().saturating_sub(line_count);

        let is_sep_line = dialect.has_sep_line && row.line <= 1;
        if !is_sep_line {
            visit(&mut row)?;
        }
    }
    Ok(reader.into_inner().into_irregular_quotes())
}

fn csv_error(error: csv::Error) -> Error {
    let message = error.to_string();
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => unreadable(cause),
        _ => ImportError::Unreadable(message).into(),
    }
}
