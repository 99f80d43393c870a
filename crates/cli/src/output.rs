//! Records on standard output, streamed in one of four formats.

use std::io::{self, BufWriter, StdoutLock, Write};

use anyhow::Result;
use clap::ValueEnum;
use kartei_core::Value;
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

pub(crate) enum Printer {
    Table(Aligned),
    Csv(Box<csv::Writer<Out>>),
    Json { out: Out, keys: Vec<String>, is_array: bool, is_first: bool },
}

impl Printer {
    pub(crate) fn new(format: Format, names: Vec<String>) -> Result<Self> {
        let out = BufWriter::new(io::stdout().lock());
        Ok(match format {
            Format::Table => Self::Table(Aligned::new(out, &names)),
            Format::Csv => {
                let mut writer = csv::Writer::from_writer(out);
                writer.write_record(&names)?;
                Self::Csv(writer.into())
            }
            Format::Json | Format::Jsonl => {
                let keys = names.iter().map(serde_json::to_string).collect::<Result<_, _>>()?;
                Self::Json { out, keys, is_array: format == Format::Json, is_first: true }
            }
        })
    }

    pub(crate) fn print<'a>(&mut self, values: impl Iterator<Item = Value<'a>>) -> Result<()> {
        match self {
            Self::Table(table) => table.push(values)?,
            Self::Csv(writer) => writer.write_record(values.map(|value| value.to_string()))?,
            Self::Json { out, keys, is_array, is_first } => {
                let members: Vec<_> = keys
                    .iter()
                    .zip(values)
                    .map(|(key, value)| format!("{key}:{}", json(value)))
                    .collect();
                let (before, after) = match (*is_array, std::mem::take(is_first)) {
                    (true, true) => ("[\n", ""),
                    (true, false) => (",\n", ""),
                    (false, _) => ("", "\n"),
                };
                write!(out, "{before}{{{}}}{after}", members.join(","))?;
            }
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<()> {
        match self {
            Self::Table(mut table) => table.write_held().and_then(|()| table.out.flush())?,
            Self::Csv(mut writer) => writer.flush()?,
            Self::Json { mut out, is_array, is_first, .. } => {
                if is_array {
                    writeln!(out, "{}]", if is_first { "[" } else { "\n" })?;
                }
                out.flush()?;
            }
        }
        Ok(())
    }
}

/// Numbers keep their exact digits, which they would not on a trip through a float.
fn json(value: Value) -> String {
    match value {
        Value::Blank => "null".to_owned(),
        Value::Number(_) | Value::Boolean(_) => value.to_string(),
        _ => serde_json::Value::from(value.to_string()).to_string(),
    }
}

/// Columns padded for reading, with numbers to the right.
pub(crate) struct Aligned {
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

    fn push<'a>(&mut self, values: impl Iterator<Item = Value<'a>>) -> io::Result<()> {
        let cells = values.enumerate().map(|(column, value)| {
            let cell = printable(&value.shown());
            if !self.is_measured {
                self.widths[column] = self.widths[column].max(cell.width());
                self.is_numeric[column] |= matches!(value, Value::Number(_));
            }
            cell
        });
        self.held.push(cells.collect());
        if self.held.len() > ROWS_TO_MEASURE { self.write_held() } else { Ok(()) }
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
