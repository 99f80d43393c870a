//! Delimited text: CSV, TSV and similar formats.
//!
//! - `dialect` detects from a sample how a file separates and quotes its cells.
//! - `strict_csv` rewrites irregular quotes and line ends, so that the `csv` crate loses nothing.
//! - `rows` splits the rewritten text into rows.
//! - [`read`] removes the guards that protect cells from spreadsheets (`'` and `="…"`), and passes
//!   the rows to [`Tabular`], which finds the header.

mod dialect;
mod rows;
mod strict_csv;

pub(super) use self::dialect::Dialect;
use super::decode::{Decoder, count_line_breaks};
use super::row::{DeclaredType, Row, TableSummary, Visit};
use super::tabular::{EmptyColumns, Tabular};
use super::{ImportOptions, Lines, Warning};
use crate::error::Result;
use crate::value::csv_injection;

/// DOS ends a text file with this character.
const DOS_END_OF_FILE: &str = "\x1a";

/// Passes each record of the file to `visit`.
pub(super) fn read(
    text: Decoder,
    dialect: &Dialect,
    options: &ImportOptions,
    visit: Visit,
) -> Result<TableSummary> {
    let mut table = Tabular::new(options, visit);
    let mut swallowed_rows = SwallowedRows::new(dialect);
    let mut lines_with_formulas = Lines::default();
    let mut lines_with_guards = Lines::default();
    let removes_guards = dialect.may_have_guards && !options.keeps_guards;

    let irregular_quotes = rows::visit_rows(text, dialect, &mut |row| {
        if row.cells.as_slice() == DOS_END_OF_FILE {
            return Ok(());
        }
        swallowed_rows.inspect(row);

        // The row's memory is reused, and may still have the types of an earlier row.
        row.declared.clear();
        if !options.keeps_guards && has_text_formulas(row) {
            unwrap_text_formulas(row);
            lines_with_formulas.note(row.line);
        }
        if removes_guards && row.cells.iter().any(|cell| csv_injection::unguard(cell).is_some()) {
            row.respell(|cell| csv_injection::unguard(cell).unwrap_or(cell));
            lines_with_guards.note(row.line);
        }
        table.push(row)
    })?;

    let mut summary = table.finish(EmptyColumns::Keep)?;
    if let Some(lines) = irregular_quotes.stray.non_empty() {
        summary.warnings.push(Warning::StrayQuotes(lines));
    }
    if let Some(lines) = irregular_quotes.after_backslashes.non_empty() {
        summary.warnings.push(Warning::BackslashEscapes(lines));
    }
    if let Some(lines) = lines_with_formulas.non_empty() {
        summary.warnings.push(Warning::Unwrapped(lines));
    }
    if let Some(lines) = swallowed_rows.lines.non_empty() {
        summary.warnings.push(Warning::QuotedRows(lines));
    }
    if let Some(lines) = lines_with_guards.non_empty() {
        summary.warnings.push(Warning::Unguarded(lines));
    }
    Ok(summary)
}

/// Whether a cell is a formula such as `="0123"`, which keeps a spreadsheet from changing text.
fn has_text_formulas(row: &Row) -> bool {
    let has_quotes = memchr::memchr(b'"', row.cells.as_slice().as_bytes()).is_some();
    has_quotes && row.cells.iter().any(|cell| text_in_formula(cell).is_some())
}

/// Turns each `="0123"` into the text `0123`, as a spreadsheet would.
fn unwrap_text_formulas(row: &mut Row) {
    let cells = std::mem::take(&mut row.cells);
    for cell in &cells {
        match text_in_formula(cell) {
            Some(text) => row.push(&text, DeclaredType::Text),
            None => row.push(cell, DeclaredType::Nothing),
        }
    }
}

/// Returns the text of a formula that is a single string literal. Returns `None` for any other
/// cell, such as `="a"&"b"`.
fn text_in_formula(cell: &str) -> Option<String> {
    let quoted = cell.strip_prefix("=\"")?.strip_suffix('"')?;
    let has_lone_quote = quoted.split("\"\"").any(|piece| piece.contains('"'));
    if has_lone_quote {
        return None;
    }
    Some(quoted.replace("\"\"", "\""))
}

/// Detects where two stray quotes may have merged all rows between them into one cell. A record
/// that spans N lines is suspicious if it has exactly as many delimiters as N normal rows.
struct SwallowedRows {
    delimiter: Option<u8>,
    /// The number of cells in the most recent single-line row.
    usual_width: usize,
    /// The lines on which the suspicious records start.
    lines: Lines,
}

impl SwallowedRows {
    fn new(dialect: &Dialect) -> Self {
        Self { delimiter: dialect.delimiter, usual_width: 0, lines: Lines::default() }
    }

    fn inspect(&mut self, row: &Row) {
        let text = row.cells.as_slice();
        let line_count = count_line_breaks(text) as usize + 1;
        if line_count == 1 {
            self.usual_width = row.cells.len();
            return;
        }
        if self.usual_width <= 1 {
            return;
        }

        let delimiters_within_cells =
            text.bytes().filter(|&byte| Some(byte) == self.delimiter).count();
        let all_delimiters = delimiters_within_cells + row.cells.len() - 1;
        if all_delimiters == line_count * (self.usual_width - 1) {
            self.lines.note(row.line);
        }
    }
}
