//! Where two texts differ.

use serde::Serialize;
use similar::{ChangeTag, TextDiff};
use specta::Type;

/// Texts that share less than this are simply different, and marks would not help.
const MIN_LIKENESS: f32 = 0.5;

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct Piece {
    text: String,
    /// Whether the other text lacks it.
    is_marked: bool,
}

/// Each text in pieces, compared word by word.
pub(super) fn compare(first: &str, second: &str) -> [Vec<Piece>; 2] {
    let difference = TextDiff::from_unicode_words(first, second);
    let is_alike = difference.ratio() >= MIN_LIKENESS;
    [ChangeTag::Insert, ChangeTag::Delete].map(|foreign| {
        let mut pieces = Vec::<Piece>::new();
        for word in difference.iter_all_changes().filter(|word| word.tag() != foreign) {
            let is_marked = is_alike && word.tag() != ChangeTag::Equal;
            match pieces.last_mut().filter(|last| last.is_marked == is_marked) {
                Some(last) => last.text.push_str(word.value()),
                None => pieces.push(Piece { text: word.value().to_owned(), is_marked }),
            }
        }
        pieces
    })
}
