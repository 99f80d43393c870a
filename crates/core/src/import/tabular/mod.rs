//! Splits the rows of delimited text or a sheet into a header and records. Files that are made for
//! people often contain other rows too:
//!
//! ```text
//! # exported on 5 May     comments
//! Parcels in April        titles, or a bank's summary of an account
//! Town,Weight             the header, of one row or two
//! ,kg                     a row of units
//! Ulm,12                  records
//! Total,12                a row of totals
//! ```
//!
//! [`Tabular`] buffers the first rows, finds the header among them, and streams the rest.
//!
//! - `preamble` counts the rows above the header, using `comments`, `account_summary` and `titles`.
//! - `header` has the heuristics for headers, and names the columns.
//! - `units_row` and `totals_row` recognise the rows within a table that are not records.
//! - `hyperlink_columns` moves the addresses of hyperlinks into separate columns.
//! - `row_heuristics` has the heuristics for rows and cells that these modules share.

mod account_summary;
pub(super) mod comments;
mod header;
mod hyperlink_columns;
mod preamble;
mod row_heuristics;
mod titles;
mod totals_row;
mod units_row;

use self::hyperlink_columns::{Column, HyperlinkColumns};
pub(super) use self::preamble::Preamble;
use self::totals_row::ColumnSums;
use super::row::{Row, TableSummary, Visit, distinct_names};
use super::{ImportOptions, Lines, Warning};
use crate::error::Result;
use crate::schema::{free_name, is_same_name};

/// How many rows after the leading comments are searched for the header.
const HEADER_SEARCH_ROWS: usize = 100;
const MAX_COMMENT_ROWS: usize = 10_000;
/// How many titles get a warning each. Any further titles share one warning with the comments.
const MAX_TITLE_WARNINGS: usize = 20;
const MAX_EXCERPT_CHARACTERS: usize = 120;

/// Whether a column that has neither a name nor any value makes a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EmptyColumns {
    Keep,
    /// For sheets, where a table seldom starts in the corner.
    Drop,
}

/// Receives all rows of a file, and passes the records to `visit`.
pub(super) struct Tabular<'a> {
    options: &'a ImportOptions,
    visit: Visit<'a>,
    /// The rows that are buffered for the header search. `None` once the search is done.
    first_rows: Option<Vec<Row>>,
    /// How many rows at the start of `first_rows` begin with a comment mark.
    leading_comments: usize,
    header: Vec<String>,
    /// For each column, whether it has a name or a value.
    is_column_used: Vec<bool>,
    /// The lines that have more cells than the header.
    long_rows: Lines,
    /// The most recent row. It is delayed by one row, because the last row may be totals that are
    /// left out.
    pending_row: Option<Row>,
    sums: ColumnSums,
    hyperlink_columns: HyperlinkColumns,
    summary: TableSummary,
}

impl<'a> Tabular<'a> {
    pub(super) fn new(options: &'a ImportOptions, visit: Visit<'a>) -> Self {
        Self {
            options,
            visit,
            first_rows: Some(Vec::new()),
            leading_comments: 0,
            header: Vec::new(),
            is_column_used: Vec::new(),
            long_rows: Lines::default(),
            pending_row: None,
            sums: ColumnSums::default(),
            hyperlink_columns: HyperlinkColumns::default(),
            summary: TableSummary::default(),
        }
    }

    /// Processes the file's next row. Afterwards `row` may hold an earlier row, whose memory the
    /// caller can reuse.
    pub(super) fn push(&mut self, row: &mut Row) -> Result<()> {
        if row.is_blank() {
            return Ok(());
        }
        let Some(first_rows) = &mut self.first_rows else { return self.queue_record(row) };
        if self.options.first_line.is_some_and(|first_line| row.line < first_line) {
            return Ok(());
        }
        row.check()?;

        let has_only_comments = first_rows.len() == self.leading_comments;
        if has_only_comments && first_rows.len() < MAX_COMMENT_ROWS && comments::is_marked(row) {
            self.leading_comments += 1;
        }
        first_rows.push(row.clone());
        if first_rows.len() == self.leading_comments + HEADER_SEARCH_ROWS {
            self.flush_first_rows()?;
        }
        Ok(())
    }

    /// Flushes the buffered rows, and names the columns.
    pub(super) fn finish(mut self, empty_columns: EmptyColumns) -> Result<TableSummary> {
        self.flush_first_rows()?;
        let totals_warning = self.flush_last_row()?;
        self.name_columns(empty_columns);

        if let Some(lines) = self.long_rows.non_empty() {
            self.summary.warnings.push(Warning::LongRows(lines));
        }
        if let Some(warning) = totals_warning {
            self.summary.warnings.push(warning);
        }
        Ok(self.summary)
    }

    /// Finds the header in the buffered rows, and queues the records below it.
    fn flush_first_rows(&mut self) -> Result<()> {
        let Some(mut rows) = self.first_rows.take() else { return Ok(()) };

        let mut preamble = Preamble::default();
        let mut group_names = None;
        if self.detects_header() {
            preamble = Preamble::measure(&rows);
            if header::has_two_rows(&rows[preamble.row_count()..]) {
                // The header's upper row is reported like a title.
                group_names = Some(&rows[preamble.row_count()]);
                preamble.titles += 1;
            }
        }
        let (above_table, table) = rows.split_at(preamble.row_count());
        self.report_preamble(above_table, preamble.comments);
        self.summary.first_line = table.first().map(|row| row.line);

        let mut first_record = preamble.row_count();
        if !self.options.no_header
            && let Some((names, records)) = table.split_first()
        {
            self.set_header(group_names, names, records);
            first_record += 1;

            if let Some(units) = units_row::find(records) {
                self.report_units(units);
                if self.options.skips_units {
                    first_record += 1;
                }
            }
        }

        for row in &mut rows[first_record..] {
            self.queue_record(row)?;
        }
        Ok(())
    }

