//! Records on standard output, streamed in one of four formats.

use std::io::{self, BufWriter, StdoutLock, Write};

use anyhow::Result;
use clap::ValueEnum;
use kartei_core::{CsvWriter, JsonWriter, RecordWriter, Value};
use unicode_width::UnicodeWidthStr;

use crate::output::printable;

/// Column widths are measured on this many rows, so that printing need not buffer every row.
const ROWS_TO_MEASURE: usize = 1_000;
const COLUMN_GAP: &str = "  ";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
    Jsonl,
}

type Out = BufWriter<StdoutLock<'static>>;

impl Format {
    /// Returns a writer that prints records in this format. `names` are the column names.
    pub(crate) fn printer(self, names: &[String]) -> Result<Box<dyn RecordWriter>> {
        let out = BufWriter::new(io::stdout().lock());
        Ok(match self {
            Self::Table => Box::new(AlignedTable::new(out, names)),
            Self::Csv => Box::new(CsvWriter::plain(out, names)?),
            Self::Json => Box::new(JsonWriter::array(out, names)),
            Self::Jsonl => Box::new(JsonWriter::lines(out, names)),
        })
    }
}

/// Prints columns that are padded for reading, with numbers aligned to the right.
struct AlignedTable {
    out: Out,
    columns: Vec<ColumnLayout>,
    /// The rows that have not been printed yet. The first batch includes the header.
    pending_rows: Vec<Vec<String>>,
    /// Once rows have been printed, the columns cannot change any more.
    is_layout_fixed: bool,
}

struct ColumnLayout {
    /// The width in terminal columns.
    width: usize,
    has_numbers: bool,
}

impl AlignedTable {
    fn new(out: Out, names: &[String]) -> Self {
        let header: Vec<_> = names.iter().map(|name| printable(name)).collect();
        let columns =
            header.iter().map(|name| ColumnLayout { width: name.width(), has_numbers: false });
        Self { out, columns: columns.collect(), pending_rows: vec![header], is_layout_fixed: false }
    }

    fn print_pending_rows(&mut self) -> io::Result<()> {
        self.is_layout_fixed = true;
        for row in self.pending_rows.drain(..) {
            let cells: Vec<_> =
                self.columns.iter().zip(&row).map(|(column, cell)| column.pad(cell)).collect();
            writeln!(self.out, "{}", cells.join(COLUMN_GAP).trim_end())?;
        }
        Ok(())
    }
}

impl ColumnLayout {
    fn pad(&self, cell: &str) -> String {
        let padding = " ".repeat(self.width.saturating_sub(cell.width()));
        if self.has_numbers { format!("{padding}{cell}") } else { format!("{cell}{padding}") }
    }
}

impl RecordWriter for AlignedTable {
    fn write(&mut self, values: &[Value]) -> io::Result<()> {
        let mut row = Vec::with_capacity(values.len());
        for (column, value) in self.columns.iter_mut().zip(values) {
            let cell = printable(&value.shown());
            if !self.is_layout_fixed {
                column.width = column.width.max(cell.width());
                column.has_numbers |= value.is_number();
            }
            row.push(cell);
        }

        self.pending_rows.push(row);
        if self.pending_rows.len() > ROWS_TO_MEASURE {
            self.print_pending_rows()?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.print_pending_rows()?;
        self.out.flush()
    }
}
