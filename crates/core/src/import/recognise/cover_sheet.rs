//! Detects a workbook's cover sheet, which holds a title or a note about the data instead of a
//! table.

use super::contents::RecognisedFile;
use crate::error::{Error, Result};
use crate::import::ImportOptions;
use crate::import::row::{DeclaredType, Row};
use crate::monitor::Monitor;
use crate::text::fold;

/// A sheet with more rows than this is not a cover sheet.
const MAX_ROWS: usize = 30;
const MIN_WORDS_IN_SENTENCE: usize = 4;
/// The usual names of cover sheets, in lower case and without accents.
const COVER_NAMES: &[&str] = &[
    "about",
    "contents",
    "cover",
    "cover sheet",
    "disclaimer",
    "info",
    "information",
    "instructions",
    "intro",
    "introduction",
    "metadata",
    "read me",
    "readme",
    "deckblatt",
    "hinweise",
    "inhalt",
    "titel",
    "sommaire",
    "portada",
];

/// Whether the sheet at position `sheet` is short, and does not look like a table.
pub(super) fn is_cover_sheet(
    contents: &RecognisedFile,
    sheet: usize,
    monitor: &Monitor,
) -> Result<bool> {
    let Some(rows) = read_short_sheet(contents, sheet, monitor)? else { return Ok(false) };
    let name = fold(&contents.sheets[sheet].name);
    if COVER_NAMES.contains(&name.trim()) {
        return Ok(!is_table_despite_its_name(&rows));
    }
    Ok(!has_two_consecutive_records(&rows) && looks_like_prose(&rows))
}

/// A sheet that is named like a cover may have two columns: labels and their values. Only wider
/// rows or a column of numbers make it a table.
fn is_table_despite_its_name(rows: &[Row]) -> bool {
    let has_wide_rows = rows.iter().filter(|row| row.filled_count() > 2).count() > 1;
    let has_number = |row: &Row| row.declared.contains(&DeclaredType::Number);
    let has_column_of_numbers = rows.len() > 2 && rows[1..].iter().all(has_number);
    has_wide_rows || has_column_of_numbers
}

fn has_two_consecutive_records(rows: &[Row]) -> bool {
    let is_record = |row: &Row| row.filled_count() > 1 && !starts_with_label(row);
    rows.windows(2).any(|pair| pair.iter().all(is_record))
}

/// Distinguishes a note from a one-column list: a note has a title, a sentence, a gap or a label,
/// or is a single cell.
fn looks_like_prose(rows: &[Row]) -> bool {
    let first_cell = rows.first().and_then(|row| row.filled().next());
    let starts_with_title = first_cell.is_some_and(has_many_words);
    let has_sentence = rows.iter().flat_map(Row::filled).any(is_sentence);
    let has_gap = rows.windows(2).any(|pair| pair[1].line > pair[0].line + 1);
    let has_label = rows.iter().any(starts_with_label);
    let is_one_cell = matches!(rows, [only] if only.filled_count() == 1);
    starts_with_title || has_sentence || has_gap || has_label || is_one_cell
}

/// Whether the row starts with a cell such as `Source:`.
fn starts_with_label(row: &Row) -> bool {
    row.filled().next().is_some_and(|cell| cell.trim_end().ends_with(':'))
}

fn is_sentence(cell: &str) -> bool {
    has_many_words(cell) && cell.trim_end().ends_with(['.', '!'])
}

fn has_many_words(cell: &str) -> bool {
    cell.split_whitespace().count() >= MIN_WORDS_IN_SENTENCE
}

/// All rows of the sheet. None if there are more than [`MAX_ROWS`], or if the sheet cannot be read.
fn read_short_sheet(
    contents: &RecognisedFile,
    sheet: usize,
    monitor: &Monitor,
) -> Result<Option<Vec<Row>>> {
    let options =
        ImportOptions { no_header: true, keeps_bad_bytes: true, ..ImportOptions::default() };
    let mut rows = Vec::new();
    let outcome = contents.read(sheet, &options, &monitor.silent(), &mut |row| {
        rows.push(row.clone());
        // An error is the only way to stop a reader early.
        if rows.len() > MAX_ROWS { Err(Error::Cancelled) } else { Ok(()) }
    });
    monitor.check()?;
    // A sheet that cannot be read reports its error when it is imported.
    if outcome.is_err() {
        return Ok(None);
    }
    Ok(Some(rows))
}
