use std::io;

use csv::{ReaderBuilder, StringRecord, Terminator};

use super::decode::{Decoder, count_lines};
use super::report::Occurrences;
use super::tidy::Tidy;
use super::{Import, ImportError, MAX_FIELDS, Warning};
use crate::schema::{free_name, is_same_name};
use crate::{Monitor, Result};

const ROWS_PER_REPORT: u64 = 1 << 12;

#[derive(Default, Clone)]
pub(super) struct Row {
    pub(super) line: u64,
    pub(super) cells: StringRecord,
}

/// The non-blank rows of delimited text.
pub(super) struct Rows(csv::Reader<Tidy>);

impl Rows {
    pub(super) fn new(decoder: Decoder, delimiter: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .terminator(Terminator::Any(b'\n'))
            .buffer_capacity(1 << 16);
        Self(builder.from_reader(Tidy::new(decoder, delimiter)))
    }

    pub(super) fn read(&mut self, row: &mut Row) -> io::Result<bool> {
        loop {
            let found =
                self.0.read_record(&mut row.cells).map_err(|error| match error.into_kind() {
                    csv::ErrorKind::Io(cause) => cause,
                    other => io::Error::other(format!("{other:?}")),
                })?;
            if !found || !row.cells.as_slice().trim_start().is_empty() {
                // Counted from the end: the position before a record leaves out the blank lines above it.
                row.line =
                    self.0.position().line().saturating_sub(1 + count_lines(row.cells.as_slice()));
                return Ok(found);
            }
        }
    }
}

/// The records of a file: its rows below the header.
pub(super) struct RecordReader<'a> {
    import: &'a Import,
    rows: Rows,
    header: StringRecord,
    long_rows: Occurrences,
    /// The most columns that any row has had so far.
    pub(super) width: usize,
    pub(super) count: u64,
    size: u64,
    monitor: Monitor,
}

impl<'a> RecordReader<'a> {
    pub(super) fn open(import: &'a Import, monitor: Monitor) -> Result<Self> {
        let (content, size) = import.source.open()?;
        let rows =
            Rows::new(Decoder::new(content, import.dialect.encoding), import.dialect.delimiter);
        let mut reader = Self {
            import,
            rows,
            header: StringRecord::new(),
            long_rows: Occurrences::default(),
            width: 0,
            count: 0,
            size,
            monitor,
        };
        let mut row = Row::default();
        for _ in 0..import.dialect.preamble {
            reader.read_row(&mut row)?;
        }
        if !import.options.no_header && reader.read_row(&mut row)? {
            reader.width = used_width(&row.cells);
            reader.header = row.cells;
        }
        Ok(reader)
    }

    pub(super) fn read(&mut self, row: &mut Row) -> Result<bool> {
        if self.count.is_multiple_of(ROWS_PER_REPORT) {
            self.monitor.check()?;
            self.monitor.report(self.rows.0.get_ref().decoder.bytes_read, self.size);
        }
        if !self.read_row(row)? {
            return if self.width == 0 {
                Err(self.import.source.refuse(ImportError::Empty))
            } else {
                Ok(false)
            };
        }
        let width = used_width(&row.cells);
        if width > self.header.len() && !self.import.options.no_header {
            self.long_rows.note(row.line);
        }
        let nulls = &self.import.options.nulls;
        if !nulls.is_empty() {
            row.cells = row
                .cells
                .iter()
                .map(|cell| if nulls.iter().any(|null| null == cell) { "" } else { cell })
                .collect();
        }
        self.width = self.width.max(width);
        self.count += 1;
        Ok(true)
    }

    /// A distinct name for each column so far.
    pub(super) fn names(&self) -> Vec<String> {
        let given: Vec<&str> = self.header.iter().map(str::trim).collect();
        let mut names: Vec<String> = Vec::new();
        for index in 0..self.width {
            let own = given.get(index).copied().filter(|name| !name.is_empty());
            // A name that is made up gives way to one that a later column really has.
            let is_taken = |name: &str| {
                let is_made_up = own != Some(name);
                names.iter().any(|other| is_same_name(other, name))
                    || (is_made_up && given.iter().any(|other| is_same_name(other, name)))
            };
            names.push(free_name(
                &own.map_or_else(|| format!("Field {}", index + 1), str::to_owned),
                is_taken,
            ));
        }
        names
    }

    pub(super) fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.import.dialect.warnings.clone();
        if let Occurrences { count: count @ 1.., first_line } = self.long_rows {
            warnings.push(Warning::LongRows { count, first_line });
        }
        if let Occurrences { count: count @ 1.., first_line } = self.rows.0.get_ref().stray_quotes {
            warnings.push(Warning::StrayQuotes { count, first_line });
        }
        warnings
    }

    fn read_row(&mut self, row: &mut Row) -> Result<bool> {
        let source = &self.import.source;
        let found = self.rows.read(row).map_err(|cause| source.unreadable(cause))?;
        match used_width(&row.cells) {
            count if count > MAX_FIELDS => {
                Err(source.refuse(ImportError::TooManyFields { line: row.line, count }))
            }
            _ => Ok(found),
        }
    }
}

/// Spreadsheets pad rows with delimiters; those make no columns.
fn used_width(cells: &StringRecord) -> usize {
    cells.len() - cells.iter().rev().take_while(|cell| cell.is_empty()).count()
}
