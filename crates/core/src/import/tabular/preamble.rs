//! What stands above a table: comments, titles, or a bank's summary of an account.

use super::header::{cell, has_only_names, has_two_rows, holds_values, is_value};
use crate::import::decode::count_lines;
use crate::import::row::Row;

const MAX_SUMMARY_ROWS: usize = 60;
const MAX_TITLE_ROWS: usize = 20;

/// How many rows there are of each kind. The comments come first.
#[derive(Default, Clone, Copy)]
pub(in crate::import) struct Preamble {
    pub(super) comments: usize,
    pub(super) titles: usize,
}

impl Preamble {
    pub(in crate::import) fn rows(self) -> usize {
        self.comments + self.titles
    }
}

/// `rows` are the first of a file that are not blank.
pub(in crate::import) fn measure(rows: &[Row]) -> Preamble {
    let comments = comment_rows(rows);
    let rest = &rows[comments..rows.len().min(comments + super::ROWS_TO_JUDGE_BY)];
    Preamble { comments, titles: summary_rows(rest).unwrap_or_else(|| title_rows(rest)) }
}

pub(super) fn starts_like_a_comment(row: &Row) -> bool {
    !row.is_from_sheet && cell(row, 0).starts_with('#')
}

/// The rows that start with `#`. But so may a header, as in `#,Name` or `#CHROM`, and its records.
fn comment_rows(rows: &[Row]) -> usize {
    let count = rows.iter().take_while(|row| starts_like_a_comment(row)).count();
    let (marked, rest) = rows.split_at(count);
    let Some(next) = rest.first() else { return 0 };
    if next.cells.len() == 1 {
        let are_sentences =
            marked.iter().all(|row| cell(row, 0) == "#" || cell(row, 0).starts_with("# "));
        return if are_sentences && has_only_names(next) { count } else { 0 };
    }

    let is_numbering = |row: &Row| cell(row, 0) == "#";
    let could_be_in_table = |row: &&Row| {
        let is_sentence = row.cells.iter().skip(1).any(|cell| cell.starts_with(' '));
        let has_its_width = row.cells.len() == next.cells.len();
        let is_needed_as_header = count == 1 && !has_only_names(next);
        row.filled().count() > 1
            && !is_sentence
            && (has_its_width || is_numbering(row) || is_needed_as_header)
    };
    let first_in_table = count - marked.iter().rev().take_while(could_be_in_table).count();
    let next_is_header = has_only_names(next) && names_a_column_of_values(next, &rest[1..]);
    if next_is_header && !is_numbering(&rows[first_in_table]) { count } else { first_in_table }
}

/// The rows above a header that has numbers or dates below it, if they are clearly no part of that
/// table. Unlike titles, they may have any number of cells.
fn summary_rows(rows: &[Row]) -> Option<usize> {
    let filled = |row: &Row| row.filled().count();
    let is_header = |&index: &usize| {
        let (above, header, below) = (&rows[..index], &rows[index], &rows[index + 1..]);
        let has_all_names = filled(header) + header.filled_from() == header.width();
        if filled(header) < 3 || !has_all_names || !has_only_names(header) {
            return false;
        }
        let wider_rows = below.iter().filter(|row| row.width() > header.width()).count();
        let single_cells = below.iter().filter(|row| filled(row) == 1).count();
        let are_its_records = wider_rows * 10 <= below.len() && single_cells * 2 < below.len();
        if !are_its_records || !names_a_column_of_values(header, below) {
            return false;
        }
        if follows_a_gap(rows, index) {
            // A small table, as of balances, may stand above the one that matters.
            let is_longer = below.len() > above.len();
            let has_other_width = |row: &Row| row.width() != header.width();
            above
                .iter()
                .all(|row| filled(row) < filled(header) || (is_longer && has_other_width(row)))
        } else {
            let is_narrower = |row: &Row| row.width() < header.width();
            index > 1 && above.iter().all(is_narrower) && !is_start_of_table(&rows[..index])
        }
    };
    let headers = (1..rows.len().min(MAX_SUMMARY_ROWS + 1)).filter(is_header);
    let widest = headers.min_by_key(|&index| std::cmp::Reverse(filled(&rows[index])))?;
    let has_group_names = !follows_a_gap(rows, widest)
        && filled(&rows[widest - 1]) > 1
        && has_only_names(&rows[widest - 1])
        && has_two_rows(&rows[widest - 1..]);
    Some(if has_group_names { widest - 1 } else { widest })
}

fn is_start_of_table(rows: &[Row]) -> bool {
    rows[0].filled().count() > 2 && has_only_names(&rows[0])
}

fn names_a_column_of_values(header: &Row, below: &[Row]) -> bool {
    (0..header.width())
        .any(|column| !cell(header, column).is_empty() && holds_values(below, column))
}

fn follows_a_gap(rows: &[Row], index: usize) -> bool {
    let above = &rows[index - 1];
    let line_breaks = if above.is_from_sheet { 0 } else { count_lines(above.cells.as_slice()) };
    rows[index].line > above.line + line_breaks + 1
}

/// How many of `rows` stand above the table: titles of one cell, or notes such as `Date:, 5 May`.
fn title_rows(rows: &[Row]) -> usize {
    let filled = |row: &Row| row.filled().count();
    let first_with = |cells: usize| {
        rows.iter()
            .position(|row| filled(row) >= cells)
            .filter(|count| (1..=MAX_TITLE_ROWS).contains(count))
    };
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
        let is_set_off = follows_a_gap(rows, index)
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
                && (follows_a_gap(rows, index) || (is_as_wide_as_next && is_header))
        })
    };
    below_notes.or_else(below_titles).unwrap_or(0)
}
