//! The words that programs write for a missing value.

const WORDS: &[&str] = &[
    "NULL", "\\N", "null", "Null", "(null)", "<null>", "N/A", "n/a", "NA", "n.a.", "#N/A", "#NV",
    "<NA>", "NaN", "nan", "NaT", "None", "nil", "k.A.", "-", "--", "–", "—", ".",
];
const MAX_BYTES: usize = 6;

/// The words for a missing value in one column.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NullWords {
    pub words: Vec<&'static str>,
    /// Whether they are all that does not fit the column's type. If not, they may be text.
    pub are_only_misfits: bool,
    /// Whether the options make blanks of them.
    pub are_blank: bool,
}

impl NullWords {
    /// The words that are stored as blanks: all of them, or none.
    pub(super) fn blanks(&self) -> &[&'static str] {
        if self.are_blank { &self.words } else { &[] }
    }
}

/// One of the words, by its position in the list. A byte is cheaper than a text to compare, which
/// the survey does for every cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct NullWord(u8);

impl NullWord {
    pub(super) fn find(text: &str) -> Option<Self> {
        if text.len() > MAX_BYTES {
            return None;
        }
        WORDS.iter().position(|word| *word == text).map(|position| Self(position as u8))
    }

    pub(super) fn text(self) -> &'static str {
        WORDS[usize::from(self.0)]
    }
}

pub(super) fn contains(text: &str) -> bool {
    NullWord::find(text).is_some()
}

/// Whether it is one that databases write, which is hardly ever meant as text.
pub(super) fn is_from_database(word: &str) -> bool {
    matches!(word, "NULL" | "\\N")
}
