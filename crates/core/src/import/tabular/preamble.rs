//! What stands above a table: comments, titles, or a bank's summary of an account.

use super::header::{follows_a_gap, has_only_names, is_value};
use super::{comments, summary};
use crate::import::row::Row;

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
    let comments = comments::count(rows);
    let rest = &rows[comments..rows.len().min(comments + super::ROWS_TO_JUDGE_BY)];
    Preamble { comments, titles: summary::count(rest).unwrap_or_else(|| title_rows(rest)) }
}

/// How many of `rows` stand above the table: titles of one cell, or notes such as `Date:, 5 May`.
fn title_rows(rows: &[Row]) -> usize {
    let first_with = |cells: usize| {
        rows.iter()
            .position(|row| row.filled_count() >= cells)
            .filter(|count| (1..=MAX_TITLE_ROWS).contains(count))
    };
    let heads_a_table = |index: usize| {
        rows[index].filled_count() > 2 && rows.get(index + 1).is_some_and(|next| next.width() > 2)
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
                || (header.filled_count() == 2
                    && header.filled().any(|cell| cell.starts_with(' ')));
            let is_as_wide_as_next = rows
                .get(index + 1)
                .is_some_and(|next| next.cells.len() == header.cells.len() || next.is_from_sheet);
            let is_header =
                names_values(index) || (header.filled_count() > 2 && has_only_names(header));
            !is_split_value
                && starts_wide_rows(index)
                && (follows_a_gap(rows, index) || (is_as_wide_as_next && is_header))
        })
    };
    below_notes.or_else(below_titles).unwrap_or(0)
}
