use rayon::prelude::*;

use super::lookup::Lookup;
use super::strings::Strings;
use crate::error::Result;
use crate::value::{Format, Value};

/// If this many cells in a row are nearly all new, the column is taken for one of ids or the like,
/// in which looking for equals costs much and saves nothing.
const TRIAL_CELLS: usize = 1 << 16;
const PERCENT_NEW: usize = 99;
/// Fewer entries are not worth waking another thread for.
const ENTRIES_PER_TASK: usize = 1 << 12;

/// The cells of a column. Entry 0 is the blank. The same text may be in it twice.
pub(crate) struct Dictionary {
    pub(crate) format: Format,
    pub(super) cells: Strings,
    /// For the entries added since the last `seal`.
    lookup: Lookup,
    looked_up: usize,
}

impl Dictionary {
    pub(crate) fn new(format: Format) -> Self {
        let mut cells = Strings::default();
        cells.push(|_| {});
        Self { format, cells, lookup: Lookup::default(), looked_up: 0 }
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(crate) fn cell(&self, code: usize) -> &str {
        self.cells.get(code)
    }

    pub(crate) fn value(&self, code: usize) -> Value<'_> {
        self.format.read(self.cell(code))
    }

    /// A result for each entry from `start` on.
    pub(crate) fn map<T: Send>(&self, start: usize, of_cell: impl Fn(&str) -> T + Sync) -> Vec<T> {
        (start..self.len())
            .into_par_iter()
            .with_min_len(ENTRIES_PER_TASK)
            .map(|code| of_cell(self.cell(code)))
            .collect()
    }

    /// Appends the code of each stored cell.
    pub(crate) fn encode(&mut self, cells: &[&[u8]], codes: &mut Vec<u32>) {
        if self.looked_up >= TRIAL_CELLS && self.lookup.len() * 100 > self.looked_up * PERCENT_NEW {
            return codes.extend(
                cells
                    .iter()
                    .map(|cell| if cell.is_empty() { 0 } else { self.cells.push_bytes(cell) }),
            );
        }
        self.looked_up += cells.len();
        self.lookup.find_all(cells, &mut self.cells, codes);
    }

    /// Frees what it takes to find equal cells.
    pub(crate) fn seal(&mut self) {
        (self.lookup, self.looked_up) = (Lookup::default(), 0);
    }

    /// Replaces the entries from `start` on, from which nothing must have been worked out yet.
    pub(crate) fn rewrite_from(
        &mut self,
        start: usize,
        rewrite: impl Fn(&str) -> Result<String>,
    ) -> Result<()> {
        let rewritten = (start..self.len()).map(|code| rewrite(self.cell(code)));
        let rewritten = rewritten.collect::<Result<Vec<_>>>()?;
        self.cells.truncate(start);
        rewritten.iter().for_each(|cell| _ = self.cells.push(|text| text.push_str(cell)));
        Ok(())
    }

    pub(crate) fn bytes(&self) -> usize {
        self.cells.bytes() + self.lookup.bytes()
    }
}
