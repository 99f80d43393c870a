//! Where the table starts among a file's first rows, and what its columns are called.

use super::row::Row;
use crate::value::date;
use crate::{DecimalMark, value::Amount};

const MAX_TITLE_ROWS: usize = 20;

/// How many of `rows` stand above the table: titles of one cell, or notes such as `Date:, 5 May`.
pub(super) fn title_rows(rows: &[Row]) -> usize {
    let filled = |row: &Row| row.filled().count();
    let first_with = |cells: usize| {
        rows.iter()
            .position(|row| filled(row) >= cells)
            .filter(|count| (1..=MAX_TITLE_ROWS).contains(count))
    };
    let follows_a_gap = |index: usize| rows[index].line > rows[index - 1].line + 1;
    let heads_a_table = |index: usize| {
        filled(&rows[index]) > 2 && rows.get(index + 1).is_some_and(|next| next.width() > 2)
    };

    let starts_wide_rows = |index: usize| {
        rows[index..].iter().filter(|row| row.cells.len() > 1).count() * 2 > rows.len() - index
    };
    let names_values = |index: usize| {
        has_only_names(&rows[index])
            && rows.get(index + 1).is_some_and(|next| next.filled().any(is_value))
    };
    let below_notes = first_with(3).filter(|&index| {
        let is_set_off = follows_a_gap(index)
            || (names_values(index)
                && (index > 1 || !has_only_names(&rows[0]))
                && rows[index..].iter().all(|row| row.cells.len() > 2));
        is_set_off && heads_a_table(index) && has_only_names(&rows[index])
    });
    let below_titles = || {
        first_with(2).filter(|&index| {
            let header = &rows[index];
            // One column of `Lee, Ann` or `1,5` is not two.
            let is_split_value = header.filled().next().is_some_and(is_value)
                || (filled(header) == 2 && header.filled().any(|cell| cell.starts_with(' ')));
            let is_as_wide_as_next = rows
                .get(index + 1)
                .is_some_and(|next| next.cells.len() == header.cells.len() || next.is_from_sheet);
            let is_header = names_values(index) || (filled(header) > 2 && has_only_names(header));
            !is_split_value
                && starts_wide_rows(index)
                && (follows_a_gap(index) || (is_as_wide_as_next && is_header))
        })
    };
    below_notes.or_else(below_titles).unwrap_or(0)
}

/// Whether the first of `rows` names groups of columns, and the second the columns themselves.
pub(super) fn has_two_rows(rows: &[Row]) -> bool {
    let [upper, lower, records @ ..] = rows else { return false };
    let columns = upper.filled_from().min(lower.filled_from())..lower.width().max(upper.width());
    // Names that are merely missing at the end of a header are no gaps.
    let has_gaps = (columns.start..upper.width())
        .any(|column| cell(upper, column).is_empty() || cell(lower, column).is_empty())
        || upper.filled().count() == 1;
    let holds_values = |column: &usize| {
        let mut cells =
            records.iter().map(|row| cell(row, *column)).filter(|cell| !cell.is_empty()).peekable();
        cells.peek().is_some() && cells.all(is_value)
    };
    let names_values = columns
        .clone()
        .filter(holds_values)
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
    fn filled_from(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.trim().is_empty()).count()
    }
}

fn cell(row: &Row, column: usize) -> &str {
    row.cells.get(column).unwrap_or_default().trim()
}

/// Years count as names.
fn has_only_names(row: &Row) -> bool {
    let is_year =
        |cell: &str| cell.trim().parse().is_ok_and(|year: u16| (1900..2200).contains(&year));
    row.filled().all(|cell| !is_value(cell) || is_year(cell))
}

fn is_value(cell: &str) -> bool {
    let cell = cell.trim();
    let is_number = |mark| Amount::parse(cell, mark).is_some();
    cell.bytes().all(|byte| byte.is_ascii_digit())
        || is_number(DecimalMark::Point)
        || is_number(DecimalMark::Comma)
        || date::parse(cell).is_some()
}
