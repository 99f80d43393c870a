//! Decodes a file piece by piece.

use std::io::{self, BufRead};

use encoding_rs::DecoderResult;

use super::{Charset, count_line_breaks};
use crate::error::ImportError;
use crate::text::undecodable;

/// `encoding_rs` reports a bad sequence at most this many bytes after the sequence's start.
const MAX_BAD_SEQUENCE_BYTES: usize = 8;

/// A streaming decoder. Each call of [`Self::read_into`] decodes the next piece of the file.
pub(in crate::import) struct Decoder<'a> {
    content: Box<dyn BufRead + 'a>,
    charset: Charset,
    /// `None` for a DOS code page, whose decoding needs no state.
    web_decoder: Option<encoding_rs::Decoder>,
    keeps_bad_bytes: bool,
    /// The most recently decoded bytes. A bad sequence may have started in an earlier piece.
    latest_bytes: Vec<u8>,
    line: u64,
    is_finished: bool,
}

impl<'a> Decoder<'a> {
    pub(in crate::import) fn new(content: impl BufRead + 'a, charset: Charset) -> Self {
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

    /// Sets whether bytes that cannot be decoded are [spelt out](undecodable) instead of being an
    /// error.
    pub(in crate::import) fn keeping_bad_bytes(self, keeps_bad_bytes: bool) -> Self {
        Self { keeps_bad_bytes, ..self }
    }

    /// Whether the whole file has been decoded.
    pub(in crate::import) fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// Appends the next piece of the file to `text`.
    pub(in crate::import) fn read_into(&mut self, text: &mut String) -> io::Result<()> {
        if self.is_finished {
            return Ok(());
        }
        let bytes = self.content.fill_buf()?;
        self.is_finished = bytes.is_empty();

        // `encoding_rs` writes only into spare capacity. A byte becomes at most three bytes of
        // UTF-8.
        let piece_start = text.len();
        text.reserve(bytes.len() * 3 + 16);
        let (result, bytes_read) = match &mut self.web_decoder {
            Some(decoder) => {
                decoder.decode_to_string_without_replacement(bytes, text, self.is_finished)
            }
            None => {
                text.push_str(&self.charset.decode(bytes));
                (DecoderResult::InputEmpty, bytes.len())
            }
        };

        let outdated_bytes = self.latest_bytes.len().saturating_sub(MAX_BAD_SEQUENCE_BYTES);
        self.latest_bytes.drain(..outdated_bytes);
        let tail_start = bytes_read.saturating_sub(MAX_BAD_SEQUENCE_BYTES);
        self.latest_bytes.extend(&bytes[tail_start..bytes_read]);
        self.content.consume(bytes_read);
        self.line += count_line_breaks(&text[piece_start..]);

        if let DecoderResult::Malformed(length, bytes_read_after) = result {
            self.handle_bad_sequence(length.into(), bytes_read_after.into(), text)?;
        }
        Ok(())
    }

    /// Handles a bad sequence of `length` bytes. Appends it to `text` in spelt-out form if
    /// `keeps_bad_bytes` is set, and fails otherwise. `bytes_read_after` is the number of bytes
    /// that the decoder consumed after the sequence.
    fn handle_bad_sequence(
        &self,
        length: usize,
        bytes_read_after: usize,
        text: &mut String,
    ) -> io::Result<()> {
        if !self.keeps_bad_bytes {
            let encoding = self.charset.name();
            return Err(ImportError::Undecodable { line: self.line, encoding }.into());
        }
        let end = self.latest_bytes.len().saturating_sub(bytes_read_after);
        let start = end.saturating_sub(length);
        undecodable::spell_out(&self.latest_bytes[start..end], text);
        Ok(())
    }
}
