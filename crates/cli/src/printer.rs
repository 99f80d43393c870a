//! Records on standard output, streamed in one of four formats.

use std::io::{self, BufWriter, StdoutLock, Write};

use anyhow::Result;
use clap::ValueEnum;
use kartei_core::{CsvWriter, JsonWriter, RecordWriter, Value};
use unicode_width::UnicodeWidthStr;

/// A table's columns are sized by this many rows, so that printing need not hold them all.
const ROWS_TO_MEASURE: usize = 1_000;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
    Jsonl,
}

type Out = BufWriter<StdoutLock<'static>>;

impl Format {
    pub(crate) fn printer(self, names: &[String]) -> Result<Box<dyn RecordWriter>> {
        let out = BufWriter::new(io::stdout().lock());
        Ok(match self {
            Self::Table => Box::new(Aligned::new(out, names)),
            Self::Csv => Box::new(CsvWriter::plain(out, names)?),
            Self::Json => Box::new(JsonWriter::array(out, names)),
            Self::Jsonl => Box::new(JsonWriter::lines(out, names)),
        })
    }
}

/// Columns padded for reading, with numbers to the right.
struct Aligned {
    out: Out,
    held: Vec<Vec<String>>,
    widths: Vec<usize>,
    is_numeric: Vec<bool>,
    is_measured: bool,
}

impl Aligned {
    fn new(out: Out, names: &[String]) -> Self {
        let header: Vec<_> = names.iter().map(|name| printable(name)).collect();
        let widths = header.iter().map(|name| name.width()).collect();
        Self {
            out,
            held: vec![header],
            widths,
            is_numeric: vec![false; names.len()],
            is_measured: false,
        }
    }

    fn write_held(&mut self) -> io::Result<()> {
        self.is_measured = true;
        for row in self.held.drain(..) {
            let cells = row.iter().zip(&self.widths).zip(&self.is_numeric).map(
                |((cell, width), &is_numeric)| {
                    let padding = " ".repeat(width.saturating_sub(cell.width()));
                    if is_numeric { padding + cell } else { format!("{cell}{padding}") }
                },
            );
            writeln!(self.out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        Ok(())
    }
}

impl RecordWriter for Aligned {
    fn write(&mut self, values: &[Value]) -> io::Result<()> {
        let cells = values.iter().enumerate().map(|(column, value)| {
            let cell = printable(&value.shown());
            if !self.is_measured {
                self.widths[column] = self.widths[column].max(cell.width());
                self.is_numeric[column] |= value.is_number();
            }
            cell
        });
        self.held.push(cells.collect());
        if self.held.len() > ROWS_TO_MEASURE { self.write_held() } else { Ok(()) }
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.write_held()?;
        self.out.flush()
    }
}

/// Spells out control characters, which could break a line or command the terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { printable.extend(c.escape_debug()) } else { printable.push(c) }
    }
    printable
}

pub(crate) fn records(count: u64) -> String {
    format!("{count} {}", if count == 1 { "record" } else { "records" })
}

pub(crate) fn say(line: &str) -> Result<()> {
    Ok(writeln!(io::stdout(), "{}", printable(line))?)
}
