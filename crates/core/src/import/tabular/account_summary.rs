//! Finds what a bank writes above the transactions of a statement, such as the account's number and
//! its balances. Unlike titles, the rows of such a summary may have any number of cells.

use std::cmp::Reverse;

use super::header;
use super::row_heuristics::{
    cell, first_filled_column, follows_blank_line, has_mostly_values, has_only_names,
    names_a_column_of_values,
};
use crate::import::row::Row;

const MAX_SUMMARY_ROWS: usize = 60;

/// Returns the number of summary rows above a header that has numbers or dates below it. Returns
/// `None` if there are no rows above such a header, or if they could belong to its table.
pub(super) fn count_rows(rows: &[Row]) -> Option<usize> {
    let candidates = 1..rows.len().min(MAX_SUMMARY_ROWS + 1);
    let possible_headers = candidates.filter(|&index| {
        could_be_header(&rows[index], &rows[index + 1..])
            && is_separate_from_rows_above(rows, index)
    });
    // The row with the most names wins, and the first such row wins a tie.
    let header_index = possible_headers.min_by_key(|&index| Reverse(rows[index].filled_count()))?;

    let above = &rows[header_index - 1];
    let has_group_names_above = !follows_blank_line(rows, header_index)
        && above.filled_count() > 1
        && has_only_names(above)
        && header::has_two_rows(&rows[header_index - 1..]);
    if has_group_names_above { Some(header_index - 1) } else { Some(header_index) }
}

/// Whether `header` looks like a header, and the rows `below` look like its records.
fn could_be_header(header: &Row, below: &[Row]) -> bool {
    let mut columns = first_filled_column(header)..header.width();
    let has_few_gaps = header.filled_count() * 4 >= columns.len() * 3;
    if header.filled_count() < 2 || !has_few_gaps || !has_only_names(header) {
        return false;
    }

    let wider_rows = below.iter().filter(|row| row.width() > header.width()).count();
    let rows_of_one_cell = below.iter().filter(|row| row.filled_count() == 1).count();
    let do_rows_fit = wider_rows * 10 <= below.len() && rows_of_one_cell * 2 < below.len();
    if !do_rows_fit {
        return false;
    }

    if header.filled_count() == 2 {
        // Two names could also be a line of the summary, unless both have values below them.
        columns.all(|column| has_mostly_values(below, column))
    } else {
        names_a_column_of_values(header, below)
    }
}

/// Whether the rows above the possible header at `index` are clearly not part of its table.
fn is_separate_from_rows_above(rows: &[Row], index: usize) -> bool {
    let above = &rows[..index];
    let header = &rows[index];
    if !follows_blank_line(rows, index) {
        let starts_with_header = above[0].filled_count() > 2 && has_only_names(&above[0]);
        let is_all_above_narrower = above.iter().all(|row| row.width() < header.width());
        return above.len() > 1 && !starts_with_header && is_all_above_narrower;
    }

    // A small table, such as one of balances, may come before the main table. But a small table of
    // statistics may also come after it, so the longer table counts as the main table.
    let record_count = rows.len() - index - 1;
    if longest_table_length(above) >= record_count.max(2) {
        return false;
    }
    !above.iter().any(|row| could_replace_header(row, header))
}

/// Whether `row` could be the header of the same columns as `header`.
fn could_replace_header(row: &Row, header: &Row) -> bool {
    let starts_with_label = cell(row, first_filled_column(row)).ends_with(':');
    row.width() == header.width()
        && row.filled_count() >= header.filled_count()
        && has_only_names(row)
        && !starts_with_label
}

/// Returns the record count of the longest table in `rows`. A table ends at the next blank line.
fn longest_table_length(rows: &[Row]) -> usize {
    let mut longest = 0;
    for (index, row) in rows.iter().enumerate() {
        let later_rows = index + 1..rows.len();
        let length = later_rows.take_while(|&later| !follows_blank_line(rows, later)).count();
        let records = &rows[index + 1..index + 1 + length];

        let has_enough_names = row.filled_count() > 2
            || (row.filled_count() == 2 && names_a_column_of_values(row, records));
        if has_enough_names && has_only_names(row) {
            longest = longest.max(length);
        }
    }
    longest
}
