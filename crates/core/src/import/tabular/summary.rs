//! What a bank writes above its bookings. Unlike titles, such rows may have any number of cells.

use super::header::{
    cell, follows_a_gap, has_only_names, has_two_rows, holds_values, names_a_column_of_values,
};
use crate::import::row::Row;

const MAX_ROWS: usize = 60;

/// How many of `rows` stand above a header that has numbers or dates below it, if they are clearly
/// no part of that table.
pub(super) fn count(rows: &[Row]) -> Option<usize> {
    let candidates = 1..rows.len().min(MAX_ROWS + 1);
    let headers = candidates.filter(|&index| {
        heads_records(&rows[index], &rows[index + 1..]) && is_set_off(rows, index)
    });
    // The first of those that have the most names.
    let header = headers.min_by_key(|&index| std::cmp::Reverse(rows[index].filled_count()))?;
    let above = &rows[header - 1];
    let has_group_names = !follows_a_gap(rows, header)
        && above.filled_count() > 1
        && has_only_names(above)
        && has_two_rows(&rows[header - 1..]);
    Some(if has_group_names { header - 1 } else { header })
}

fn heads_records(header: &Row, below: &[Row]) -> bool {
    let columns = header.filled_from()..header.width();
    let has_few_gaps = header.filled_count() * 4 >= columns.len() * 3;
    if header.filled_count() < 2 || !has_few_gaps || !has_only_names(header) {
        return false;
    }
    let wider_rows = below.iter().filter(|row| row.width() > header.width()).count();
    let single_cells = below.iter().filter(|row| row.filled_count() == 1).count();
    let fit_below_it = wider_rows * 10 <= below.len() && single_cells * 2 < below.len();
    // Two names may as well be a line of the summary, unless both have values below them.
    let has_values = match header.filled_count() {
        2 => columns.into_iter().all(|column| holds_values(below, column)),
        _ => names_a_column_of_values(header, below),
    };
    fit_below_it && has_values
}

fn is_set_off(rows: &[Row], index: usize) -> bool {
    let (above, header) = (&rows[..index], &rows[index]);
    let records = rows.len() - index - 1;
    if !follows_a_gap(rows, index) {
        let starts_with_header = above[0].filled_count() > 2 && has_only_names(&above[0]);
        return index > 1
            && !starts_with_header
            && above.iter().all(|row| row.width() < header.width());
    }
    // A small table, as of balances, may stand above the one that matters. But statistics may also
    // stand below that.
    if longest_table(above) >= records.max(2) {
        return false;
    }
    let could_head_the_same = |row: &Row| {
        let is_label = cell(row, row.filled_from()).ends_with(':');
        row.width() == header.width()
            && row.filled_count() >= header.filled_count()
            && has_only_names(row)
            && !is_label
    };
    !above.iter().any(could_head_the_same)
}

/// The most records that any header among `rows` has, up to the next blank row.
fn longest_table(rows: &[Row]) -> usize {
    let records_below = |index: usize| {
        let header = &rows[index];
        let count = (index + 1..rows.len()).take_while(|&next| !follows_a_gap(rows, next)).count();
        let below = &rows[index + 1..][..count];
        let is_header = has_only_names(header)
            && (header.filled_count() > 2
                || (header.filled_count() == 2 && names_a_column_of_values(header, below)));
        if is_header { count } else { 0 }
    };
    (0..rows.len()).map(records_below).max().unwrap_or(0)
}
