use super::column::Dictionary;
use super::strings::Strings;
use crate::text::fold_into;

/// A dictionary's entries without case and accents.
#[derive(Default)]
pub(super) struct Folded(Strings);

impl Folded {
    pub(super) fn catch_up(&mut self, dictionary: &Dictionary) {
        let is_first_time = self.0.len() == 0;
        for code in self.0.len()..dictionary.len() {
            let (written, value) = (dictionary.cell(code), dictionary.value(code));
            let shown = value.shown();
            // People search for what they see, and for what they know was in their file.
            self.0.push(|folded| {
                fold_into(&shown, folded);
                if shown != written {
                    folded.push('\0');
                    fold_into(written, folded);
                }
            });
        }
        if is_first_time {
            self.0.shrink_to_fit();
        }
    }

    pub(super) fn containing(&self, folded_needle: &str) -> Vec<bool> {
        self.0.containing(folded_needle)
    }
}
