//! From bytes to UTF-8. Nothing is ever replaced by a question mark: what cannot be read is an error.

use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::ImportError;

const CHUNK: usize = 1 << 18;
/// Enough non-ASCII text to tell code pages apart.
const MAX_EVIDENCE: usize = 1 << 18;

/// The encoding that the start of a file shows beyond doubt.
pub(super) fn marked_encoding(start: &[u8]) -> Option<&'static Encoding> {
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
pub(super) fn guess_encoding(content: impl Read) -> io::Result<&'static Encoding> {
    let mut content = BufReader::with_capacity(CHUNK, content);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let (mut utf8_bytes, mut legacy_bytes) = (0, 0);
    let mut lines = Vec::new();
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
                detector.feed(line, false);
            }
        }
    }
    // UTF-8 with a few bad bytes is refused at the first of them; a code page would garble the rest.
    if utf8_bytes >= legacy_bytes {
        return Ok(UTF_8);
    }
    detector.feed(&[], true);
    Ok(detector.guess(None, Utf8Detection::Deny))
}

pub(super) struct Decoder {
    content: BufReader<Box<dyn Read + Send>>,
    decoder: encoding_rs::Decoder,
    line: u64,
    pub(super) bytes_read: u64,
    pub(super) is_finished: bool,
}

impl Decoder {
    pub(super) fn new(content: Box<dyn Read + Send>, encoding: &'static Encoding) -> Self {
        let (content, decoder) =
            (BufReader::with_capacity(CHUNK, content), encoding.new_decoder_with_bom_removal());
        Self { content, decoder, line: 1, bytes_read: 0, is_finished: false }
    }

    /// Appends the next piece of text.
    pub(super) fn read_into(&mut self, text: &mut String) -> io::Result<()> {
        if self.is_finished {
            return Ok(());
        }
        let bytes = self.content.fill_buf()?;
        self.is_finished = bytes.is_empty();
        let start = text.len();
        text.reserve(bytes.len() * 3 + 16);
        let (result, read) =
            self.decoder.decode_to_string_without_replacement(bytes, text, self.is_finished);
        self.content.consume(read);
        self.bytes_read += read as u64;
        self.line += count_lines(&text[start..]);
        match result {
            DecoderResult::Malformed(..) => Err(ImportError::Undecodable {
                line: self.line,
                encoding: self.decoder.encoding().name(),
            }
            .into()),
            _ => Ok(()),
        }
    }
}

pub(super) fn count_lines(text: &str) -> u64 {
    memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64
}
