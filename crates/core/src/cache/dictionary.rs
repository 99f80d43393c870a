//! The distinct cells of a column.

use rayon::prelude::*;

use super::interner::Interner;
use super::string_list::StringList;
use crate::error::Result;
use crate::value::{Format, Value};

/// The code of the empty cell, which every dictionary has.
pub(super) const BLANK_CODE: u32 = 0;

/// The number of cells to encode before deciding whether a column is mostly unique, as a column of
/// ids is.
const MIN_CELLS_TO_JUDGE: usize = 1 << 16;
/// A column's cells are mostly unique if more than this share of them needed a new entry.
const MOSTLY_UNIQUE_PERCENT: usize = 99;

/// Fewer entries are not worth waking another thread for.
const MIN_ENTRIES_PER_TASK: usize = 1 << 12;

/// The entries of a column. An entry's code is its index.
///
/// Equal cells usually share an entry, but nothing may rely on that. Cells are deduplicated only
/// within one load or one replay of edits, and not at all in a column whose cells are nearly all
/// different.
pub(crate) struct Dictionary {
    pub(crate) format: Format,
    pub(super) entries: StringList,
    /// Indexes the entries that were added since the last `finish_encoding`.
    interner: Interner,
    /// The number of cells that have been passed to `interner`.
    interned_cells: usize,
}

impl Dictionary {
    pub(super) fn new(format: Format) -> Self {
        let mut entries = StringList::default();
        entries.push("");
        Self { format, entries, interner: Interner::default(), interned_cells: 0 }
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn cell(&self, code: usize) -> &str {
        self.entries.get(code)
    }

    pub(crate) fn value(&self, code: usize) -> Value<'_> {
        self.format.read(self.cell(code))
    }

    /// Applies a function to each entry from `first_code` on, in parallel.
    pub(crate) fn map_from<T: Send>(
        &self,
        first_code: usize,
        function: impl Fn(&str) -> T + Sync,
    ) -> Vec<T> {
        (first_code..self.len())
            .into_par_iter()
            .with_min_len(MIN_ENTRIES_PER_TASK)
            .map(|code| function(self.cell(code)))
            .collect()
    }

    /// Appends the code of each cell to `codes`, adding entries as needed.
    pub(super) fn encode(&mut self, cells: &[&[u8]], codes: &mut Vec<u32>) {
        if self.is_mostly_unique() {
            // Looking for equal cells would cost much and save nothing.
            codes.extend(cells.iter().map(|cell| self.add_entry(cell)));
        } else {
            self.interned_cells += cells.len();
            self.interner.intern_all(cells, &mut self.entries, codes);
        }
    }

    /// Frees the hash table that deduplicates cells.
    pub(super) fn finish_encoding(&mut self) {
        self.interner = Interner::default();
        self.interned_cells = 0;
    }

    /// Replaces the entries from `first_code` on. Nothing must have been derived from them yet.
    /// If `rewrite` fails, all entries stay as they were.
    pub(crate) fn rewrite_from(
        &mut self,
        first_code: usize,
        rewrite: impl Fn(&str) -> Result<String>,
    ) -> Result<()> {
        let mut rewritten = StringList::default();
        for code in first_code..self.len() {
            rewritten.push(&rewrite(self.cell(code))?);
        }

        // Move the list if all entries were rewritten. A copy would double the memory use.
        if first_code == 0 {
            self.entries = rewritten;
            return Ok(());
        }
        self.entries.truncate(first_code);
        for index in 0..rewritten.len() {
            self.entries.push(rewritten.get(index));
        }
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        self.entries.bytes() + self.interner.bytes()
    }

    fn is_mostly_unique(&self) -> bool {
        self.interned_cells >= MIN_CELLS_TO_JUDGE
            && self.interner.len() * 100 > self.interned_cells * MOSTLY_UNIQUE_PERCENT
    }

    fn add_entry(&mut self, cell: &[u8]) -> u32 {
        if cell.is_empty() { BLANK_CODE } else { self.entries.push_bytes(cell) }
    }
}
