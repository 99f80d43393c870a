//! The words and signs for yes and no.

/// No column of text or numbers consists of these alone.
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

/// Whether the text by itself shows that its column is a boolean, as `1` and `x` do not.
pub(crate) fn is_unmistakable(text: &str) -> bool {
    is_among(&UNMISTAKABLE, text)
}

fn is_among(words: &[&str], text: &str) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}
