//! Comment lines above a table. A header may start like one, as `#,Name` and `#CHROM` do, and so
//! may its records.

use super::header::{cell, has_only_names, is_value, names_a_column_of_values};
use crate::import::row::Row;

const MARKS: [&str; 3] = ["#", "//", "%"];

pub(in crate::import) fn starts_with_mark(text: &str) -> bool {
    MARKS.iter().any(|mark| text.starts_with(mark))
}

pub(super) fn is_marked(row: &Row) -> bool {
    !row.is_from_sheet && starts_with_mark(cell(row, 0))
}

/// How many of the first of `rows` are comments.
pub(super) fn count(rows: &[Row]) -> usize {
    let marked_rows = rows.iter().take_while(|row| is_marked(row)).count();
    let (marked, rest) = rows.split_at(marked_rows);
    let Some((next, records)) = rest.split_first() else { return 0 };
    if next.cells.len() == 1 {
        let are_comments = marked.iter().all(has_space_after_mark) && has_only_names(next);
        return if are_comments { marked_rows } else { 0 };
    }

    let could_be_in_table = |row: &&Row| {
        let is_sentence = row.cells.iter().skip(1).any(|cell| cell.starts_with(' '));
        let is_wide_enough =
            row.cells.len() >= next.cells.len() || (marked_rows == 1 && !has_only_names(next));
        row.filled_count() > 1 && !is_sentence && is_wide_enough
    };
    let first_in_table = marked_rows - marked.iter().rev().take_while(could_be_in_table).count();
    let Some(header) = marked.get(first_in_table) else { return marked_rows };

    let stands_out =
        marked_rows == 1 || !has_space_after_mark(header) || MARKS.contains(&cell(header, 0));
    let is_header = stands_out && !header.filled().any(is_value);
    let next_is_header = has_only_names(next) && names_a_column_of_values(next, records);
    if next_is_header && !is_header { marked_rows } else { first_in_table }
}

fn has_space_after_mark(row: &Row) -> bool {
    let rest = cell(row, 0).trim_start_matches(['#', '/', '%']);
    rest.is_empty() || rest.starts_with(' ')
}
