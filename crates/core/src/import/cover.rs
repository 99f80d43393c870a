//! Tells a workbook's cover note from a table.

use super::ImportOptions;
use super::contents::Contents;
use super::row::{Declared, Row};
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::text::fold;

const MAX_ROWS: usize = 30;
const MIN_WORDS_IN_SENTENCE: usize = 4;
/// In lower case and without accents.
const NAMES: &[&str] = &[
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

/// Whether a sheet is short, and has no rows like a table's. If its name says that it is a note,
/// it may have two columns, of labels and what they stand for.
pub(super) fn is_note(contents: &Contents, sheet: usize, monitor: &Monitor) -> Result<bool> {
    let Some(rows) = few_rows(contents, sheet, monitor)? else { return Ok(false) };
    if NAMES.contains(&fold(&contents.sheets[sheet].name).trim()) {
        let has_number = |row: &Row| row.declared.contains(&Declared::Number);
        let has_wide_rows = rows.iter().filter(|row| row.filled_count() > 2).count() > 1;
        let has_column_of_numbers = rows.len() > 2 && rows[1..].iter().all(has_number);
        return Ok(!has_wide_rows && !has_column_of_numbers);
    }
    let is_labelled_value =
        |row: &Row| row.filled().next().is_some_and(|label| label.trim_end().ends_with(':'));
    let is_record = |row: &Row| row.filled_count() > 1 && !is_labelled_value(row);
    let has_table = rows.windows(2).any(|pair| pair.iter().all(is_record));
    // A sheet of one column is a note only if it has a sentence, a gap or a label. Otherwise it is a list.
    let has_many_words = |cell: &str| cell.split_whitespace().count() >= MIN_WORDS_IN_SENTENCE;
    let starts_with_title =
        rows.first().and_then(|row| row.filled().next()).is_some_and(has_many_words);
    let is_sentence = |cell: &str| has_many_words(cell) && cell.trim_end().ends_with(['.', '!']);
    let has_sentence = starts_with_title || rows.iter().flat_map(Row::filled).any(is_sentence);
    let has_gap = rows.windows(2).any(|pair| pair[1].line > pair[0].line + 1);
    let is_one_cell = matches!(&rows[..], [only] if only.filled_count() == 1);
    Ok(!has_table && (has_sentence || has_gap || is_one_cell || rows.iter().any(is_labelled_value)))
}

/// None if the sheet has more than a note would.
fn few_rows(contents: &Contents, sheet: usize, monitor: &Monitor) -> Result<Option<Vec<Row>>> {
    let options =
        ImportOptions { no_header: true, keeps_bad_bytes: true, ..ImportOptions::default() };
    let mut rows = Vec::new();
    let outcome = contents.read(sheet, &options, &monitor.silent(), &mut |row| {
        rows.push(row.clone());
        // Any error stops the reader.
        if rows.len() > MAX_ROWS { Err(Error::Cancelled) } else { Ok(()) }
    });
    monitor.check()?;
    // A sheet that cannot be read gives its error when it is imported.
    Ok(outcome.is_ok().then_some(rows))
}
