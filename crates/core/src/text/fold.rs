//! Removes case and accents from text, so that a search can ignore them.

use icu_casemap::CaseMapper;
use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};

/// Appends `text` without its case and accents.
pub(crate) fn fold_into(text: &str, folded: &mut String) {
    let mut rest = text;
    // Runs of ASCII, which need no Unicode tables, alternate with runs of other characters.
    while !rest.is_empty() {
        let ascii_length = rest.bytes().take_while(u8::is_ascii).count();
        let (ascii, after_ascii) = rest.split_at(ascii_length);
        let start = folded.len();
        folded.push_str(ascii);
        folded[start..].make_ascii_lowercase();

        let other_length = after_ascii.bytes().take_while(|byte| !byte.is_ascii()).count();
        let (other, after_other) = after_ascii.split_at(other_length);
        if !other.is_empty() {
            fold_unicode(other, folded);
        }
        rest = after_other;
    }
}

/// Returns `text` without its case and accents, for searching.
pub fn fold(text: &str) -> String {
    let mut folded = String::new();
    fold_into(text, &mut folded);
    folded
}

fn fold_unicode(text: &str, folded: &mut String) {
    let plain: String = DecomposingNormalizer::new_nfkd()
        .normalize_iter(text.chars())
        .filter(|&c| !is_accent(c))
        .collect();
    if plain.is_ascii() {
        fold_into(&plain, folded);
        return;
    }

    let without_case = CaseMapper::new().fold_string(&plain);
    // Composing again keeps a Hangul syllable or a voiced kana from matching a part of itself.
    for c in ComposingNormalizer::new_nfc().normalize_iter(without_case.chars()) {
        // Unicode does not decompose these characters, but people type them as the plain ones.
        match c {
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ħ' => folded.push('h'),
            'ı' => folded.push('i'),
            '‘' | '’' => folded.push('\''),
            _ => folded.push(c),
        }
    }
}

/// Marks that writers may leave out: Latin, Greek and Cyrillic accents, Hebrew and Arabic points.
/// The vowel signs of Indic scripts and Thai are letters, and stay.
fn is_accent(c: char) -> bool {
    matches!(c,
        '\u{300}'..='\u{36f}' | '\u{1ab0}'..='\u{1aff}' | '\u{1dc0}'..='\u{1dff}'
        | '\u{591}'..='\u{5bd}' | '\u{5bf}' | '\u{5c1}'..='\u{5c2}' | '\u{64b}'..='\u{65f}' | '\u{670}')
}

#[cfg(test)]
mod tests {
    use super::fold;

    #[test]
    fn folding_ignores_case_and_accents_in_any_script() {
        let alike = [
            ("Crème", "CREME"),
            ("e\u{301}", "É"),
            ("Straße", "STRASSE"),
            ("ΟΔΌΣ", "οδος"),
            ("Łódź", "lodz"),
            ("İzmir", "izmir"),
            ("Ёж", "еж"),
            ("ＡＢ", "ab"),
            ("שָׁלוֹם", "שלום"),
        ];
        for (a, b) in alike {
            assert_eq!(fold(a), fold(b));
        }
        for (text, other) in [("한", "하"), ("が", "か"), ("कम", "काम")] {
            assert!(!fold(text).contains(&fold(other)), "{text} contains {other}");
        }
    }
}
