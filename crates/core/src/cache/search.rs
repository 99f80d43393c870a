//! Searching a dictionary for text, ignoring case and accents.
//!
//! An entry's *search text* is the entry as it is shown, with case and accents folded away: `Zoë`
//! is searched as `zoe`. Many entries, such as plain numbers, are their own search text. Such
//! entries are searched directly in the dictionary. Only the other entries need a separate copy.

use super::dictionary::Dictionary;
use super::string_list::{SIZE_SAMPLE, StringList};
use crate::error::Result;
use crate::monitor::Monitor;
use crate::text::fold_into;
use crate::value::{DecimalMark, Format, Value};

const ENTRIES_PER_CANCELLATION_CHECK: usize = 1 << 14;

/// The search texts that differ from their entries.
#[derive(Default)]
pub(super) struct SearchTexts {
    texts: StringList,
    /// For each of `texts`, the code of its entry. In ascending order.
    codes: Vec<u32>,
    /// The code of the first entry that `catch_up` has not processed yet.
    next_code: usize,
}

impl SearchTexts {
    /// Builds the search texts for the entries that have been added to the dictionary since the
    /// last call.
    pub(super) fn catch_up(&mut self, dictionary: &Dictionary, monitor: &Monitor) -> Result<()> {
        let format = dictionary.format;
        for code in self.next_code..dictionary.len() {
            if code % ENTRIES_PER_CANCELLATION_CHECK == 0 {
                monitor.check()?;
            }
            if code == SIZE_SAMPLE {
                self.texts.reserve_times(dictionary.len() / SIZE_SAMPLE);
            }
            let cell = dictionary.cell(code);
            if !is_own_search_text(format, cell) {
                self.texts.push_with(|text| write_search_text(format, cell, text));
                self.codes.push(code as u32);
            }
            self.next_code = code + 1;
        }
        Ok(())
    }

    /// For each entry from `first_code` on, whether its search text contains the needle.
    pub(super) fn containing(
        &self,
        dictionary: &Dictionary,
        folded_needle: &str,
        first_code: usize,
    ) -> Vec<bool> {
        let entry_count = dictionary.len() - first_code;
        if folded_needle.is_empty() {
            return vec![true; entry_count];
        }

        let mut is_match = vec![false; entry_count];
        dictionary.entries.for_each_containing(folded_needle, first_code, |code| {
            is_match[code - first_code] = true;
        });

        // If an entry has a separate search text, discard the match above and search that text.
        let first_text = self.codes.partition_point(|&code| (code as usize) < first_code);
        for &code in &self.codes[first_text..] {
            is_match[code as usize - first_code] = false;
        }
        self.texts.for_each_containing(folded_needle, first_text, |index| {
            is_match[self.codes[index] as usize - first_code] = true;
        });
        is_match
    }

    pub(super) fn bytes(&self) -> usize {
        self.texts.bytes() + size_of_val(&self.codes[..])
    }
}

/// Whether a cell has nothing to fold, and is shown as it is written.
fn is_own_search_text(format: Format, cell: &str) -> bool {
    // Without an early exit, this loop is vectorised.
    let mut needs_folding = false;
    for byte in cell.bytes() {
        needs_folding |= !byte.is_ascii() | byte.is_ascii_uppercase();
    }
    if needs_folding {
        return false;
    }
    // The first two checks avoid parsing most cells.
    format.kind.is_text() || is_standard_number(format, cell) || format.read(cell).shown() == cell
}

/// A cheap test for a number cell of only digits and points, which is shown as it is stored.
fn is_standard_number(format: Format, cell: &str) -> bool {
    format.kind.is_number()
        && format.decimal_mark == DecimalMark::Point
        && !cell.starts_with('.')
        && cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// Appends the search text of `cell` to `text`.
///
/// Users search for the shown value, or for the original text from their file. If the two differ,
/// the search text has both, separated by a NUL. The id in a link or an image is left out.
fn write_search_text(format: Format, cell: &str, text: &mut String) {
    let value = format.read(cell);
    let shown = value.shown();
    fold_into(&shown, text);
    if shown != cell && !matches!(value, Value::Reference(_)) {
        text.push('\0');
        fold_into(cell, text);
    }
}
