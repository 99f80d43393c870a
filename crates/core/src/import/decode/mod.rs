//! From bytes to UTF-8. No byte is ever lost: one that cannot be decoded is an error, or is spelt out.

mod charset;
mod guess;

use std::cell::Cell;
use std::io::{self, BufRead, Read};
use std::rc::Rc;

pub(super) use charset::Charset;
use encoding_rs::DecoderResult;
pub(super) use guess::{believable_encoding, guess_encoding, marked_encoding};

use crate::error::ImportError;
use crate::limits::MAX_RECORD_BYTES;
use crate::text::undecodable;

/// A decoder reports a bad sequence at most this many bytes after its start.
const MAX_BAD_SEQUENCE: usize = 8;

pub(super) struct Decoder<'a> {
    content: Box<dyn BufRead + 'a>,
    charset: Charset,
    /// None for a code page of DOS, which needs no state.
    web_decoder: Option<encoding_rs::Decoder>,
    keeps_bad_bytes: bool,
    /// The bytes that were read last. A bad sequence may have begun among them.
    latest_bytes: Vec<u8>,
    line: u64,
    pub(super) is_finished: bool,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(content: impl BufRead + 'a, charset: Charset) -> Self {
        let web_decoder = match charset {
            Charset::Web(encoding) => Some(encoding.new_decoder_with_bom_removal()),
            Charset::Dos { .. } => None,
        };
        Self {
            content: Box::new(content),
            charset,
            web_decoder,
            keeps_bad_bytes: false,
            latest_bytes: Vec::new(),
            line: 1,
            is_finished: false,
        }
    }

    /// Has it [spell out](undecodable) the bytes that it cannot decode, and go on.
    pub(super) fn keeping_bad_bytes(self, keeps_bad_bytes: bool) -> Self {
        Self { keeps_bad_bytes, ..self }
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
        let (result, read) = match &mut self.web_decoder {
            Some(decoder) => {
                decoder.decode_to_string_without_replacement(bytes, text, self.is_finished)
            }
            None => {
                text.push_str(&self.charset.decode(bytes));
                (DecoderResult::InputEmpty, bytes.len())
            }
        };
        self.latest_bytes.drain(..self.latest_bytes.len().saturating_sub(MAX_BAD_SEQUENCE));
        self.latest_bytes.extend(&bytes[read.saturating_sub(MAX_BAD_SEQUENCE)..read]);
        self.content.consume(read);
        self.line += count_lines(&text[start..]);

        let DecoderResult::Malformed(length, read_after) = result else { return Ok(()) };
        if !self.keeps_bad_bytes {
            let encoding = self.charset.name();
            return Err(ImportError::Undecodable { line: self.line, encoding }.into());
        }
        let end = self.latest_bytes.len().saturating_sub(read_after.into());
        undecodable::spell_out(&self.latest_bytes[end.saturating_sub(length.into())..end], text);
        Ok(())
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
