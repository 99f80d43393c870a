//! From bytes to UTF-8. Nothing is ever replaced by a question mark: what cannot be read is an error.

use std::cell::Cell;
use std::io::{self, BufRead, Read};
use std::rc::Rc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{ImportError, MAX_RECORD_BYTES};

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
pub(super) fn guess_encoding(mut content: impl BufRead) -> io::Result<&'static Encoding> {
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
                detector.feed(&without_pound_signs(line), false);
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

/// The detector would take the `£` of `£5` for a Polish `Ł`.
fn without_pound_signs(line: &[u8]) -> Vec<u8> {
    let is_apart =
        |at: usize| line.get(at).is_none_or(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let is_pound = |at: usize| line[at] == 0xa3 && is_apart(at.wrapping_sub(1)) && is_apart(at + 1);
    (0..line.len()).filter(|&at| !is_pound(at)).map(|at| line[at]).collect()
}

pub(super) struct Decoder<'a> {
    content: Box<dyn BufRead + 'a>,
    decoder: encoding_rs::Decoder,
    line: u64,
    pub(super) is_finished: bool,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(content: impl BufRead + 'a, encoding: &'static Encoding) -> Self {
        Self {
            content: Box::new(content),
            decoder: encoding.new_decoder_with_bom_removal(),
            line: 1,
            is_finished: false,
        }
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

/// Decoded text for a parser, which is not let read on without end within one record.
pub(super) struct TextStream<'a> {
    decoder: Decoder<'a>,
    text: String,
    given: usize,
    pub(super) line: u64,
    gauge: Gauge,
}

/// How much has been read since a record began.
#[derive(Clone, Default)]
pub(super) struct Gauge(Rc<Cell<usize>>);

impl Gauge {
    pub(super) fn start_record(&self) {
        self.0.set(0);
    }
}

impl<'a> TextStream<'a> {
    pub(super) fn new(decoder: Decoder<'a>) -> (Self, Gauge) {
        let gauge = Gauge::default();
        (Self { decoder, text: String::new(), given: 0, line: 1, gauge: gauge.clone() }, gauge)
    }
}

impl BufRead for TextStream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.given == self.text.len() && !self.decoder.is_finished {
            if self.gauge.0.replace(self.gauge.0.get() + self.given) > MAX_RECORD_BYTES {
                return Err(ImportError::RecordTooLarge { line: self.line }.into());
            }
            self.text.clear();
            self.given = 0;
            self.decoder.read_into(&mut self.text)?;
        }
        Ok(&self.text.as_bytes()[self.given..])
    }

    fn consume(&mut self, length: usize) {
        self.line += memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.given..][..length])
            .count() as u64;
        self.given += length;
    }
}

impl Read for TextStream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&length| self.consume(length))
    }
}

pub(super) fn count_lines(text: &str) -> u64 {
    memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64
}
