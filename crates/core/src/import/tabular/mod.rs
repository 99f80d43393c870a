//! Turns the rows of delimited text or a sheet into a header and records.

pub(super) mod comments;
mod header;
mod hyperlink_columns;
mod odd_rows;
pub(super) mod preamble;
mod summary;

use self::hyperlink_columns::{Column, HyperlinkColumns};
use self::odd_rows::ColumnSums;
use self::preamble::Preamble;
use super::row::{Reading, Row, Visit, distinct_names};
use super::{ImportOptions, Lines, Warning};
use crate::error::Result;
use crate::schema::{free_name, is_same_name};

/// How many rows after the leading comments are searched for the header.
const ROWS_TO_JUDGE_BY: usize = 100;
const MAX_COMMENT_ROWS: usize = 10_000;
const MAX_QUOTED_TITLES: usize = 20;

pub(super) struct Tabular<'a> {
    options: &'a ImportOptions,
    visit: Visit<'a>,
    /// The first rows, until the header has been found among them.
    held: Option<Vec<Row>>,
    held_comments: usize,
    header: Vec<String>,
    /// For each column, whether it has a name or a value.
    is_used: Vec<bool>,
    long_rows: Lines,
    /// Each row waits here for the next, since the last may be totals that are to be left out.
    latest: Option<Row>,
    sums: ColumnSums,
    hyperlink_columns: HyperlinkColumns,
    reading: Reading,
}

impl<'a> Tabular<'a> {
    pub(super) fn new(options: &'a ImportOptions, visit: Visit<'a>) -> Self {
        Self {
            options,
            visit,
            held: Some(Vec::new()),
            held_comments: 0,
            header: Vec::new(),
            is_used: Vec::new(),
            long_rows: Lines::default(),
            latest: None,
            sums: ColumnSums::default(),
            hyperlink_columns: HyperlinkColumns::default(),
            reading: Reading::default(),
        }
    }

    /// May leave any other row in `row`, so that its memory is used again.
    pub(super) fn push(&mut self, row: &mut Row) -> Result<()> {
        if row.is_blank() {
            return Ok(());
        }
        let Some(held) = &mut self.held else { return self.queue(row) };
        if self.options.first_line.is_some_and(|first| row.line < first) {
            return Ok(());
        }
        row.check()?;
        if held.len() == self.held_comments
            && held.len() < MAX_COMMENT_ROWS
            && comments::is_marked(row)
        {
            self.held_comments += 1;
        }
        held.push(row.clone());
        if held.len() == self.held_comments + ROWS_TO_JUDGE_BY {
            self.find_header()?;
        }
        Ok(())
    }

    /// In a sheet, where tables seldom start in the corner, wholly empty columns are no fields.
    pub(super) fn finish(mut self, keeps_empty_columns: bool) -> Result<Reading> {
        self.find_header()?;
        let totals = self.record_last()?;
        self.name_columns(keeps_empty_columns);
        self.reading.warnings.extend(self.long_rows.any().map(Warning::LongRows));
        self.reading.warnings.extend(totals);
        Ok(self.reading)
    }

    fn name_columns(&mut self, keeps_empty_columns: bool) {
        let names = distinct_names(&self.header, self.is_used.len());
        let columns = std::mem::take(&mut self.hyperlink_columns).finish(names.len());
        for &column in &columns {
            self.reading.names.push(match column {
                Column::Text(own) => {
                    (self.is_used[own] || keeps_empty_columns).then(|| names[own].clone())
                }
                Column::Addresses(own) => {
                    let is_taken = |name: &str| names.iter().any(|other| is_same_name(other, name));
                    let name = free_name(&format!("{} link", names[own]), is_taken);
                    self.reading.warnings.push(Warning::Hyperlinks {
                        field: names[own].clone(),
                        addresses: name.clone(),
                    });
                    Some(name)
                }
            });
        }
        self.reading.order = HyperlinkColumns::order(&columns);
    }

