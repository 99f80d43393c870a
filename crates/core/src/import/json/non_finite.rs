//! Python writes `NaN` and `Infinity`, which are not valid JSON. This module rewrites them before
//! the parser sees them.

use std::io::{self, BufRead, Read};

use memchr::memmem;

use crate::import::decode::{Decoder, TextStream};

const WORDS: [&str; 2] = ["NaN", "Infinity"];
const LONGEST_WORD_BYTES: usize = "Infinity".len();

/// Whether the text has `NaN` or `Infinity` anywhere, even within a string. This quick search lets
/// most files skip the slower [`is_in`].
pub(super) fn may_be_in(mut decoder: Decoder) -> io::Result<bool> {
    let mut text = String::new();
    while !decoder.is_finished() {
        // Keep the end of the previous chunk, in case a word spans two chunks.
        let tail_start = text.floor_char_boundary(text.len().saturating_sub(LONGEST_WORD_BYTES));
        text.drain(..tail_start);
        decoder.read_into(&mut text)?;
        if WORDS.iter().any(|word| memmem::find(text.as_bytes(), word.as_bytes()).is_some()) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the text has `NaN` or `Infinity` outside any string.
pub(super) fn is_in(decoder: Decoder) -> io::Result<bool> {
    let text = TextStream::new(decoder);
    let size_limit = text.size_limit();
    let mut rewriter = NonFiniteRewriter::new(text);
    while !rewriter.has_replaced && rewriter.refill()? {
        // Nothing is kept in memory here, so keep resetting the record size limit.
        size_limit.start_record();
    }
    Ok(rewriter.has_replaced)
}

/// A reader that replaces `NaN` with `null`, and `Infinity` and `-Infinity` with strings.
pub(super) struct NonFiniteRewriter<R> {
    input: R,
    is_in_string: bool,
    /// Whether the previous byte was a backslash that escapes the next byte.
    is_escaping: bool,
    /// The current run of letters and minus signs outside any string.
    word: Vec<u8>,
    /// Whether any word has been replaced so far.
    has_replaced: bool,
    output: Vec<u8>,
    /// How many bytes of `output` have been read.
    consumed: usize,
}

impl<R: BufRead> NonFiniteRewriter<R> {
    pub(super) fn new(input: R) -> Self {
        Self {
            input,
            is_in_string: false,
            is_escaping: false,
            word: Vec::new(),
            has_replaced: false,
            output: Vec::new(),
            consumed: 0,
        }
    }

    /// Rewrites the next chunk of input into `output`. Returns `false` at the end of the input.
    fn refill(&mut self) -> io::Result<bool> {
        self.output.clear();
        self.consumed = 0;

        let chunk = self.input.fill_buf()?.to_vec();
        self.input.consume(chunk.len());
        if chunk.is_empty() {
            self.end_word();
            return Ok(false);
        }
        for byte in chunk {
            self.rewrite_byte(byte);
        }
        Ok(true)
    }

    fn rewrite_byte(&mut self, byte: u8) {
        if self.is_in_string {
            if byte == b'"' && !self.is_escaping {
                self.is_in_string = false;
            }
            self.is_escaping = byte == b'\\' && !self.is_escaping;
            self.output.push(byte);
        } else if byte.is_ascii_alphabetic() || byte == b'-' {
            self.word.push(byte);
        } else {
            self.end_word();
            self.is_in_string = byte == b'"';
            self.output.push(byte);
        }
    }

    fn end_word(&mut self) {
        match replacement_for(&self.word) {
            Some(replacement) => {
                self.output.extend(replacement.as_bytes());
                self.has_replaced = true;
            }
            None => self.output.extend(&self.word),
        }
        self.word.clear();
    }
}

impl<R: BufRead> Read for NonFiniteRewriter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut has_more_input = true;
        while self.consumed == self.output.len() && has_more_input {
            has_more_input = self.refill()?;
        }
        let mut available = &self.output[self.consumed..];
        let length = available.read(buffer)?;
        self.consumed += length;
        Ok(length)
    }
}

fn replacement_for(word: &[u8]) -> Option<&'static str> {
    match word {
        b"NaN" | b"-NaN" => Some("null"),
        b"Infinity" => Some(r#""Infinity""#),
        b"-Infinity" => Some(r#""-Infinity""#),
        _ => None,
    }
}
