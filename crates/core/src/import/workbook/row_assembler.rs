//! Gathers a sheet's cells into rows.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};

use super::cell::{CellValue, Position, line_of_row};
use super::damaged;
use crate::error::Result;
use crate::import::row::{Row, TableSummary, Visit};
use crate::import::tabular::{EmptyColumns, Tabular};
use crate::import::{ImportOptions, Lines, Warning};

/// Without this limit, a hyperlink on a whole column would fill the memory.
const MAX_CELLS_PER_HYPERLINK: usize = 10_000;

/// Receives a sheet's cells in row order, and passes each finished row to a [`Tabular`].
pub(in crate::import) struct RowAssembler<'a> {
    table: Tabular<'a>,
    /// The row that is being gathered, counted from 0.
    current_row: u32,
    /// The cells of the current row, by column.
    current_cells: BTreeMap<u32, CellValue>,
    /// The cells that are merged downwards and may still reach the current row, by column.
    merged_cells: BTreeMap<u32, MergedCell>,
    /// The hyperlink addresses of the cells whose rows are not finished yet.
    hyperlinks: HashMap<Position, String>,
    lines_with_merged_cells: Lines,
    lines_with_unsolved_formulas: Lines,
    lines_with_comments: Lines,
}

struct MergedCell {
    value: CellValue,
    last_row: u32,
}

impl<'a> RowAssembler<'a> {
    pub(in crate::import) fn new(options: &'a ImportOptions, visit: Visit<'a>) -> Self {
        Self {
            table: Tabular::new(options, visit),
            current_row: 0,
            current_cells: BTreeMap::new(),
            merged_cells: BTreeMap::new(),
            hyperlinks: HashMap::new(),
            lines_with_merged_cells: Lines::default(),
            lines_with_unsolved_formulas: Lines::default(),
            lines_with_comments: Lines::default(),
        }
    }

    /// Adds a cell, which must not be in an earlier row than the previous cell. If the cell is
    /// merged down to a later `last_row`, its value is repeated in each record up to that row.
    pub(in crate::import) fn add_cell(
        &mut self,
        position: Position,
        value: CellValue,
        last_row: u32,
    ) -> Result<()> {
        if value.text.is_empty() {
            return Ok(());
        }
        if position.row < self.current_row {
            let current_line = line_of_row(self.current_row);
            return Err(damaged(format!("row {} comes after row {current_line}", position.line())));
        }
        if position.row > self.current_row {
            self.finish_row()?;
            self.current_row = position.row;
        }

        if last_row > position.row {
            self.merged_cells
                .insert(position.column, MergedCell { value: value.clone(), last_row });
        }
        self.current_cells.insert(position.column, value);
        Ok(())
    }

    /// Records a cell's hyperlink. Call this before [`Self::add_cell`] for that cell.
    pub(in crate::import) fn add_hyperlink(&mut self, position: Position, address: &str) {
        self.add_hyperlink_to_range(position, position, address);
    }

    /// Like [`Self::add_hyperlink`], for all cells in the rectangle from `first` to `last`.
    pub(super) fn add_hyperlink_to_range(
        &mut self,
        first: Position,
        last: Position,
        address: &str,
    ) {
        let is_internal_link = address.starts_with('#');
        if address.is_empty() || is_internal_link {
            return;
        }
        let positions = (first.row..=last.row).flat_map(|row| {
            (first.column..=last.column).map(move |column| Position { row, column })
        });
        for position in positions.take(MAX_CELLS_PER_HYPERLINK) {
            self.hyperlinks.insert(position, address.to_owned());
        }
    }

    /// Notes that a cell on `line` has a comment, which is not imported.
    pub(super) fn note_comment(&mut self, line: u64) {
        self.lines_with_comments.note(line);
    }

    /// Notes that a formula on `line` was saved without its result.
    pub(super) fn note_formula_without_result(&mut self, line: u64) {
        self.lines_with_unsolved_formulas.note(line);
    }

    pub(in crate::import) fn finish(mut self) -> Result<TableSummary> {
        self.finish_row()?;
        let mut summary = self.table.finish(EmptyColumns::Drop)?;
        if let Some(lines) = self.lines_with_merged_cells.non_empty() {
            summary.warnings.push(Warning::Merged(lines));
        }
        if let Some(lines) = self.lines_with_unsolved_formulas.non_empty() {
            summary.warnings.push(Warning::UnsolvedFormulas(lines));
        }
        if let Some(lines) = self.lines_with_comments.non_empty() {
            summary.warnings.push(Warning::Comments(lines));
        }
        Ok(summary)
    }

    /// Passes the current row to `table`.
    fn finish_row(&mut self) -> Result<()> {
        self.repeat_merged_cells();

        let line = line_of_row(self.current_row);
        let mut row = Row { line, is_from_sheet: true, ..Row::default() };
        for (column, value) in std::mem::take(&mut self.current_cells) {
            row.put(column as usize, &value.text, value.declared)?;

            let position = Position { row: self.current_row, column };
            if let Some(address) = self.hyperlinks.remove(&position)
                && !text_matches_address(&value.text, &address)
            {
                row.hyperlinks.push((column as usize, address));
            }
        }
        self.table.push(&mut row)
    }

    /// Fills the current row's empty cells from the merged cells that extend into it.
    fn repeat_merged_cells(&mut self) {
        self.merged_cells.retain(|_, merged| merged.last_row >= self.current_row);
        for (&column, merged) in &self.merged_cells {
            if let Entry::Vacant(cell) = self.current_cells.entry(column) {
                cell.insert(merged.value.clone());
                self.lines_with_merged_cells.note(line_of_row(self.current_row));
            }
        }
    }
}

/// Whether a cell's text equals its hyperlink's address, apart from the scheme. Spreadsheets create
/// such a hyperlink when an address is typed, and it needs no extra column.
fn text_matches_address(text: &str, address: &str) -> bool {
    let text = text.trim().trim_end_matches('/');
    let before_text = address.trim_end_matches('/').strip_suffix(text);
    matches!(before_text, Some("" | "mailto:" | "http://" | "https://"))
}
