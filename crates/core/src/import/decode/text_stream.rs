//! Decoded text as a stream for the parsers of JSON, XML and HTML.

use std::cell::Cell;
use std::io::{self, BufRead, Read};
use std::rc::Rc;

use super::Decoder;
use crate::error::ImportError;
use crate::limits::MAX_RECORD_BYTES;

/// Decoded text for a parser. Reading fails once a single record has grown too large, since the
/// parser would otherwise hold all of an endless string in memory.
pub(in crate::import) struct TextStream<'a> {
    decoder: Decoder<'a>,
    /// The piece of text that was decoded last.
    piece: String,
    /// How many bytes of `piece` the parser has consumed.
    consumed: usize,
    line: u64,
    size_limit: RecordSizeLimit,
}

/// Counts the bytes that a [`TextStream`] has returned since a record began.
///
/// The parser owns the stream, but only the parser's caller knows where a record begins. So the
/// stream and that caller share this counter.
#[derive(Clone, Default)]
pub(in crate::import) struct RecordSizeLimit {
    bytes_read: Rc<Cell<usize>>,
}

impl RecordSizeLimit {
    /// Resets the count to zero.
    pub(in crate::import) fn start_record(&self) {
        self.bytes_read.set(0);
    }

    fn is_exceeded(&self) -> bool {
        self.bytes_read.get() > MAX_RECORD_BYTES
    }

    fn add(&self, bytes: usize) {
        self.bytes_read.set(self.bytes_read.get() + bytes);
    }
}

impl<'a> TextStream<'a> {
    pub(in crate::import) fn new(decoder: Decoder<'a>) -> Self {
        Self {
            decoder,
            piece: String::new(),
            consumed: 0,
            line: 1,
            size_limit: RecordSizeLimit::default(),
        }
    }

    /// Returns a handle that the caller uses to mark the start of each record.
    pub(in crate::import) fn size_limit(&self) -> RecordSizeLimit {
        self.size_limit.clone()
    }

    /// The line that the parser has reached, counted from 1.
    pub(in crate::import) fn line(&self) -> u64 {
        self.line
    }
}

impl BufRead for TextStream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.piece.len() && !self.decoder.is_finished() {
            if self.size_limit.is_exceeded() {
                return Err(ImportError::RecordTooLarge { line: self.line }.into());
            }
            self.size_limit.add(self.consumed);

            self.piece.clear();
            self.consumed = 0;
            self.decoder.read_into(&mut self.piece)?;
        }
        Ok(&self.piece.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, length: usize) {
        let consumed_bytes = &self.piece.as_bytes()[self.consumed..self.consumed + length];
        self.line += memchr::memchr_iter(b'\n', consumed_bytes).count() as u64;
        self.consumed += length;
    }
}

impl Read for TextStream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}
