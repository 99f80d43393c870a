//! Counts the rows above a table: comments, titles, or a bank's summary of an account.

use super::{HEADER_SEARCH_ROWS, account_summary, comments, titles};
use crate::import::row::Row;

/// The number of rows of each kind above the header. The comments come first.
#[derive(Default, Clone, Copy)]
pub(in crate::import) struct Preamble {
    pub(super) comments: usize,
    /// The rows of an account's summary count as titles.
    pub(super) titles: usize,
}

impl Preamble {
    /// `rows` are a file's first rows, without the blank rows.
    pub(in crate::import) fn measure(rows: &[Row]) -> Self {
        let comments = comments::count_rows(rows);

        let search_end = rows.len().min(comments + HEADER_SEARCH_ROWS);
        let below_comments = &rows[comments..search_end];
        let titles = match account_summary::count_rows(below_comments) {
            Some(summary_rows) => summary_rows,
            None => titles::count_rows(below_comments),
        };
        Self { comments, titles }
    }

    pub(in crate::import) fn row_count(self) -> usize {
        self.comments + self.titles
    }
}