    /// Whether the header's position has to be detected, because the options do not specify it.
    fn detects_header(&self) -> bool {
        self.options.first_line.is_none() && !self.options.no_header
    }

    /// Adds warnings about `rows`, the rows above the table. The first `comment_count` rows are
    /// comments.
    fn report_preamble(&mut self, rows: &[Row], comment_count: usize) {
        let titles_with_own_warning = comment_count..comment_count + MAX_TITLE_WARNINGS;
        let mut notes = Lines::default();
        for (index, row) in rows.iter().enumerate() {
            if titles_with_own_warning.contains(&index) {
                self.summary.warnings.push(Warning::Title { line: row.line, text: excerpt(row) });
            } else if notes.examples().is_empty() {
                notes.note_value(row.line, &excerpt(row));
            } else {
                notes.note(row.line);
            }
        }
        if let Some(lines) = notes.non_empty() {
            self.summary.warnings.push(Warning::Notes(lines));
        }
    }

    /// Sets the column names from the row `names`, and warns if the header is doubtful.
    /// `group_names` is the upper row of a two-row header.
    fn set_header(&mut self, group_names: Option<&Row>, names: &Row, records: &[Row]) {
        if self.detects_header()
            && let Some(first_record) = records.first()
            && header::looks_like_a_record(names, first_record)
        {
            self.summary.warnings.push(Warning::DoubtfulHeader { line: names.line });
        }

        self.header = match group_names {
            Some(group_names) => header::join_two_rows(group_names, names),
            None => names.cells.iter().map(str::to_owned).collect(),
        };

        let mut has_row_names = self.options.has_row_names == Some(true);
        if self.options.has_row_names.is_none() && header::lacks_first_name(names, records) {
            has_row_names = true;
            self.summary.warnings.push(Warning::RowNames { first_name: self.header[0].clone() });
        }
        if has_row_names {
            self.header.insert(0, String::new());
        }

        if let Some(last_named) = self.header.iter().rposition(|name| !name.is_empty()) {
            let names = &self.header[..=last_named];
            self.is_column_used = names.iter().map(|name| !name.is_empty()).collect();
        }
    }

    fn report_units(&mut self, units: &Row) {
        let line = units.line;
        let text = excerpt(units);
        let warning = if self.options.skips_units {
            Warning::UnitsSkipped { line, text }
        } else {
            Warning::Units { line, text }
        };
        self.summary.warnings.push(warning);
    }

    /// Stores `row` as the pending row, and visits the previous pending row.
    fn queue_record(&mut self, row: &mut Row) -> Result<()> {
        match &mut self.pending_row {
            Some(pending_row) => {
                std::mem::swap(pending_row, row);
                self.visit_record(row)
            }
            None => {
                self.pending_row = Some(std::mem::take(row));
                Ok(())
            }
        }
    }

    /// Visits the last row, unless it is a totals row that the options skip. Returns a warning if
    /// it is a totals row.
    fn flush_last_row(&mut self) -> Result<Option<Warning>> {
        let Some(mut last_row) = self.pending_row.take() else { return Ok(None) };
        let is_totals = self.summary.count > 0 && totals_row::is_totals(&last_row, &self.sums);
        if !is_totals {
            self.visit_record(&mut last_row)?;
            return Ok(None);
        }

        let line = last_row.line;
        let text = excerpt(&last_row);
        if self.options.skips_totals {
            return Ok(Some(Warning::TotalsSkipped { line, text }));
        }
        self.visit_record(&mut last_row)?;
        Ok(Some(Warning::Totals { line, text }))
    }

    fn visit_record(&mut self, row: &mut Row) -> Result<()> {
        let width = row.width();
        if width > self.header.len() && !self.options.no_header {
            self.long_rows.note(row.line);
        }
        if width > self.is_column_used.len() {
            self.is_column_used.resize(width, false);
        }
        for (is_used, cell) in self.is_column_used.iter_mut().zip(&row.cells) {
            *is_used |= !cell.is_empty();
        }
        self.sums.add(row);

        self.hyperlink_columns.move_addresses_into_cells(row, self.is_column_used.len());
        self.summary.count += 1;
        (self.visit)(row)
    }

    fn name_columns(&mut self, empty_columns: EmptyColumns) {
        let names = distinct_names(&self.header, self.is_column_used.len());
        let columns = std::mem::take(&mut self.hyperlink_columns).finish(names.len());
        for &column in &columns {
            let name = match column {
                Column::Text(file_column) => {
                    let makes_field =
                        self.is_column_used[file_column] || empty_columns == EmptyColumns::Keep;
                    if makes_field { Some(names[file_column].clone()) } else { None }
                }
                Column::Addresses(file_column) => {
                    Some(self.name_address_column(&names[file_column], &names))
                }
            };
            self.summary.names.push(name);
        }
        self.summary.order = hyperlink_columns::field_order(&columns);
    }

    /// Names the column that has the addresses of the hyperlinks in `field`, and tells the user.
    fn name_address_column(&mut self, field: &str, taken_names: &[String]) -> String {
        let is_taken = |name: &str| taken_names.iter().any(|taken| is_same_name(taken, name));
        let name = free_name(&format!("{field} link"), is_taken);
        let warning = Warning::Hyperlinks { field: field.to_owned(), addresses: name.clone() };
        self.summary.warnings.push(warning);
        name
    }
}

/// The start of a row, to be quoted in a warning.
fn excerpt(row: &Row) -> String {
    let cells: Vec<_> = row.filled().map(str::trim).collect();
    cells.join(", ").chars().take(MAX_EXCERPT_CHARACTERS).collect()
}
