//! Rewrites text as strict CSV for the `csv` crate, which would otherwise drop the quotes of
//! `"Big" Joe` without a word, and take all that follows an unclosed quote for one cell.

use std::io::{self, Read};

use memchr::{memchr, memchr2, memchr3};

use super::Dialect;
use crate::error::ImportError;
use crate::import::Lines;
use crate::import::decode::{Decoder, count_lines};
use crate::limits::{MAX_CELL_BYTES, MAX_RECORD_BYTES};

/// Gives records that end in `\n`, and in which a cell that starts with a quote is properly quoted.
pub(super) struct Tidy<'a> {
    decoder: Decoder<'a>,
    pub(super) irregular: IrregularQuotes,
    delimiter: u8,
    /// The ways to find the end of a quoted cell, in the order that they are tried.
    escapes: &'static [Escape],
    /// Whether to drop the spaces after each delimiter.
    is_padded: bool,
    raw: String,
    ready: String,
    given: usize,
    /// The last byte that was made ready.
    previous: u8,
    line: u64,
    /// Roughly how much has been read of the line that is not finished.
    line_bytes: usize,
}

/// The lines whose quotation marks are not those of standard CSV.
#[derive(Default)]
pub(super) struct IrregularQuotes {
    pub(super) stray: Lines,
    pub(super) after_backslashes: Lines,
}

/// How a quotation mark is written within a quoted cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escape {
    /// `""`
    Doubling,
    /// `\"` as well as `""`. A backslash is then `\\`.
    Backslash,
}

enum QuotedCell {
    Closed {
        length: usize,
    },
    /// Its closing quote is missing, or is followed by more text.
    Broken,
    Unfinished,
}

/// How to go on at a quote or a carriage return.
enum Step {
    Copy(usize),
    Replace(usize, &'static str),
    Quote(usize),
    Unescape(usize),
    NeedMore,
}

impl<'a> Tidy<'a> {
    pub(super) fn new(decoder: Decoder<'a>, delimiter: u8, dialect: &Dialect) -> Self {
        Self {
            decoder,
            irregular: IrregularQuotes::default(),
            escapes: dialect.escapes,
            delimiter,
            raw: String::new(),
            ready: String::new(),
            given: 0,
            previous: b'\n',
            line: 1,
            is_padded: dialect.is_padded,
            line_bytes: 0,
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        self.ready.clear();
        self.given = 0;
        if self.raw.len() > MAX_CELL_BYTES {
            return Err(ImportError::CellTooLarge { line: self.line }.into());
        }
        if self.line_bytes > MAX_RECORD_BYTES {
            return Err(ImportError::RecordTooLarge { line: self.line }.into());
        }
        self.decoder.read_into(&mut self.raw)?;
        let ends_open = self.raw.as_bytes().last().unwrap_or(&self.previous) != &b'\n';
        if self.decoder.is_finished && ends_open {
            self.raw.push('\n');
        }

        let mut rest = self.raw.as_str();
        while !rest.is_empty() {
            let start = self.ready.len();
            let length = match self.step(rest.as_bytes()) {
                Step::NeedMore => break,
                Step::Copy(length) => {
                    self.ready.push_str(&rest[..length]);
                    length
                }
                Step::Replace(length, with) => {
                    self.ready.push_str(with);
                    length
                }
                Step::Unescape(length) => {
                    self.irregular.after_backslashes.note(self.line);
                    self.ready.push_str(&without_backslash_escapes(&rest[..length]));
                    length
                }
                Step::Quote(length) => {
                    self.irregular.stray.note(self.line);
                    self.ready.push_str(&format!("\"{}\"", rest[..length].replace('"', "\"\"")));
                    length
                }
            };
            self.line += count_lines(&self.ready[start..]);
            self.previous = *self.ready.as_bytes().last().unwrap_or(&self.previous);
            rest = &rest[length..];
        }
        self.line_bytes =
            if self.ready.contains('\n') { 0 } else { self.line_bytes + self.ready.len() };
        self.raw.drain(..self.raw.len() - rest.len());
        Ok(())
    }

    fn step(&self, text: &[u8]) -> Step {
        match text {
            [b'\r'] => Step::NeedMore,
            [b'\r', b'\r' | b'\n', ..] => Step::Replace(1, ""),
            [b'\r', ..] => Step::Replace(1, "\n"),
            [b'"', ..] if self.previous == b'\n' || self.previous == self.delimiter => {
                self.quoted_cell(text)
            }
            [b' ', ..] if self.is_padded && self.previous == self.delimiter => Step::Replace(1, ""),
            _ if self.is_padded => Step::Copy(
                memchr3(b'"', b'\r', b' ', &text[1..]).map_or(text.len(), |next| next + 1),
            ),
            _ => Step::Copy(memchr2(b'"', b'\r', &text[1..]).map_or(text.len(), |next| next + 1)),
        }
    }

    fn quoted_cell(&self, text: &[u8]) -> Step {
        for &escape in self.escapes {
            match self.measure(text, escape) {
                QuotedCell::Closed { length }
                    if escape == Escape::Backslash && text[..length].contains(&b'\\') =>
                {
                    return Step::Unescape(length);
                }
                QuotedCell::Closed { length } => return Step::Copy(length),
                QuotedCell::Unfinished if !self.decoder.is_finished => return Step::NeedMore,
                QuotedCell::Unfinished | QuotedCell::Broken => {}
            }
        }
        self.stray_cell(text)
    }

    fn measure(&self, text: &[u8], escape: Escape) -> QuotedCell {
        let mut end = 1;
        while let Some(quote) = memchr(b'"', &text[end..]) {
            let backslashes =
                || text[end..end + quote].iter().rev().take_while(|&&byte| byte == b'\\').count();
            let is_escaped = escape == Escape::Backslash && backslashes() % 2 == 1;
            end += quote + 1;
            match text.get(end) {
                None => break,
                Some(_) if is_escaped => {}
                Some(b'"') => end += 1,
                Some(&next) if [self.delimiter, b'\r', b'\n'].contains(&next) => {
                    return QuotedCell::Closed { length: end };
                }
                Some(_) => return QuotedCell::Broken,
            }
        }
        QuotedCell::Unfinished
    }

    fn stray_cell(&self, text: &[u8]) -> Step {
        memchr3(self.delimiter, b'\r', b'\n', text).map_or(Step::NeedMore, Step::Quote)
    }
}

/// A quoted cell with `""` for each `\"`, and `\` for each `\\`. Other backslashes are text.
fn without_backslash_escapes(cell: &str) -> String {
    let pieces: Vec<_> = cell.split(r"\\").map(|piece| piece.replace("\\\"", "\"\"")).collect();
    pieces.join("\\")
}

impl Read for Tidy<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.given == self.ready.len() && !self.decoder.is_finished {
            self.refill()?;
        }
        let length = (&self.ready.as_bytes()[self.given..]).read(buffer)?;
        self.given += length;
        Ok(length)
    }
}
