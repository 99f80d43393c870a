//! Python writes `NaN` and `Infinity` into JSON, which has no such words.

use std::io::{self, BufRead, Read};

use memchr::memmem;

use crate::import::decode::{Decoder, TextStream};

const WORDS: [&str; 2] = ["NaN", "Infinity"];

/// A quick search, which also finds the words within strings. It spares most files the slower reading.
pub(super) fn may_be_in(mut decoder: Decoder) -> io::Result<bool> {
    let mut text = String::new();
    while !decoder.is_finished {
        // The end of the piece before stays, in case a word lies across both.
        text.drain(..text.floor_char_boundary(text.len().saturating_sub(WORDS[1].len())));
        decoder.read_into(&mut text)?;
        if WORDS.iter().any(|word| memmem::find(text.as_bytes(), word.as_bytes()).is_some()) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether one of the words stands outside any string.
pub(super) fn is_in(decoder: Decoder) -> io::Result<bool> {
    let (text, gauge) = TextStream::new(decoder);
    let mut rewriter = NonFinite::new(text);
    while !rewriter.has_replaced && rewriter.refill()? {
        gauge.start_record();
    }
    Ok(rewriter.has_replaced)
}

/// Makes JSON of them: `NaN` becomes `null`, and an infinity a string.
pub(super) struct NonFinite<R> {
    text: R,
    is_in_string: bool,
    follows_backslash: bool,
    /// The letters and minus signs that were read last, outside any string.
    word: Vec<u8>,
    has_replaced: bool,
    ready: Vec<u8>,
    given: usize,
}

impl<R: BufRead> NonFinite<R> {
    pub(super) fn new(text: R) -> Self {
        Self {
            text,
            is_in_string: false,
            follows_backslash: false,
            word: Vec::new(),
            has_replaced: false,
            ready: Vec::new(),
            given: 0,
        }
    }

    /// Returns whether there is more to read.
    fn refill(&mut self) -> io::Result<bool> {
        self.ready.clear();
        self.given = 0;
        let chunk = self.text.fill_buf()?.to_vec();
        self.text.consume(chunk.len());
        for &byte in &chunk {
            self.take_byte(byte);
        }
        if chunk.is_empty() {
            self.end_word();
        }
        Ok(!chunk.is_empty())
    }

    fn take_byte(&mut self, byte: u8) {
        if self.is_in_string {
            self.is_in_string = byte != b'"' || self.follows_backslash;
            self.follows_backslash = byte == b'\\' && !self.follows_backslash;
            self.ready.push(byte);
        } else if byte.is_ascii_alphabetic() || byte == b'-' {
            self.word.push(byte);
        } else {
            self.end_word();
            self.is_in_string = byte == b'"';
            self.ready.push(byte);
        }
    }

    fn end_word(&mut self) {
        let replacement = match &self.word[..] {
            b"NaN" | b"-NaN" => Some("null"),
            b"Infinity" => Some(r#""Infinity""#),
            b"-Infinity" => Some(r#""-Infinity""#),
            _ => None,
        };
        self.has_replaced |= replacement.is_some();
        self.ready.extend(replacement.map_or(&self.word[..], str::as_bytes));
        self.word.clear();
    }
}

impl<R: BufRead> Read for NonFinite<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.given == self.ready.len() && self.refill()? {}
        let length = (&self.ready[self.given..]).read(buffer)?;
        self.given += length;
        Ok(length)
    }
}
