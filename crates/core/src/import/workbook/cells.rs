//! Gathers a sheet's cells into rows.

use std::collections::{BTreeMap, HashMap};

use super::damaged;
use crate::error::Result;
use crate::import::row::{Declared, Reading, Row, Visit};
use crate::import::tabular::Tabular;
use crate::import::{ImportOptions, Lines, Warning};

/// A hyperlink on a whole column would otherwise fill the memory.
const MAX_CELLS_PER_HYPERLINK: usize = 10_000;

pub(in crate::import) struct Cells<'a> {
    table: Tabular<'a>,
    /// The row being gathered, from 0, and its cells by column.
    row: u32,
    cells: BTreeMap<u32, (String, Declared)>,
    /// For each column, a merged cell that reaches down: its last row, and its value.
    merged: BTreeMap<u32, (u32, (String, Declared))>,
    repeated: Lines,
    /// For the cells that have not been made into rows yet.
    hyperlinks: HashMap<(u32, u32), String>,
    pub(super) unsolved: Lines,
    pub(super) commented: Lines,
}

impl<'a> Cells<'a> {
    pub(in crate::import) fn new(options: &'a ImportOptions, visit: Visit<'a>) -> Self {
        let (cells, merged) = Default::default();
        Self {
            table: Tabular::new(options, visit),
            row: 0,
            cells,
            merged,
            repeated: Lines::default(),
            hyperlinks: HashMap::new(),
            unsolved: Lines::default(),
            commented: Lines::default(),
        }
    }

    /// Takes cells by rising row. One that is merged down to `last_row` counts for each record there.
    pub(in crate::import) fn put(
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

    /// Notes the address behind the cells from `first` to `last`, before they are [put](Self::put).
    pub(in crate::import) fn add_hyperlink(
        &mut self,
        first: (u32, u32),
        last: (u32, u32),
        address: &str,
    ) {
        // An address that starts with `#` is a place within the file.
        if address.is_empty() || address.starts_with('#') {
            return;
        }
        let cells =
            (first.0..=last.0).flat_map(|row| (first.1..=last.1).map(move |column| (row, column)));
        for position in cells.take(MAX_CELLS_PER_HYPERLINK) {
            self.hyperlinks.insert(position, address.to_owned());
        }
    }

    pub(in crate::import) fn finish(mut self) -> Result<Reading> {
        self.flush()?;
        let mut reading = self.table.finish(false)?;
        reading.warnings.extend(self.repeated.any().map(Warning::Merged));
        reading.warnings.extend(self.unsolved.any().map(Warning::UnsolvedFormulas));
        reading.warnings.extend(self.commented.any().map(Warning::Comments));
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
            if let Some(address) = self.hyperlinks.remove(&(self.row, column))
                && !spells_out(&text, &address)
            {
                row.hyperlinks.push((column as usize, address));
            }
        }
        self.table.push(&mut row)
    }
}

/// Whether a cell's text is its address, which spreadsheets make a hyperlink as it is typed.
fn spells_out(text: &str, address: &str) -> bool {
    let text = text.trim().trim_end_matches('/');
    let scheme = address.trim_end_matches('/').strip_suffix(text);
    matches!(scheme, Some("" | "mailto:" | "http://" | "https://"))
}

/// The address in a formula such as `HYPERLINK("https://example.com", "Open")`, unless it is computed.
pub(super) fn address_in_formula(formula: &str) -> Option<&str> {
    let (_, arguments) = formula.split_once("HYPERLINK(")?;
    let (address, rest) = arguments.trim_start().strip_prefix('"')?.split_once('"')?;
    rest.trim_start().starts_with([',', ';', ')']).then_some(address)
}
