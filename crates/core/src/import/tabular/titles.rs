//! Finds what people write above a table: one-cell titles, and two-cell notes such as
//! `Date:,5 May`.

use super::row_heuristics::{follows_blank_line, has_only_names, is_value};
use crate::import::row::Row;

const MAX_TITLE_ROWS: usize = 20;

/// How many of `rows` are titles or notes above the header.
pub(super) fn count_rows(rows: &[Row]) -> usize {
    if let Some(index) = first_row_with(rows, 3)
        && is_header_below_notes(rows, index)
    {
        return index;
    }
    if let Some(index) = first_row_with(rows, 2)
        && is_header_below_titles(rows, index)
    {
        return index;
    }
    0
}

/// Returns the index of the first row with at least `min_filled_cells` filled cells. Returns `None`
/// if there are no rows above that row, or too many to be titles.
fn first_row_with(rows: &[Row], min_filled_cells: usize) -> Option<usize> {
    let index = rows.iter().position(|row| row.filled_count() >= min_filled_cells)?;
    if (1..=MAX_TITLE_ROWS).contains(&index) { Some(index) } else { None }
}

/// Whether `rows[index]`, the first row with at least three filled cells, is the header.
fn is_header_below_notes(rows: &[Row], index: usize) -> bool {
    let is_next_row_wide = rows.get(index + 1).is_some_and(|next| next.width() > 2);
    if !is_next_row_wide || !has_only_names(&rows[index]) {
        return false;
    }
    if follows_blank_line(rows, index) {
        return true;
    }

    // A single row of names right above may be the header itself, with some names missing.
    let may_have_header_above = index == 1 && has_only_names(&rows[0]);
    let are_all_rows_wide = rows[index..].iter().all(|row| row.cells.len() > 2);
    has_names_above_values(rows, index) && !may_have_header_above && are_all_rows_wide
}

/// Whether `rows[index]`, the first row with at least two filled cells, is the header.
fn is_header_below_titles(rows: &[Row], index: usize) -> bool {
    let header = &rows[index];
    let table = &rows[index..];
    let rows_with_several_cells = table.iter().filter(|row| row.cells.len() > 1).count();
    let is_mostly_wide = rows_with_several_cells * 2 > table.len();
    if !is_mostly_wide || may_be_one_split_cell(header) {
        return false;
    }
    if follows_blank_line(rows, index) {
        return true;
    }

    let is_as_wide_as_next = rows
        .get(index + 1)
        .is_some_and(|next| next.cells.len() == header.cells.len() || next.is_from_sheet);
    let has_many_names = header.filled_count() > 2 && has_only_names(header);
    is_as_wide_as_next && (has_names_above_values(rows, index) || has_many_names)
}

/// Whether a row may be a single cell that was split at a comma, as `Lee, Ann` or `1,5` would be.
fn may_be_one_split_cell(row: &Row) -> bool {
    let starts_with_value = row.filled().next().is_some_and(is_value);
    let has_space_after_comma =
        row.filled_count() == 2 && row.filled().any(|cell| cell.starts_with(' '));
    starts_with_value || has_space_after_comma
}

/// Whether `rows[index]` has only names, and the next row has some number or date.
fn has_names_above_values(rows: &[Row], index: usize) -> bool {
    let Some(next) = rows.get(index + 1) else { return false };
    has_only_names(&rows[index]) && next.filled().any(is_value)
}
