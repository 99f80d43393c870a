use super::dictionary::Dictionary;
use super::strings::{SAMPLE, Strings};
use crate::error::Result;
use crate::monitor::Monitor;
use crate::text::fold_into;
use crate::value::{DecimalMark, Format, Value};

const ENTRIES_PER_CHECK: usize = 1 << 14;

/// A dictionary's entries without case and accents. Those that have neither are searched where they are.
#[derive(Default)]
pub(super) struct Folded {
    texts: Strings,
    /// The entry that each text stands for, in rising order.
    codes: Vec<u32>,
    /// The first entry that has not been looked at.
    end: usize,
}

impl Folded {
    pub(super) fn catch_up(&mut self, dictionary: &Dictionary, monitor: &Monitor) -> Result<()> {
        for code in self.end..dictionary.len() {
            if code % ENTRIES_PER_CHECK == 0 {
                monitor.check()?;
            }
            if code == SAMPLE {
                self.texts.reserve_times(dictionary.len() / SAMPLE);
            }
            let written = dictionary.cell(code);
            if !is_plain(dictionary.format, written) {
                self.texts.push(|folded| fold_cell(dictionary.format, written, folded));
                self.codes.push(code as u32);
            }
            self.end = code + 1;
        }
        Ok(())
    }

    /// For each entry from `start` on, whether it contains the needle.
    pub(super) fn containing(
        &self,
        dictionary: &Dictionary,
        folded_needle: &str,
        start: usize,
    ) -> Vec<bool> {
        let mut verdicts = vec![folded_needle.is_empty(); dictionary.len() - start];
        if folded_needle.is_empty() {
            return verdicts;
        }
        let first = self.codes.partition_point(|&code| (code as usize) < start);
        dictionary.cells.find(folded_needle, start, |code| verdicts[code - start] = true);
        self.codes[first..].iter().for_each(|&code| verdicts[code as usize - start] = false);
        self.texts.find(folded_needle, first, |index| {
            verdicts[self.codes[index] as usize - start] = true
        });
        verdicts
    }

    pub(super) fn bytes(&self) -> usize {
        self.texts.bytes() + size_of_val(&self.codes[..])
    }
}

/// Whether a cell is shown as it is written, and has nothing to fold.
fn is_plain(format: Format, cell: &str) -> bool {
    let is_standard_number = || {
        format.kind.is_number()
            && format.decimal_mark == DecimalMark::Point
            && !cell.starts_with('.')
            && cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
    };
    // Without an early exit, this is vectorised.
    let has_more = cell
        .bytes()
        .fold(false, |found, byte| found | !byte.is_ascii() | byte.is_ascii_uppercase());
    !has_more
        && (format.kind.is_text() || is_standard_number() || format.read(cell).shown() == cell)
}

/// People search for what they see, and for what they know was in their file.
fn fold_cell(format: Format, written: &str, folded: &mut String) {
    let value = format.read(written);
    let shown = value.shown();
    fold_into(&shown, folded);
    if shown != written && !matches!(value, Value::Reference(_)) {
        folded.push('\0');
        fold_into(written, folded);
    }
}
