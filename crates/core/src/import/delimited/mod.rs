//! CSV, TSV and their like.

mod dialect;
mod tidy;

use csv::{ReaderBuilder, Terminator};
pub(super) use dialect::Dialect;
use tidy::{IrregularQuotes, Tidy};

use super::decode::{Decoder, count_lines};
use super::report::unreadable;
use super::row::{Declared, Reading, Row, Visit};
use super::tabular::Tabular;
use super::{ImportOptions, Lines, Warning};
use crate::error::{ImportError, Result};
use crate::value::csv_injection;

/// For a file of one column: a byte that UTF-8 never has.
const NO_DELIMITER: u8 = 0xff;
/// The last line of a file from DOS.
const END_OF_FILE: &str = "\x1a";

pub(super) fn read(
    text: Decoder,
    dialect: &Dialect,
    options: &ImportOptions,
    visit: Visit,
) -> Result<Reading> {
    let (mut table, mut guarded) = (Tabular::new(options, visit), Lines::default());
    let drops_guards = dialect.may_have_guards && !options.keeps_guards;
    let (mut width, mut swallowing) = (0, Lines::default());
    let mut wrapped = Lines::default();
    let quotes = scan(text, dialect, &mut |row| {
        if row.cells.as_slice() == END_OF_FILE {
            return Ok(());
        }
        match count_lines(row.cells.as_slice()) as usize {
            0 => width = row.cells.len(),
            breaks if may_be_rows(row, dialect, breaks + 1, width) => swallowing.note(row.line),
            _ => {}
        }
        row.declared.clear();
        if !options.keeps_guards && unwrap_formulas(row) {
            wrapped.note(row.line);
        }
        if drops_guards && row.cells.iter().any(|cell| csv_injection::unguard(cell).is_some()) {
            guarded.note(row.line);
            row.respell(|cell| csv_injection::unguard(cell).unwrap_or(cell));
        }
        table.push(row)
    })?;
    let mut reading = table.finish(true)?;
    reading.warnings.extend(quotes.stray.any().map(Warning::StrayQuotes));
    reading.warnings.extend(quotes.after_backslashes.any().map(Warning::BackslashEscapes));
    reading.warnings.extend(wrapped.any().map(Warning::Unwrapped));
    reading.warnings.extend(swallowing.any().map(Warning::QuotedRows));
    reading.warnings.extend(guarded.any().map(Warning::Unguarded));
    Ok(reading)
}

/// Turns each `="0123"` into the text `0123`, as a spreadsheet would. Returns whether there was any.
fn unwrap_formulas(row: &mut Row) -> bool {
    let has_quotes = memchr::memchr(b'"', row.cells.as_slice().as_bytes()).is_some();
    if !has_quotes || !row.cells.iter().any(|cell| wrapped_text(cell).is_some()) {
        return false;
    }
    for cell in &std::mem::take(&mut row.cells) {
        match wrapped_text(cell) {
            Some(text) => row.push(&text, Declared::Text),
            None => row.push(cell, Declared::Nothing),
        }
    }
    true
}

/// None for any other formula, such as `="a"&"b"`.
fn wrapped_text(cell: &str) -> Option<String> {
    let quoted = cell.strip_prefix("=\"")?.strip_suffix('"')?;
    let is_one_string = !quoted.split("\"\"").any(|piece| piece.contains('"'));
    is_one_string.then(|| quoted.replace("\"\"", "\""))
}

/// Whether a record of several lines has just the delimiters of as many rows: two stray quotes look like that.
fn may_be_rows(row: &Row, dialect: &Dialect, lines: usize, width: usize) -> bool {
    let quoted =
        row.cells.as_slice().bytes().filter(|&byte| Some(byte) == dialect.delimiter).count();
    width > 1 && quoted + row.cells.len() - 1 == lines * (width - 1)
}

/// Visits every row, and gives the lines that have irregular quotes.
fn scan(text: Decoder, dialect: &Dialect, visit: Visit) -> Result<IrregularQuotes> {
    let delimiter = dialect.delimiter.unwrap_or(NO_DELIMITER);
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .terminator(Terminator::Any(b'\n'))
        .buffer_capacity(1 << 16)
        .from_reader(Tidy::new(text, delimiter, dialect));
    let mut row = Row::default();
    while reader.read_record(&mut row.cells).map_err(failure)? {
        // Counted from the end: the position before a record leaves out the blank lines above it.
        row.line = reader.position().line().saturating_sub(1 + count_lines(row.cells.as_slice()));
        if row.line > 1 || !dialect.has_sep_line {
            visit(&mut row)?;
        }
    }
    Ok(reader.into_inner().irregular)
}

fn failure(error: csv::Error) -> crate::error::Error {
    let message = error.to_string();
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => unreadable(cause),
        _ => ImportError::Unreadable(message).into(),
    }
}
