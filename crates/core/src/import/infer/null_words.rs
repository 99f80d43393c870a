//! The words that programs write for a missing value.

const WORDS: &[&str] = &[
    "NULL", "\\N", "null", "Null", "(null)", "<null>", "N/A", "n/a", "NA", "n.a.", "#N/A", "#NV",
    "<NA>", "NaN", "nan", "NaT", "None", "nil", "k.A.", "-", "--", "–", "—", ".",
];
/// The length of the longest of [`WORDS`].
const MAX_BYTES: usize = 6;

/// The words for a missing value in one column.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NullWords {
    pub words: Vec<&'static str>,
    /// Whether these words are the only cells that keep the column from fitting a type. If false,
    /// the words may be ordinary text.
    pub are_only_misfits: bool,
    /// Whether the options say to store the words as blanks.
    pub are_blank: bool,
}

impl NullWords {
    /// The words that are stored as blanks: all of them, or none.
    pub(in crate::import) fn blanks(&self) -> &[&'static str] {
        if self.are_blank { &self.words } else { &[] }
    }
}

/// One of [`WORDS`], by its position. The survey compares classes for every cell, and a byte is
/// cheaper to compare than a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NullWord(u8);

impl NullWord {
    pub(crate) fn find(text: &str) -> Option<Self> {
        if text.len() > MAX_BYTES {
            return None;
        }
        let position = WORDS.iter().position(|word| *word == text)?;
        Some(Self(position as u8))
    }

    pub(crate) fn text(self) -> &'static str {
        WORDS[usize::from(self.0)]
    }
}

/// Whether `text` is one of the words for a missing value.
pub(crate) fn contains(text: &str) -> bool {
    NullWord::find(text).is_some()
}

/// Whether databases write this word for a missing value. Such a word is hardly ever meant as text.
pub(super) fn is_from_database(word: &str) -> bool {
    matches!(word, "NULL" | "\\N")
}
