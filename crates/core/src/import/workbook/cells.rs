//! Gathers a sheet's cells into rows.

use std::collections::BTreeMap;

use super::damaged;
use crate::Result;
use crate::import::row::{Declared, Reading, Row, Visit};
use crate::import::tabular::Tabular;
use crate::import::{ImportOptions, Lines, Warning};

pub(super) struct Cells<'a> {
    table: Tabular<'a>,
    /// The row being gathered, from 0, and its cells by column.
    row: u32,
    cells: BTreeMap<u32, (String, Declared)>,
    /// For each column, a merged cell that reaches down: its last row, and its value.
    merged: BTreeMap<u32, (u32, (String, Declared))>,
    repeated: Lines,
    pub(super) unsolved: Lines,
}

impl<'a> Cells<'a> {
    pub(super) fn new(options: &'a ImportOptions, visit: Visit<'a>) -> Self {
        let (cells, merged) = Default::default();
        Self {
            table: Tabular::new(options, visit),
            row: 0,
            cells,
            merged,
            repeated: Lines::default(),
            unsolved: Lines::default(),
        }
    }

    /// Takes cells by rising row. One that is merged down to `last_row` counts for each record there.
    pub(super) fn put(
        &mut self,
        (row, column): (u32, u32),
        cell: (String, Declared),
        last_row: u32,
    ) -> Result<()> {
        if cell.0.is_empty() {
            return Ok(());
        } else if row < self.row {
            return Err(damaged(format_args!("row {} comes after row {}", row + 1, self.row + 1)));
        } else if row > self.row {
            self.flush()?;
            self.row = row;
        }
        if last_row > row {
            self.merged.insert(column, (last_row, cell.clone()));
        }
        self.cells.insert(column, cell);
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Reading> {
        self.flush()?;
        let mut reading = self.table.finish(false)?;
        reading.warnings.extend(self.repeated.any().map(Warning::Merged));
        reading.warnings.extend(self.unsolved.any().map(Warning::UnsolvedFormulas));
        Ok(reading)
    }

    fn flush(&mut self) -> Result<()> {
        let mut row = Row { line: u64::from(self.row) + 1, is_from_sheet: true, ..Row::default() };
        self.merged.retain(|_, (last_row, _)| *last_row >= self.row);
        for (&column, (_, cell)) in &self.merged {
            self.cells.entry(column).or_insert_with(|| {
                self.repeated.note(row.line);
                cell.clone()
            });
        }
        for (column, (text, declared)) in std::mem::take(&mut self.cells) {
            row.put(column as usize, &text, declared)?;
        }
        self.table.push(&mut row)
    }
}
