//! The type for yes and no, and the words and signs that stand for those.

use super::definition::{Definition, read_trimmed};
use super::{CellShape, Editor, Filters, Presentation};
use crate::value::Value;

pub(super) const BOOLEAN: Definition = Definition {
    name: "boolean",
    example: "true or false",
    presentation: Presentation {
        label: "Checkbox",
        icon: "square-check",
        cell: CellShape::Checkbox,
        editor: Editor::Checkbox,
    },
    read: |_, cell| read_trimmed(cell, |text| parse(text).map(Value::Boolean)),
    filters: Filters::Equality,
    ..Definition::BASE
};

/// Words that identify a boolean column on import. `1` or `x` could also be a number or text.
const UNMISTAKABLE: [&str; 4] = ["true", "false", "yes", "no"];
const YES: &[&str] = &[
    "true",
    "yes",
    "1",
    "t",
    "y",
    "x",
    "on",
    "checked",
    "✓",
    "✔",
    "☑",
    "wahr",
    "ja",
    "vrai",
    "oui",
    "verdadero",
    "sí",
    "si",
    "vero",
    "sì",
    "sim",
    "waar",
];
const NO: &[&str] = &[
    "false",
    "no",
    "0",
    "f",
    "n",
    "off",
    "unchecked",
    "☐",
    "falsch",
    "nein",
    "faux",
    "non",
    "falso",
    "não",
    "onwaar",
    "nee",
];

/// What a cell means in a field that is known to be a boolean.
pub(crate) fn parse(text: &str) -> Option<bool> {
    if is_among(YES, text) {
        Some(true)
    } else if is_among(NO, text) {
        Some(false)
    } else {
        None
    }
}

/// Whether the text by itself shows that its column is a boolean. `true` does, but `1` and `x` do not.
pub(crate) fn is_unmistakable(text: &str) -> bool {
    is_among(&UNMISTAKABLE, text)
}

fn is_among(words: &[&str], text: &str) -> bool {
    // An import asks this of every cell, so it makes no copy. Each letter of the words has as many
    // bytes in upper case as in lower case.
    let lowercase_letters = || text.chars().flat_map(char::to_lowercase);
    words.iter().any(|word| word.len() == text.len() && lowercase_letters().eq(word.chars()))
}
