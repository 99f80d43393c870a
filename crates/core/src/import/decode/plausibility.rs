//! Checks whether a guessed encoding decodes the text to plausible words.
//!
//! The detector (`chardetng`) only guesses web encodings. If its guess garbles the text, one of two
//! alternatives may fit better: Mac Roman or the western DOS code page.

use encoding_rs::MACINTOSH;

use super::Charset;

const MAC_ROMAN: Charset = Charset::Web(MACINTOSH);
/// Symbols that are normal even between two letters.
const COMMON_SIGNS: &str = "‘’´·•–—…×÷±°²³™®©\u{a0}\u{ad}";
/// The Latin letters end where the phonetic alphabet starts.
const END_OF_LATIN: char = '\u{250}';
/// Greek is the first non-Latin script in Unicode.
const START_OF_GREEK: char = '\u{370}';

/// Returns the detector's `guess`, unless `text` decodes clearly better as Mac Roman or DOS text.
pub(super) fn most_plausible(guess: Charset, text: &[u8]) -> Charset {
    let has_carriage_returns = text.contains(&b'\r');
    let has_line_feeds = text.contains(&b'\n');
    let has_dos_line_ends = has_carriage_returns && has_line_feeds;
    let has_old_mac_line_ends = has_carriage_returns && !has_line_feeds;

    // Line endings break a tie between the two alternatives.
    let mac_oddities = count_oddities_in_alternative(MAC_ROMAN, text);
    let dos_oddities = count_oddities_in_alternative(Charset::DOS_WESTERN, text);
    let prefers_dos =
        dos_oddities < mac_oddities || (dos_oddities == mac_oddities && has_dos_line_ends);
    let alternative = if prefers_dos { Charset::DOS_WESTERN } else { MAC_ROMAN };
    let alternative_oddities = mac_oddities.min(dos_oddities);

    let guess_oddities = count_characters(&guess.decode(text), is_odd);
    let is_guess_poor = guess_oddities * 5 >= count_non_ascii(text);
    let is_alternative_far_better = is_guess_poor && alternative_oddities * 4 < guess_oddities;
    let is_from_old_mac = has_old_mac_line_ends
        && has_mac_roman_letter(text)
        && alternative == MAC_ROMAN
        && alternative_oddities <= guess_oddities;
    if is_alternative_far_better || is_from_old_mac { alternative } else { guess }
}

pub(super) fn count_non_ascii(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| !byte.is_ascii()).count()
}

/// Counts the odd characters in `text` when it is decoded as `alternative`, plus the letters inside
/// runs of accented letters. Non-Latin text decodes to such runs in both alternatives. The runs are
/// not counted for the detector's guess, since they are normal in Turkish.
fn count_oddities_in_alternative(alternative: Charset, text: &[u8]) -> usize {
    let decoded = alternative.decode(text);
    count_characters(&decoded, is_odd) + count_characters(&decoded, is_inside_accent_run)
}

/// Whether a word has one of the bytes that are lowercase accented letters in Mac Roman, and mostly
/// punctuation in Windows-1252.
fn has_mac_roman_letter(text: &[u8]) -> bool {
    text.windows(3).any(|bytes| {
        bytes[0].is_ascii_alphabetic()
            && (0x87..=0x9f).contains(&bytes[1])
            && bytes[2].is_ascii_lowercase()
    })
}

/// Counts the characters that pass `test`, which is called with the previous, the current and the
/// next character.
fn count_characters(text: &str, test: fn(char, char, char) -> bool) -> usize {
    let mut padded = vec![' '];
    padded.extend(text.chars());
    padded.push(' ');
    padded.windows(3).filter(|window| test(window[0], window[1], window[2])).count()
}

fn is_latin_letter(character: char) -> bool {
    character.is_alphabetic() && character < END_OF_LATIN && !"ƒªºµ".contains(character)
}

fn is_inside_accent_run(before: char, character: char, after: char) -> bool {
    let is_accented = |letter: char| !letter.is_ascii() && is_latin_letter(letter);
    is_accented(before) && is_accented(character) && is_accented(after)
}

/// Whether a character is implausible between its neighbours, as in `KŠse`, `cafŽ` or `M‡laga`.
fn is_odd(before: char, character: char, after: char) -> bool {
    if character.is_ascii() {
        return false;
    }
    if character.is_control() || character == char::REPLACEMENT_CHARACTER {
        return true;
    }

    let is_within_word = before.is_alphabetic() && after.is_alphabetic();
    if is_latin_letter(character) {
        let is_in_lowercase_word =
            before.is_lowercase() || (is_within_word && after.is_lowercase());
        return character.is_uppercase() && is_in_lowercase_word;
    }
    if character.is_alphabetic() && character > START_OF_GREEK {
        // Latin words do not have letters of another script within them.
        return before.is_ascii_alphabetic() && after.is_ascii_alphabetic();
    }
    if COMMON_SIGNS.contains(character) {
        return false;
    }
    is_within_word && (before.is_ascii() || after.is_ascii() || is_latin_letter(before))
}
