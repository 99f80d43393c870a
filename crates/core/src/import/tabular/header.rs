//! What a header looks like, and what it calls its columns.

use std::collections::HashSet;

use heck::ToSnakeCase;

use crate::import::decode::count_lines;
use crate::import::row::Row;
use crate::value::{Amount, date};

/// Whether the first of `rows` names groups of columns, and the second the columns themselves.
pub(super) fn has_two_rows(rows: &[Row]) -> bool {
    let [upper, lower, records @ ..] = rows else { return false };
    let columns = upper.filled_from().min(lower.filled_from())..lower.width().max(upper.width());
    // Names that are merely missing at the end of a header are no gaps.
    let has_gaps = (columns.start..upper.width())
        .any(|column| cell(upper, column).is_empty() || cell(lower, column).is_empty())
        || upper.filled_count() == 1;
    let holds_only_values = |column: &usize| {
        let mut cells =
            records.iter().map(|row| cell(row, *column)).filter(|cell| !cell.is_empty()).peekable();
        cells.peek().is_some() && cells.all(is_value)
    };
    let names_values = columns
        .clone()
        .filter(holds_only_values)
        .any(|column| !cell(lower, column).is_empty() && cell(upper, column).is_empty());
    let names_all = columns
        .clone()
        .all(|column| !cell(lower, column).is_empty() || !cell(upper, column).is_empty());
    has_gaps && names_values && names_all && !lower.filled().any(is_value)
}

/// Whether a header has numbers or dates just where the row below it does.
pub(super) fn looks_like_a_record(header: &Row, next: &Row) -> bool {
    let has_value = |row, column| !cell(row, column).is_empty() && is_value(cell(row, column));
    !has_only_names(header)
        && (0..header.width()).all(|column| has_value(header, column) == has_value(next, column))
}

/// Whether each record starts with a name of its own that the header has no cell for, as R writes them.
pub(super) fn lacks_first_name(header: &Row, records: &[Row]) -> bool {
    let width = header.cells.len() + 1;
    let mut row_names = HashSet::new();
    let has_own_name = |row| !cell(row, 0).is_empty() && row_names.insert(cell(row, 0));
    !header.is_from_sheet
        && !names_a_key(cell(header, 0))
        && records.len() > 1
        && records.iter().all(|row| row.cells.len() == width)
        // Otherwise each line merely ends with a delimiter.
        && records.iter().any(|row| row.width() == width)
        && records.iter().all(has_own_name)
}

/// Whether it is a usual name for a first column, which therefore does not lack one.
fn names_a_key(name: &str) -> bool {
    const LAST_WORDS: &[&str] = &[
        "id",
        "no",
        "nr",
        "number",
        "key",
        "code",
        "sku",
        "name",
        "item",
        "date",
        "day",
        "datum",
        "time",
        "timestamp",
    ];
    name.to_snake_case().rsplit('_').next().is_some_and(|word| LAST_WORDS.contains(&word))
}

/// Whether a column has something in `rows`, and nearly all of that is numbers or dates.
pub(super) fn holds_values(rows: &[Row], column: usize) -> bool {
    let filled = || rows.iter().map(|row| cell(row, column)).filter(|cell| !cell.is_empty());
    let values = filled().filter(|cell| is_value(cell)).count();
    values > 0 && values * 5 >= filled().count() * 4
}

/// The lower names, with their group's before those that would otherwise be the same.
pub(super) fn joined(upper: &Row, lower: &Row) -> Vec<String> {
    let mut group = "";
    let names = (0..upper.width().max(lower.width())).map(|column| {
        let (above, own) = (cell(upper, column), cell(lower, column));
        group = if above.is_empty() { group } else { above };
        match lower.cells.iter().filter(|other| other.trim() == own).count() {
            _ if own.is_empty() => above.to_owned(),
            1 => own.to_owned(),
            _ => format!("{group} {own}"),
        }
    });
    names.collect()
}

impl Row {
    pub(super) fn filled_from(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.trim().is_empty()).count()
    }
}

pub(super) fn cell(row: &Row, column: usize) -> &str {
    row.cells.get(column).unwrap_or_default().trim()
}

/// Years count as names.
pub(super) fn has_only_names(row: &Row) -> bool {
    row.filled().all(|cell| !is_value(cell) || date::is_likely_year(cell.trim()))
}

pub(super) fn is_value(cell: &str) -> bool {
    let cell = cell.trim();
    cell.bytes().all(|byte| byte.is_ascii_digit())
        || Amount::parses_with_some_mark(cell)
        || date::parse(cell).is_some()
}

pub(super) fn names_a_column_of_values(header: &Row, below: &[Row]) -> bool {
    (0..header.width())
        .any(|column| !cell(header, column).is_empty() && holds_values(below, column))
}

pub(super) fn follows_a_gap(rows: &[Row], index: usize) -> bool {
    let above = &rows[index - 1];
    let line_breaks = if above.is_from_sheet { 0 } else { count_lines(above.cells.as_slice()) };
    rows[index].line > above.line + line_breaks + 1
}
