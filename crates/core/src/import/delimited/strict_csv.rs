//! Rewrites text as strict CSV for the `csv` crate, which would otherwise silently drop the quotes
//! of `"Big" Joe`, and read everything after an unclosed quote as one cell.

use std::io::{self, Read};

use memchr::{memchr, memchr2, memchr3};

use super::Dialect;
use crate::error::ImportError;
use crate::import::Lines;
use crate::import::decode::{Decoder, count_line_breaks};
use crate::limits::{MAX_CELL_BYTES, MAX_RECORD_BYTES};

/// A reader of text in which every record ends in `\n`, and every cell that starts with a quote is
/// properly quoted.
pub(super) struct StrictCsv<'a> {
    decoder: Decoder<'a>,
    delimiter: u8,
    /// The escape styles to try, in order, when looking for the end of a quoted cell.
    escapes: &'static [Escape],
    /// Whether to drop the spaces after each delimiter.
    is_padded: bool,
    /// Decoded text that has not been rewritten yet.
    input: String,
    /// Rewritten text for the `csv` crate.
    output: String,
    /// How many bytes of `output` the `csv` crate has consumed.
    consumed: usize,
    /// The last byte that was written to `output`.
    previous_byte: u8,
    line: u64,
    /// Roughly how many bytes have been read since the last line break.
    unfinished_line_bytes: usize,
    irregular_quotes: IrregularQuotes,
}

/// The lines whose quotation marks do not follow standard CSV.
#[derive(Default)]
pub(super) struct IrregularQuotes {
    /// The lines with a cell that starts with a quote but is not a quoted cell.
    pub(super) stray: Lines,
    /// The lines with a cell that was read with [`Escape::Backslash`].
    pub(super) after_backslashes: Lines,
}

/// How a quotation mark is written within a quoted cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escape {
    /// A quotation mark is `""`.
    Doubling,
    /// A quotation mark is `\"` or `""`, and a backslash is `\\`.
    Backslash,
}

/// How a cell that starts with a quote ends.
enum CellEnd {
    /// The cell is properly quoted. Its `length` includes both quotes.
    Closed { length: usize },
    /// More text follows the closing quote.
    Broken,
    /// The input so far does not show the cell's end.
    Unknown,
}

/// What to do with the next `length` bytes of the input.
enum Step {
    Copy {
        length: usize,
    },
    Replace {
        length: usize,
        with: &'static str,
    },
    /// Quote a cell that starts with a stray quote, so that the stray quote stays as text.
    Quote {
        length: usize,
    },
    /// Turn the backslash escapes of a quoted cell into standard CSV.
    Unescape {
        length: usize,
    },
    WaitForMoreInput,
}

impl Step {
    const DROP_BYTE: Self = Self::Replace { length: 1, with: "" };
}

impl<'a> StrictCsv<'a> {
    pub(super) fn new(decoder: Decoder<'a>, delimiter: u8, dialect: &Dialect) -> Self {
        Self {
            decoder,
            delimiter,
            escapes: dialect.escapes,
            is_padded: dialect.is_padded,
            input: String::new(),
            output: String::new(),
            consumed: 0,
            previous_byte: b'\n',
            line: 1,
            unfinished_line_bytes: 0,
            irregular_quotes: IrregularQuotes::default(),
        }
    }

    pub(super) fn into_irregular_quotes(self) -> IrregularQuotes {
        self.irregular_quotes
    }

    /// Replaces `output` with the rewritten next piece of the file.
    fn refill(&mut self) -> io::Result<()> {
        self.output.clear();
        self.consumed = 0;
        self.read_input()?;
        self.rewrite_input();

        if self.output.contains('\n') {
            self.unfinished_line_bytes = 0;
        } else {
            self.unfinished_line_bytes += self.output.len();
        }
        Ok(())
    }

    fn read_input(&mut self) -> io::Result<()> {
        // Any remaining input is the start of a cell whose end has not been found.
        if self.input.len() > MAX_CELL_BYTES {
            return Err(ImportError::CellTooLarge { line: self.line }.into());
        }
        if self.unfinished_line_bytes > MAX_RECORD_BYTES {
            return Err(ImportError::RecordTooLarge { line: self.line }.into());
        }
        self.decoder.read_into(&mut self.input)?;

        let last_byte = self.input.as_bytes().last().copied().unwrap_or(self.previous_byte);
        if self.decoder.is_finished() && last_byte != b'\n' {
            self.input.push('\n');
        }
        Ok(())
    }

