//! Recognises a row of units right below the header, such as `,kg,m`.

use super::row_heuristics::{cell, has_mostly_values, is_value};
use crate::import::infer::null_words;
use crate::import::row::Row;
use crate::text::fold;

const MAX_UNIT_CHARACTERS: usize = 16;
/// The labels that a row of units may have, in lower case.
const ROW_LABELS: [&str; 3] = ["unit", "units", "einheit"];

/// Returns the first of `records` if it is a row of units: it has a short label such as `kg` above
/// some column of numbers, and only fillers in the other columns.
pub(super) fn find(records: &[Row]) -> Option<&Row> {
    let (first, below) = records.split_first()?;
    if first.width() < 2 || below.len() < 2 {
        return None;
    }

    let mut has_unit = false;
    for column in 0..first.width() {
        let text = cell(first, column);
        if could_be_unit(text) && has_mostly_values(below, column) {
            has_unit = true;
        } else if !is_filler(text) {
            return None;
        }
    }
    if has_unit { Some(first) } else { None }
}

fn could_be_unit(text: &str) -> bool {
    !text.is_empty()
        && text.chars().count() <= MAX_UNIT_CHARACTERS
        && !is_value(text)
        && !null_words::contains(text)
}

/// Whether `text` is what a row of units has in a column without a unit.
fn is_filler(text: &str) -> bool {
    text.is_empty()
        || text == "-"
        || text.starts_with(['(', '['])
        || ROW_LABELS.contains(&&*fold(text))
}
