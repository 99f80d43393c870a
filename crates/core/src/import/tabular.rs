//! Turns the rows of delimited text or a sheet into a header and records.

use super::row::{Reading, Row, Visit, distinct_names};
use super::{ImportOptions, Lines, Warning, header};
use crate::Result;
use crate::text::fold;

const ROWS_TO_JUDGE_BY: usize = 40;
const MAX_QUOTED_TITLES: usize = 20;
const TOTALS: [&str; 12] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "totale",
    "totaal",
    "итого",
    "合计",
    "合計",
    "합계",
];

pub(super) struct Tabular<'a> {
    options: &'a ImportOptions,
    visit: Visit<'a>,
    /// The first rows, until the header has been found among them.
    held: Option<Vec<Row>>,
    header: Vec<String>,
    /// For each column, whether it has a name or a value.
    is_used: Vec<bool>,
    long_rows: Lines,
    /// The latest record's line and first value.
    last: (u64, String),
    reading: Reading,
}

impl<'a> Tabular<'a> {
    pub(super) fn new(options: &'a ImportOptions, visit: Visit<'a>) -> Self {
        let (held, reading, last) = (Some(Vec::new()), Reading::default(), Default::default());
        Self {
            options,
            visit,
            held,
            header: Vec::new(),
            is_used: Vec::new(),
            long_rows: Lines::default(),
            last,
            reading,
        }
    }

    pub(super) fn push(&mut self, row: &mut Row) -> Result<()> {
        match &mut self.held {
            _ if row.is_blank() => Ok(()),
            None => self.record(row),
            Some(_) if self.options.first_line.is_some_and(|first| row.line < first) => Ok(()),
            Some(held) => {
                row.check()?;
                held.push(row.clone());
                if held.len() == ROWS_TO_JUDGE_BY { self.find_header() } else { Ok(()) }
            }
        }
    }

    /// In a sheet, where tables seldom start in the corner, wholly empty columns are no fields.
    pub(super) fn finish(mut self, keeps_empty_columns: bool) -> Result<Reading> {
        self.find_header()?;
        let names = distinct_names(&self.header, self.is_used.len()).into_iter().zip(self.is_used);
        self.reading.names =
            names.map(|(name, is_used)| (is_used || keeps_empty_columns).then_some(name)).collect();
        self.reading.warnings.extend(self.long_rows.any().map(Warning::LongRows));
        let (line, label) = self.last;
        if self.reading.count > 1 && TOTALS.contains(&fold(&label).trim().trim_end_matches(':')) {
            self.reading.warnings.push(Warning::Totals { line });
        }
        Ok(self.reading)
    }

    fn find_header(&mut self) -> Result<()> {
        let Some(mut rows) = self.held.take() else { return Ok(()) };
        let is_detected = self.options.first_line.is_none() && !self.options.no_header;
        let mut titles = if is_detected { header::title_rows(&rows) } else { 0 };
        let has_two_rows = is_detected && header::has_two_rows(&rows[titles..]);
        titles += usize::from(has_two_rows);
        self.reading.warnings.extend(rows[..titles].iter().take(MAX_QUOTED_TITLES).map(|row| {
            Warning::Title {
                line: row.line,
                text: row
                    .filled()
                    .map(str::trim)
                    .collect::<Vec<_>>()
                    .join(", ")
                    .chars()
                    .take(120)
                    .collect(),
            }
        }));
        self.reading.first_line = rows.get(titles).map(|row| row.line);

        if let Some(row) = rows.get(titles).filter(|_| !self.options.no_header) {
            if is_detected
                && rows.get(titles + 1).is_some_and(|next| header::looks_like_a_record(row, next))
            {
                self.reading.warnings.push(Warning::DoubtfulHeader { line: row.line });
            }
            self.header = if has_two_rows {
                header::joined(&rows[titles - 1], row)
            } else {
                row.cells.iter().map(str::to_owned).collect()
            };
            self.is_used = self.header.iter().map(|name| !name.is_empty()).collect();
            self.is_used.truncate(
                self.is_used.iter().rposition(|&is_used| is_used).map_or(0, |last| last + 1),
            );
            titles += 1;
        }
        rows[titles..].iter_mut().try_for_each(|row| self.record(row))
    }

    fn record(&mut self, row: &mut Row) -> Result<()> {
        let width = row.width();
        if width > self.header.len() && !self.options.no_header {
            self.long_rows.note(row.line);
        }
        self.is_used.resize(self.is_used.len().max(width), false);
        self.is_used
            .iter_mut()
            .zip(&row.cells)
            .for_each(|(is_used, cell)| *is_used |= !cell.is_empty());
        self.last.0 = row.line;
        row.filled()
            .next()
            .filter(|cell| cell.len() < 32)
            .unwrap_or_default()
            .clone_into(&mut self.last.1);
        self.reading.count += 1;
        (self.visit)(row)
    }
}
