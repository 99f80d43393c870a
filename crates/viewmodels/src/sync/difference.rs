//! Marks the words in which two texts differ.

use serde::Serialize;
use similar::{ChangeTag, TextDiff};
use specta::Type;

/// Below this similarity ratio (0 to 1), no words are marked, since marks would not help.
const MIN_SIMILARITY: f32 = 0.5;

/// A run of words that are all marked, or all unmarked.
#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct Piece {
    text: String,
    /// Whether the other text lacks these words.
    is_marked: bool,
}

/// Two texts, each cut into pieces.
#[derive(Default)]
pub(super) struct ComparedTexts {
    pub(super) first: Vec<Piece>,
    pub(super) second: Vec<Piece>,
}

pub(super) fn compare(first: &str, second: &str) -> ComparedTexts {
    let difference = TextDiff::from_unicode_words(first, second);
    let marks_differences = difference.ratio() >= MIN_SIMILARITY;

    let mut compared = ComparedTexts::default();
    for change in difference.iter_all_changes() {
        let word = change.value();
        match change.tag() {
            ChangeTag::Equal => {
                append(&mut compared.first, word, false);
                append(&mut compared.second, word, false);
            }
            ChangeTag::Delete => append(&mut compared.first, word, marks_differences),
            ChangeTag::Insert => append(&mut compared.second, word, marks_differences),
        }
    }
    compared
}

fn append(pieces: &mut Vec<Piece>, word: &str, is_marked: bool) {
    match pieces.last_mut() {
        Some(last) if last.is_marked == is_marked => last.text.push_str(word),
        _ => pieces.push(Piece { text: word.to_owned(), is_marked }),
    }
}
