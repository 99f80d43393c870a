//! The words that programs write for a missing value.

const WORDS: &[&str] = &[
    "NULL", "\\N", "null", "Null", "(null)", "<null>", "N/A", "n/a", "NA", "n.a.", "#N/A", "#NV",
    "<NA>", "NaN", "nan", "NaT", "None", "nil", "k.A.", "-", "--", "–", "—", ".",
];

pub(super) fn contains(text: &str) -> bool {
    position(text).is_some()
}

/// A small number that tells the words apart.
pub(super) fn position(text: &str) -> Option<u8> {
    const LONGEST: usize = 6;
    if text.len() > LONGEST {
        return None;
    }
    WORDS.iter().position(|word| *word == text).map(|index| index as u8)
}
