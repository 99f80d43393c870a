//! Finds the comment lines above a table. A header may start like a comment, as `#,Name` and
//! `#CHROM` do, and so may its records.

use super::row_heuristics::{cell, has_only_names, is_value, names_a_column_of_values};
use crate::import::row::Row;

const COMMENT_MARKS: [&str; 3] = ["#", "//", "%"];

/// Whether `text` starts as a comment does.
pub(in crate::import) fn starts_with_mark(text: &str) -> bool {
    COMMENT_MARKS.iter().any(|mark| text.starts_with(mark))
}

/// Whether a row starts as a comment does. Sheets have no comment lines.
pub(super) fn is_marked(row: &Row) -> bool {
    !row.is_from_sheet && starts_with_mark(cell(row, 0))
}

/// How many rows at the start of `rows` are comments.
pub(super) fn count_rows(rows: &[Row]) -> usize {
    let marked_count = rows.iter().take_while(|row| is_marked(row)).count();
    let (marked, unmarked) = rows.split_at(marked_count);
    let Some((first_unmarked, records)) = unmarked.split_first() else { return 0 };

    // In a table of one column, the marked rows may be values such as `#ff0000`.
    if first_unmarked.cells.len() == 1 {
        let are_comments =
            marked.iter().all(has_space_after_mark) && has_only_names(first_unmarked);
        return if are_comments { marked_count } else { 0 };
    }

    // The last marked rows may belong to the table, and the first of them would then be its header.
    let could_be_in_table = |row: &Row| {
        let is_wide_enough = row.cells.len() >= first_unmarked.cells.len()
            || (marked_count == 1 && !has_only_names(first_unmarked));
        row.filled_count() > 1 && !is_sentence(row) && is_wide_enough
    };
    let marked_in_table = marked.iter().rev().take_while(|row| could_be_in_table(row)).count();
    let certain_comment_count = marked_count - marked_in_table;
    let Some(possible_header) = marked.get(certain_comment_count) else { return marked_count };

    let differs_from_comments = marked_count == 1
        || !has_space_after_mark(possible_header)
        || COMMENT_MARKS.contains(&cell(possible_header, 0));
    let is_header_marked = differs_from_comments && !possible_header.filled().any(is_value);
    let could_header_be_unmarked =
        has_only_names(first_unmarked) && names_a_column_of_values(first_unmarked, records);
    if could_header_be_unmarked && !is_header_marked { marked_count } else { certain_comment_count }
}

/// Whether a space follows some delimiter, as it follows a comma in a sentence.
fn is_sentence(row: &Row) -> bool {
    row.cells.iter().skip(1).any(|cell| cell.starts_with(' '))
}

/// Whether the comment mark is followed by a space, or is the whole first cell.
fn has_space_after_mark(row: &Row) -> bool {
    let after_mark = cell(row, 0).trim_start_matches(['#', '/', '%']);
    after_mark.is_empty() || after_mark.starts_with(' ')
}
