//! Detects a file's encoding from its first bytes, its declaration, or its whole text.

use std::io::{self, BufRead, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::Charset;
use super::plausibility::{count_non_ascii, most_plausible};

const CHUNK_BYTES: u64 = 1 << 18;
/// This much non-ASCII text is enough to tell code pages apart.
const MAX_EVIDENCE_BYTES: usize = 1 << 18;
/// The `£` in Windows-1252.
const POUND_SIGN: u8 = 0xa3;

/// Returns the encoding if the start of the file proves it: by a byte-order mark, or by the zero
/// byte that UTF-16 puts beside each ASCII character.
pub(in crate::import) fn encoding_from_first_bytes(start: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _mark_length)) = Encoding::for_bom(start) {
        return Some(encoding);
    }

    let count_zeros_from =
        |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let even_zeros = count_zeros_from(0);
    let odd_zeros = count_zeros_from(1);
    let zeros_dominate =
        |zeros: usize, other_zeros: usize| zeros > start.len() / 8 && other_zeros <= zeros / 16;
    if zeros_dominate(odd_zeros, even_zeros) {
        Some(UTF_16LE)
    } else if zeros_dominate(even_zeros, odd_zeros) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// Returns the encoding that XML or HTML declares as `label`, if the declaration can be trusted.
///
/// A declaration often stays unchanged when a file is saved in another encoding. So it is ignored
/// if the file's `start` is evidently UTF-8, and also if it names UTF-8 or UTF-16, which are
/// detected more reliably from the bytes.
pub(in crate::import) fn trusted_declared_encoding(
    label: &str,
    start: &[u8],
) -> Option<&'static Encoding> {
    // The sample may end in the middle of a character, which has up to four bytes.
    let bytes_after_valid_utf8 = start.len() - Encoding::utf8_valid_up_to(start);
    if !start.is_ascii() && bytes_after_valid_utf8 < 4 {
        return None;
    }
    let declared = Encoding::for_label_no_replacement(label.as_bytes())?;
    if declared.name().starts_with("UTF") { None } else { Some(declared) }
}

/// Guesses the encoding from the text. This reads up to the whole file, since the only accent may
/// be on the last line.
pub(in crate::import) fn guess_encoding(mut content: impl BufRead) -> io::Result<Charset> {
    let mut evidence = Evidence::new();
    let mut chunk = Vec::new();
    while evidence.legacy_bytes < MAX_EVIDENCE_BYTES {
        // Each chunk extends to the end of its line, so that no character is cut in two.
        chunk.clear();
        content.by_ref().take(CHUNK_BYTES).read_to_end(&mut chunk)?;
        content.by_ref().take(CHUNK_BYTES).read_until(b'\n', &mut chunk)?;
        if chunk.is_empty() {
            break;
        }
        evidence.add_chunk(&chunk);
    }
    Ok(evidence.conclude())
}

/// The evidence for UTF-8 versus a legacy encoding such as a code page.
struct Evidence {
    /// The non-ASCII bytes on lines that look like UTF-8.
    utf8_bytes: usize,
    /// The non-ASCII bytes on all other lines.
    legacy_bytes: usize,
    /// A sample of the lines that do not look like UTF-8, up to about [`MAX_EVIDENCE_BYTES`].
    legacy_text: Vec<u8>,
    detector: EncodingDetector,
}

impl Evidence {
    fn new() -> Self {
        Self {
            utf8_bytes: 0,
            legacy_bytes: 0,
            legacy_text: Vec::new(),
            detector: EncodingDetector::new(Iso2022JpDetection::Deny),
        }
    }

    fn add_chunk(&mut self, chunk: &[u8]) {
        if Encoding::utf8_valid_up_to(chunk) == chunk.len() {
            self.utf8_bytes += count_non_ascii(chunk);
            return;
        }
        for line in chunk.split_inclusive(|&byte| byte == b'\n') {
            self.add_line(line);
        }
    }

    fn add_line(&mut self, line: &[u8]) {
        let non_ascii_bytes = count_non_ascii(line);
        let invalid_bytes: usize = line.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        // A line counts as UTF-8 if at most a fifth of its non-ASCII bytes are invalid. Text in a
        // code page is valid UTF-8 only by accident, and never for most of a line.
        if invalid_bytes * 5 <= non_ascii_bytes {
            self.utf8_bytes += non_ascii_bytes;
            return;
        }

        self.legacy_bytes += non_ascii_bytes;
        self.detector.feed(&without_pound_signs(line), false);
        if self.legacy_text.len() < MAX_EVIDENCE_BYTES {
            self.legacy_text.extend(line);
        }
    }

    fn conclude(mut self) -> Charset {
        // A file with a few bad bytes is still read as UTF-8, since a code page would garble all
        // the rest.
        if self.utf8_bytes >= self.legacy_bytes {
            return Charset::UTF_8;
        }
        self.detector.feed(&[], true);
        let guess = Charset::Web(self.detector.guess(None, Utf8Detection::Deny));
        most_plausible(guess, &self.legacy_text)
    }
}

/// Leaves out each `£` that is not part of a word. The detector would mistake the `£` of `£5` for a
/// Polish `Ł`.
fn without_pound_signs(line: &[u8]) -> Vec<u8> {
    let is_word_boundary = |neighbour: Option<&u8>| {
        neighbour.is_none_or(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic())
    };
    let mut kept = Vec::with_capacity(line.len());
    for (index, &byte) in line.iter().enumerate() {
        let is_pound_sign = byte == POUND_SIGN
            && is_word_boundary(line[..index].last())
            && is_word_boundary(line.get(index + 1));
        if !is_pound_sign {
            kept.push(byte);
        }
    }
    kept
}
