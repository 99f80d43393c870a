//! Heuristics that recognise a header, and that derive column names from it.

use std::collections::HashSet;

use heck::ToSnakeCase;

use super::row_heuristics::{cell, filled_cells_in, first_filled_column, has_only_names, is_value};
use crate::import::row::Row;

/// The last words of the names that a table's first column usually has.
const FIRST_COLUMN_WORDS: &[&str] = &[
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

/// Whether the first of `rows` names groups of columns, and the second the columns themselves:
///
/// ```text
/// Town,Sales,,Costs,
/// ,Q1,Q2,Q1,Q2
/// ```
pub(super) fn has_two_rows(rows: &[Row]) -> bool {
    let [upper, lower, records @ ..] = rows else { return false };
    let first_column = first_filled_column(upper).min(first_filled_column(lower));
    let columns = first_column..upper.width().max(lower.width());
    let has_upper_name = |column| !cell(upper, column).is_empty();
    let has_lower_name = |column| !cell(lower, column).is_empty();

    // Names that are merely missing at the end of the upper row do not count as gaps.
    let has_gaps = upper.filled_count() == 1
        || (first_column..upper.width())
            .any(|column| !has_upper_name(column) || !has_lower_name(column));
    let only_lower_row_names_some_values = columns.clone().any(|column| {
        has_lower_name(column) && !has_upper_name(column) && has_only_values(records, column)
    });
    let is_every_column_named =
        columns.clone().all(|column| has_upper_name(column) || has_lower_name(column));
    let lower_row_has_values = lower.filled().any(is_value);

    has_gaps && only_lower_row_names_some_values && is_every_column_named && !lower_row_has_values
}

/// Whether a column has filled cells in `records`, and all of them are numbers or dates.
fn has_only_values(records: &[Row], column: usize) -> bool {
    let mut cells = filled_cells_in(records, column).peekable();
    cells.peek().is_some() && cells.all(is_value)
}

/// Returns the column names of a two-row header. A name that occurs more than once in the lower row
/// is prefixed with its group's name.
pub(super) fn join_two_rows(upper: &Row, lower: &Row) -> Vec<String> {
    let mut names = Vec::new();
    let mut group = "";
    for column in 0..upper.width().max(lower.width()) {
        let upper_name = cell(upper, column);
        let lower_name = cell(lower, column);
        if !upper_name.is_empty() {
            group = upper_name;
        }

        let occurrences = lower.cells.iter().filter(|other| other.trim() == lower_name).count();
        if lower_name.is_empty() {
            names.push(upper_name.to_owned());
        } else if occurrences == 1 {
            names.push(lower_name.to_owned());
        } else {
            names.push(format!("{group} {lower_name}"));
        }
    }
    names
}

/// Whether a supposed header has numbers or dates in exactly the same columns as the first record.
pub(super) fn looks_like_a_record(header: &Row, first_record: &Row) -> bool {
    if has_only_names(header) {
        return false;
    }
    let has_value = |row, column| {
        let text = cell(row, column);
        !text.is_empty() && is_value(text)
    };
    (0..header.width()).all(|column| has_value(header, column) == has_value(first_record, column))
}

/// Whether each record starts with a unique row name that has no header cell, as in tables written
/// by R.
pub(super) fn lacks_first_name(header: &Row, records: &[Row]) -> bool {
    if header.is_from_sheet || is_usual_for_first_column(cell(header, 0)) || records.len() < 2 {
        return false;
    }

    let record_width = header.cells.len() + 1;
    let all_have_one_more_cell = records.iter().all(|row| row.cells.len() == record_width);
    // If the last cell is always blank, each line merely ends with a delimiter.
    let is_last_cell_used = records.iter().any(|row| row.width() == record_width);
    all_have_one_more_cell && is_last_cell_used && have_distinct_first_cells(records)
}

/// Whether `name` is usual for a table's first column, as `Order no` is.
fn is_usual_for_first_column(name: &str) -> bool {
    let words = name.to_snake_case();
    let last_word = words.rsplit('_').next().unwrap_or_default();
    FIRST_COLUMN_WORDS.contains(&last_word)
}

/// Whether every record's first cell is filled, and is unique.
fn have_distinct_first_cells(records: &[Row]) -> bool {
    let distinct_cells: HashSet<_> = filled_cells_in(records, 0).collect();
    distinct_cells.len() == records.len()
}
