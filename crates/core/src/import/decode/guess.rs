//! Finds out the encoding of a file that does not name it.

use std::io::{self, BufRead, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, MACINTOSH, UTF_16BE, UTF_16LE};

use super::Charset;

const CHUNK: usize = 1 << 18;
/// Enough non-ASCII text to tell code pages apart.
const MAX_EVIDENCE: usize = 1 << 18;

/// The encoding that the start of a file shows beyond doubt.
pub(in crate::import) fn marked_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let zeros =
        |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let is_mostly = |zeros: usize, others: usize| zeros > start.len() / 8 && others <= zeros / 16;
    match Encoding::for_bom(start) {
        Some((encoding, _)) => Some(encoding),
        None if is_mostly(zeros(1), zeros(0)) => Some(UTF_16LE),
        None if is_mostly(zeros(0), zeros(1)) => Some(UTF_16BE),
        None => None,
    }
}

/// Reads the whole file, since the only accent may be on its last line.
pub(in crate::import) fn guess_encoding(mut content: impl BufRead) -> io::Result<Charset> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let (mut utf8_bytes, mut legacy_bytes) = (0, 0);
    let mut lines = Vec::new();
    let mut legacy_text = Vec::new();
    while legacy_bytes < MAX_EVIDENCE {
        lines.clear();
        content.by_ref().take(CHUNK as u64).read_to_end(&mut lines)?;
        content.by_ref().take(CHUNK as u64).read_until(b'\n', &mut lines)?;
        let non_ascii = |bytes: &[u8]| bytes.iter().filter(|byte| !byte.is_ascii()).count();
        if lines.is_empty() {
            break;
        } else if Encoding::utf8_valid_up_to(&lines) == lines.len() {
            utf8_bytes += non_ascii(&lines);
            continue;
        }
        for line in lines.split_inclusive(|&byte| byte == b'\n') {
            // A code page makes valid UTF-8 only by accident, and never for most of a line.
            let invalid: usize = line.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
            if invalid * 5 <= non_ascii(line) {
                utf8_bytes += non_ascii(line);
            } else {
                legacy_bytes += non_ascii(line);
                detector.feed(&without_pound_signs(line), false);
                if legacy_text.len() < MAX_EVIDENCE {
                    legacy_text.extend(line);
                }
            }
        }
    }
    // A few bad bytes leave a file UTF-8, since a code page would garble all the rest.
    if utf8_bytes >= legacy_bytes {
        return Ok(Charset::UTF_8);
    }
    detector.feed(&[], true);
    let guess = Charset::Web(detector.guess(None, Utf8Detection::Deny));
    Ok(most_plausible(guess, &legacy_text))
}

/// The detector would take the `£` of `£5` for a Polish `Ł`.
fn without_pound_signs(line: &[u8]) -> Vec<u8> {
    let is_apart =
        |at: usize| line.get(at).is_none_or(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let is_pound = |at: usize| line[at] == 0xa3 && is_apart(at.wrapping_sub(1)) && is_apart(at + 1);
    (0..line.len()).filter(|&at| !is_pound(at)).map(|at| line[at]).collect()
}

/// The detector knows only the code pages of the web. Where its guess makes no words of `text`, one
/// of those of the Mac and of DOS may.
fn most_plausible(guess: Charset, text: &[u8]) -> Charset {
    let ends_lines_as_old_macs = text.contains(&b'\r') && !text.contains(&b'\n');
    let has_carriage_returns = text.contains(&b'\r');
    let (mac, dos) = (Charset::Web(MACINTOSH), Charset::DOS_WESTERN);
    let rivals =
        if has_carriage_returns && !ends_lines_as_old_macs { [dos, mac] } else { [mac, dos] };
    // Text in another script reads as runs of accents in the rivals. The guess may have such runs by
    // right, as Turkish does.
    let oddities = |rival: Charset| {
        let decoded = rival.decode(text);
        count(&decoded, is_odd) + count(&decoded, is_among_accents)
    };
    let rival = rivals.into_iter().min_by_key(|&rival| oddities(rival)).unwrap_or(guess);

    let non_ascii = text.iter().filter(|byte| !byte.is_ascii()).count();
    let in_guess = count(&guess.decode(text), is_odd);
    let in_rival = oddities(rival);
    let is_far_better = in_guess * 5 >= non_ascii && in_rival * 4 < in_guess;
    // Mac Roman has its small letters with accents where Windows has mostly punctuation.
    let has_mac_letter = text.windows(3).any(|three| {
        three[0].is_ascii_alphabetic()
            && (0x87..=0x9f).contains(&three[1])
            && three[2].is_ascii_lowercase()
    });
    let is_from_old_mac =
        ends_lines_as_old_macs && has_mac_letter && rival == mac && in_rival <= in_guess;
    if is_far_better || is_from_old_mac { rival } else { guess }
}

/// How many characters pass `test`, which gets each between its neighbours.
fn count(text: &str, test: fn(char, char, char) -> bool) -> usize {
    let characters: Vec<_> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    characters.windows(3).filter(|three| test(three[0], three[1], three[2])).count()
}

fn is_latin(c: char) -> bool {
    c.is_alphabetic() && c < '\u{250}' && !"ƒªºµ".contains(c)
}

fn is_among_accents(before: char, own: char, after: char) -> bool {
    [before, own, after].into_iter().all(|c| !c.is_ascii() && is_latin(c))
}

/// Whether a character would be strange where it stands, as in `KŠse`, `cafŽ` or `M‡laga`.
fn is_odd(before: char, own: char, after: char) -> bool {
    let is_within_word = before.is_alphabetic() && after.is_alphabetic();
    if own.is_ascii() {
        false
    } else if own.is_control() || own == char::REPLACEMENT_CHARACTER {
        true
    } else if is_latin(own) {
        own.is_uppercase() && (before.is_lowercase() || (is_within_word && after.is_lowercase()))
    } else if own.is_alphabetic() && own > '\u{370}' {
        // Another script, which Latin words do not have within them.
        before.is_ascii_alphabetic() && after.is_ascii_alphabetic()
    } else if "‘’´·•–—…×÷±°²³™®©\u{a0}\u{ad}".contains(own) {
        false
    } else {
        is_within_word && (before.is_ascii() || after.is_ascii() || is_latin(before))
    }
}

/// The encoding that markup declares by `label`. A declaration is often left as it was when a file is
/// saved in another way, so none is believed of UTF-8 text, nor one of UTF-8 or UTF-16 of other text.
pub(in crate::import) fn believable_encoding(
    label: &str,
    start: &[u8],
) -> Option<&'static Encoding> {
    let is_utf8 = !start.is_ascii() && start.len() - Encoding::utf8_valid_up_to(start) < 4;
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| !is_utf8 && !encoding.name().starts_with("UTF"))
}