    fn find_header(&mut self) -> Result<()> {
        let Some(mut rows) = self.held.take() else { return Ok(()) };
        let is_detected = self.options.first_line.is_none() && !self.options.no_header;
        let mut preamble = if is_detected { preamble::measure(&rows) } else { Preamble::default() };
        let has_two_rows = is_detected && header::has_two_rows(&rows[preamble.rows()..]);
        preamble.titles += usize::from(has_two_rows);
        let (above, mut records) = rows.split_at_mut(preamble.rows());
        self.report_preamble(above, preamble.comments);
        self.reading.first_line = records.first().map(|row| row.line);

        if !self.options.no_header
            && let Some(names) = records.split_off_first_mut()
        {
            if is_detected
                && records.first().is_some_and(|next| header::looks_like_a_record(names, next))
            {
                self.reading.warnings.push(Warning::DoubtfulHeader { line: names.line });
            }
            let group_names = above.last().filter(|_| has_two_rows);
            self.take_header(group_names, names, records);
            if self.skips_as_units(records) {
                records = &mut records[1..];
            }
        }
        records.iter_mut().try_for_each(|row| self.queue(row))
    }

    fn report_preamble(&mut self, rows: &[Row], comments: usize) {
        let quoted = comments..comments + MAX_QUOTED_TITLES;
        let mut others = Lines::default();
        for (index, row) in rows.iter().enumerate() {
            if quoted.contains(&index) {
                self.reading.warnings.push(Warning::Title { line: row.line, text: excerpt(row) });
            } else if others.count == 0 {
                others.note_value(row.line, &excerpt(row));
            } else {
                others.note(row.line);
            }
        }
        self.reading.warnings.extend(others.any().map(Warning::Notes));
    }

    fn take_header(&mut self, group_names: Option<&Row>, names: &Row, records: &[Row]) {
        self.header = match group_names {
            Some(group_names) => header::joined(group_names, names),
            None => names.cells.iter().map(str::to_owned).collect(),
        };
        let given = self.options.has_row_names;
        if given.unwrap_or_else(|| header::lacks_first_name(names, records)) {
            if given.is_none() {
                self.reading
                    .warnings
                    .push(Warning::RowNames { first_name: self.header[0].clone() });
            }
            self.header.insert(0, String::new());
        }
        let named =
            self.header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        self.is_used = self.header[..named].iter().map(|name| !name.is_empty()).collect();
    }

    /// Reports the first record if it looks like units, and returns whether to leave it out.
    fn skips_as_units(&mut self, records: &[Row]) -> bool {
        let [first, rest @ ..] = records else { return false };
        if !odd_rows::has_units(first, rest) {
            return false;
        }
        let (line, text) = (first.line, excerpt(first));
        self.reading.warnings.push(if self.options.skips_units {
            Warning::UnitsSkipped { line, text }
        } else {
            Warning::Units { line, text }
        });
        self.options.skips_units
    }

    fn queue(&mut self, row: &mut Row) -> Result<()> {
        match &mut self.latest {
            Some(latest) => {
                std::mem::swap(latest, row);
                self.record(row)
            }
            None => {
                self.latest = Some(std::mem::take(row));
                Ok(())
            }
        }
    }

    /// Gives the warning for a last row that looks like totals.
    fn record_last(&mut self) -> Result<Option<Warning>> {
        let Some(mut last) = self.latest.take() else { return Ok(None) };
        let is_totals = self.reading.count > 0 && self.sums.are_totalled_by(&last);
        let (line, text) = (last.line, excerpt(&last));
        if is_totals && self.options.skips_totals {
            return Ok(Some(Warning::TotalsSkipped { line, text }));
        }
        self.record(&mut last)?;
        Ok(is_totals.then_some(Warning::Totals { line, text }))
    }

    fn record(&mut self, row: &mut Row) -> Result<()> {
        let width = row.width();
        if width > self.header.len() && !self.options.no_header {
            self.long_rows.note(row.line);
        }
        self.is_used.resize(self.is_used.len().max(width), false);
        for (is_used, cell) in self.is_used.iter_mut().zip(&row.cells) {
            *is_used |= !cell.is_empty();
        }
        self.sums.add(row);
        self.hyperlink_columns.spread(row, self.is_used.len());
        self.reading.count += 1;
        (self.visit)(row)
    }
}

/// The start of a row, to be quoted.
fn excerpt(row: &Row) -> String {
    let cells: Vec<_> = row.filled().map(str::trim).collect();
    cells.join(", ").chars().take(120).collect()
}