    /// Moves as much of `input` to `output` as can be rewritten without seeing more of the file.
    fn rewrite_input(&mut self) {
        let mut rest = self.input.as_str();
        while !rest.is_empty() {
            let output_start = self.output.len();
            let length = match self.next_step(rest.as_bytes()) {
                Step::WaitForMoreInput => break,
                Step::Copy { length } => {
                    self.output.push_str(&rest[..length]);
                    length
                }
                Step::Replace { length, with } => {
                    self.output.push_str(with);
                    length
                }
                Step::Unescape { length } => {
                    self.irregular_quotes.after_backslashes.note(self.line);
                    self.output.push_str(&without_backslash_escapes(&rest[..length]));
                    length
                }
                Step::Quote { length } => {
                    self.irregular_quotes.stray.note(self.line);
                    self.output.push_str(&quoted(&rest[..length]));
                    length
                }
            };
            rest = &rest[length..];

            self.line += count_line_breaks(&self.output[output_start..]);
            if let Some(&last_byte) = self.output.as_bytes().last() {
                self.previous_byte = last_byte;
            }
        }
        let rewritten_bytes = self.input.len() - rest.len();
        self.input.drain(..rewritten_bytes);
    }

    /// Decides what to do with the start of `text`, which is not empty.
    fn next_step(&self, text: &[u8]) -> Step {
        let follows_delimiter = self.previous_byte == self.delimiter;
        let starts_cell = follows_delimiter || self.previous_byte == b'\n';
        match text {
            // Line ends become `\n`. A final `\r` may be the first half of `\r\n`.
            [b'\r'] => Step::WaitForMoreInput,
            [b'\r', b'\r' | b'\n', ..] => Step::DROP_BYTE,
            [b'\r', ..] => Step::Replace { length: 1, with: "\n" },
            [b'"', ..] if starts_cell => self.step_for_quoted_cell(text),
            [b' ', ..] if self.is_padded && follows_delimiter => Step::DROP_BYTE,
            _ => Step::Copy { length: self.plain_text_length(text) },
        }
    }

    /// Returns the offset of the next byte that may need rewriting, or the length of `text` if
    /// there is none. The first byte is skipped.
    fn plain_text_length(&self, text: &[u8]) -> usize {
        let next_special = if self.is_padded {
            memchr3(b'"', b'\r', b' ', &text[1..])
        } else {
            memchr2(b'"', b'\r', &text[1..])
        };
        match next_special {
            Some(offset) => offset + 1,
            None => text.len(),
        }
    }

    /// Decides how to rewrite the cell whose opening quote is the first byte of `text`.
    fn step_for_quoted_cell(&self, text: &[u8]) -> Step {
        for &escape in self.escapes {
            match self.find_cell_end(text, escape) {
                CellEnd::Closed { length } => {
                    if escape == Escape::Backslash && text[..length].contains(&b'\\') {
                        return Step::Unescape { length };
                    }
                    return Step::Copy { length };
                }
                CellEnd::Unknown if !self.decoder.is_finished() => return Step::WaitForMoreInput,
                CellEnd::Unknown | CellEnd::Broken => {}
            }
        }

        // No escape style closes the cell, so the quote is a stray. The cell ends at the next
        // delimiter or line break, like an unquoted cell.
        match memchr3(self.delimiter, b'\r', b'\n', text) {
            Some(length) => Step::Quote { length },
            None => Step::WaitForMoreInput,
        }
    }

    /// Finds the end of the cell whose opening quote is the first byte of `text`.
    fn find_cell_end(&self, text: &[u8], escape: Escape) -> CellEnd {
        let mut position = 1;
        while let Some(offset) = memchr(b'"', &text[position..]) {
            let quote = position + offset;
            let is_escaped = escape == Escape::Backslash && ends_in_escape(&text[position..quote]);
            position = quote + 1;

            let Some(&next_byte) = text.get(position) else { break };
            if is_escaped {
                continue;
            }
            if next_byte == b'"' {
                // Skip the second quote of an escaped `""`.
                position += 1;
            } else if [self.delimiter, b'\r', b'\n'].contains(&next_byte) {
                return CellEnd::Closed { length: position };
            } else {
                return CellEnd::Broken;
            }
        }
        CellEnd::Unknown
    }
}

impl Read for StrictCsv<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.consumed == self.output.len() && !self.decoder.is_finished() {
            self.refill()?;
        }
        let mut available = &self.output.as_bytes()[self.consumed..];
        let length = available.read(buffer)?;
        self.consumed += length;
        Ok(length)
    }
}

/// Whether `text` ends in a backslash that is not itself escaped.
fn ends_in_escape(text: &[u8]) -> bool {
    let backslashes = text.iter().rev().take_while(|&&byte| byte == b'\\').count();
    backslashes % 2 == 1
}

fn quoted(cell: &str) -> String {
    format!("\"{}\"", cell.replace('"', "\"\""))
}

/// Rewrites a quoted cell with `""` for each `\"`, and `\` for each `\\`. Other backslashes are
/// text.
fn without_backslash_escapes(cell: &str) -> String {
    let pieces: Vec<_> = cell.split(r"\\").map(|piece| piece.replace("\\\"", "\"\"")).collect();
    pieces.join("\\")
}
