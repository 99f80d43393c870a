//! Heuristics that tell header, title and data rows apart.
//!
//! They rely on one distinction: a *value* is a number or a date, and any other text may be a
//! *name*.

use crate::import::decode::count_line_breaks;
use crate::import::row::Row;
use crate::value::{Amount, date};

/// A cell's text without the spaces around it. It is empty beyond the row's end.
pub(super) fn cell(row: &Row, column: usize) -> &str {
    row.cells.get(column).unwrap_or_default().trim()
}

/// The position of the row's first cell that is not blank.
pub(super) fn first_filled_column(row: &Row) -> usize {
    row.cells.iter().take_while(|cell| cell.trim().is_empty()).count()
}

/// The cells that `rows` have in one column, without the blank cells.
pub(super) fn filled_cells_in(rows: &[Row], column: usize) -> impl Iterator<Item = &str> {
    rows.iter().map(move |row| cell(row, column)).filter(|cell| !cell.is_empty())
}

/// Whether a cell is a number or a date. A blank cell passes too.
pub(super) fn is_value(cell: &str) -> bool {
    let cell = cell.trim();
    cell.bytes().all(|byte| byte.is_ascii_digit())
        || Amount::parses_with_some_mark(cell)
        || date::parse(cell).is_some()
}

/// Whether a row has no numbers or dates. Years count as names, since they often head columns.
pub(super) fn has_only_names(row: &Row) -> bool {
    row.filled().all(|cell| !is_value(cell) || date::is_likely_year(cell.trim()))
}

/// Whether a column has values in `rows`, and at least four in five of its filled cells are values.
pub(super) fn has_mostly_values(rows: &[Row], column: usize) -> bool {
    let filled_count = filled_cells_in(rows, column).count();
    let value_count = filled_cells_in(rows, column).filter(|cell| is_value(cell)).count();
    value_count > 0 && value_count * 5 >= filled_count * 4
}

/// Whether `header` has a name above some column that has mostly values in `records`.
pub(super) fn names_a_column_of_values(header: &Row, records: &[Row]) -> bool {
    (0..header.width())
        .any(|column| !cell(header, column).is_empty() && has_mostly_values(records, column))
}

/// Whether the file has a blank line above `rows[index]`, where `index` must be at least 1. Blank
/// lines are not in `rows`, so they show only in the line numbers.
pub(super) fn follows_blank_line(rows: &[Row], index: usize) -> bool {
    let above = &rows[index - 1];
    let last_line_above = if above.is_from_sheet {
        above.line
    } else {
        above.line + count_line_breaks(above.cells.as_slice())
    };
    rows[index].line > last_line_above + 1
}
