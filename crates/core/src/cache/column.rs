//! One field of a table in memory.

use std::time::Instant;

use fixedbitset::{Block, FixedBitSet};
use rusqlite::Connection;

use super::dictionary::{BLANK_CODE, Dictionary};
use super::ranks::Ranks;
use super::search::SearchTexts;
use super::string_list::SIZE_SAMPLE;
use super::sum::PackedNumber;
use super::test_results::{RecentTests, TestKey};
use crate::error::Result;
use crate::id::RowId;
use crate::links::FieldCells;
use crate::monitor::Monitor;
use crate::schema::{Catalogue, Direction, Field, Link, Operator};
use crate::value::{Format, Value};

/// Cells are encoded in batches of this size, so that the memory which is prefetched for a batch is
/// still in the processor's cache when it is needed.
const CELLS_PER_BATCH: usize = 512;

/// A dictionary of a field's cells, and a code for each row.
pub(crate) struct Column {
    pub(crate) dictionary: Dictionary,
    pub(super) last_used: Instant,
    /// Indexed by row. Row 0 does not exist, and is blank.
    codes: Vec<u32>,
    derived: Derived,
    link_labels: Option<LinkLabels>,
}

/// Data that is computed for each dictionary entry. Edits add entries, and each field here is
/// extended to the new entries when it is next needed.
#[derive(Default)]
struct Derived {
    ranks: Ranks,
    search_texts: SearchTexts,
    numbers: Vec<PackedNumber>,
    /// Entry 0 is not the only blank one: in fields other than text, a cell of spaces is blank too.
    is_blank: Vec<bool>,
    recent_tests: RecentTests,
}

/// A link cell stores the label that its target record had when the cell was written. The
/// dictionary replaces the stored labels with the current ones, and this tracks how far it has got.
#[derive(Clone, Copy)]
struct LinkLabels {
    link: Link,
    /// The entries with a code below this number have current labels.
    refreshed_entries: usize,
}

// Loading and changing cells.
impl Column {
    pub(super) fn new(format: Format) -> Self {
        Self {
            dictionary: Dictionary::new(format),
            last_used: Instant::now(),
            codes: Vec::new(),
            derived: Derived::default(),
            link_labels: None,
        }
    }

    pub(super) fn set_format(&mut self, format: Format) {
        self.dictionary.format = format;
        self.derived = Derived::default();
    }

    /// The link target from which the labels were refreshed, if they were.
    pub(super) fn link(&self) -> Option<Link> {
        self.link_labels.map(|labels| labels.link)
    }

    /// Whether the column is still valid for `field`, whose definition may have changed since it
    /// was loaded.
    pub(super) fn is_valid_for(&self, field: &Field) -> bool {
        let has_same_link = self.link().is_none() || self.link() == field.link();
        self.dictionary.format == field.format && has_same_link
    }

    /// If `field` is a link, updates the labels of the entries that were added since the last call.
    pub(crate) fn refresh_link_labels(
        &mut self,
        field: &Field,
        catalogue: &Catalogue,
        connection: &Connection,
    ) -> Result<()> {
        let Some(link) = field.link() else { return Ok(()) };
        let cells = FieldCells::new(field, catalogue, connection);

        let first_new = self.link_labels.map_or(0, |labels| labels.refreshed_entries);
        self.dictionary.rewrite_from(first_new, |cell| Ok(cells.refresh(cell)?.into_owned()))?;
        self.link_labels = Some(LinkLabels { link, refreshed_entries: self.dictionary.len() });
        Ok(())
    }

    /// How many rows have been loaded, which is also the number of the first row that has not.
    pub(super) fn loaded_rows(&self) -> usize {
        self.codes.len()
    }

    /// Appends the cells of consecutive rows from `first_row` on, skipping rows that are already
    /// loaded. `row_count` is the column's final length, and is used to reserve memory.
    pub(super) fn append(&mut self, first_row: usize, cells: &[&[u8]], row_count: usize) {
        let loaded_before = self.loaded_rows();
        self.codes.reserve(row_count - loaded_before);

        let new_cells = cells.get(loaded_before - first_row..).unwrap_or_default();
        for batch in new_cells.chunks(CELLS_PER_BATCH) {
            self.dictionary.encode(batch, &mut self.codes);
        }

        // Once the first `SIZE_SAMPLE` rows are loaded, estimate the dictionary's final size.
        let has_completed_sample = (loaded_before..self.loaded_rows()).contains(&SIZE_SAMPLE);
        if has_completed_sample {
            self.dictionary.entries.reserve_times(row_count / SIZE_SAMPLE);
        }
    }

    /// Makes the column `row_count` rows long. Rows that have not been loaded are blank.
    pub(super) fn finish_loading(&mut self, row_count: usize) {
        self.codes.resize(row_count, BLANK_CODE);
        self.dictionary.finish_encoding();
    }

    /// Overwrites cells, except in rows that are yet to be loaded. Call
    /// [`Dictionary::finish_encoding`] after the last change.
    pub(super) fn overwrite<'a>(&mut self, changes: impl Iterator<Item = (RowId, &'a str)>) {
        let mut rows = Vec::new();
        let mut cells = Vec::new();
        for (row, cell) in changes {
            if row.index() < self.loaded_rows() {
                rows.push(row);
                cells.push(cell.as_bytes());
            }
        }

        let mut codes = Vec::new();
        self.dictionary.encode(&cells, &mut codes);
        for (row, code) in rows.into_iter().zip(codes) {
            self.codes[row.index()] = code;
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let Derived { ranks, search_texts, numbers, is_blank, recent_tests } = &self.derived;
        self.dictionary.bytes()
            + size_of_val(&self.codes[..])
            + ranks.bytes()
            + search_texts.bytes()
            + size_of_val(&numbers[..])
            + is_blank.len()
            + recent_tests.bytes()
    }
}

// Reading cells, and what is derived from them. Call an `update_` method before its getters.
impl Column {
    #[inline]
    pub(crate) fn code(&self, row: RowId) -> usize {
        self.codes[row.index()] as usize
    }

    pub(crate) fn cell(&self, row: RowId) -> &str {
        self.dictionary.cell(self.code(row))
    }

    pub(crate) fn value(&self, row: RowId) -> Value<'_> {
        self.dictionary.value(self.code(row))
    }

    pub(crate) fn update_ranks(&mut self, monitor: &Monitor) -> Result<()> {
        self.derived.ranks.catch_up(&self.dictionary, monitor)
    }

    pub(crate) fn ranks(&self) -> &Ranks {
        &self.derived.ranks
    }

    /// The rank of a row's value in ascending order. Rows with equal values have the same rank.
    #[inline]
    pub(crate) fn rank(&self, row: RowId) -> usize {
        self.ranks().of(self.code(row), Direction::Ascending)
    }

    /// Counts the `rows` that have each rank. The result is indexed by rank.
    pub(crate) fn count_by_rank(&self, rows: impl Iterator<Item = RowId>) -> Vec<u32> {
        let mut counts = vec![0; self.ranks().len()];
        for row in rows {
            counts[self.rank(row)] += 1;
        }
        counts
    }

    pub(crate) fn update_numbers(&mut self) {
        let format = self.dictionary.format;
        let first_new = self.derived.numbers.len();
        let pack = |cell: &str| PackedNumber::of(format.read(cell));
        self.derived.numbers.extend(self.dictionary.map_from(first_new, pack));
    }

    #[inline]
    pub(crate) fn number(&self, code: usize) -> PackedNumber {
        self.derived.numbers[code]
    }

    pub(crate) fn update_blanks(&mut self) {
        let format = self.dictionary.format;
        let first_new = self.derived.is_blank.len();
        let is_blank = |cell: &str| format.read(cell) == Value::Blank;
        self.derived.is_blank.extend(self.dictionary.map_from(first_new, is_blank));
    }

    #[inline]
    pub(crate) fn is_blank(&self, code: usize) -> bool {
        self.derived.is_blank[code]
    }
}

// Finding rows. Each result has a bit for every row, whether its record is deleted or not.
impl Column {
    /// The rows whose cell passes a test.
    pub(crate) fn rows_where(&self, test: impl Fn(&str) -> bool + Sync) -> FixedBitSet {
        rows_with_entries(&self.codes, &self.dictionary.map_from(0, test))
    }

    /// Like [`rows_where`](Self::rows_where), but caches the results. `operator` and `operand` are
    /// the cache key, so they must fully determine `test`.
    pub(crate) fn rows_where_remembered(
        &mut self,
        operator: Operator,
        operand: &str,
        test: impl Fn(&str) -> bool + Sync,
    ) -> FixedBitSet {
        let key = TestKey { operator, operand: operand.to_owned() };
        let results = self.derived.recent_tests.results_mut(key);
        results.extend(self.dictionary.map_from(results.len(), test));
        rows_with_entries(&self.codes, results)
    }

    /// The rows whose cell contains `folded_needle`, ignoring case and accents. The needle must
    /// already be folded.
    pub(crate) fn rows_containing(
        &mut self,
        folded_needle: &str,
        monitor: &Monitor,
    ) -> Result<FixedBitSet> {
        let Derived { search_texts, recent_tests, .. } = &mut self.derived;
        search_texts.catch_up(&self.dictionary, monitor)?;

        let key = TestKey { operator: Operator::Contains, operand: folded_needle.to_owned() };
        let results = recent_tests.results_mut(key);
        results.extend(search_texts.containing(&self.dictionary, folded_needle, results.len()));
        Ok(rows_with_entries(&self.codes, results))
    }
}

/// Returns a bit for each row, which is set if `is_wanted` is true for the row's code.
fn rows_with_entries(codes: &[u32], is_wanted: &[bool]) -> FixedBitSet {
    if !is_wanted.contains(&true) {
        return FixedBitSet::with_capacity(codes.len());
    }
    // Each block of bits is put together in a register, without a branch.
    let blocks = codes.chunks(Block::BITS as usize).map(|codes_of_block| {
        let mut block: Block = 0;
        for (bit, &code) in codes_of_block.iter().enumerate() {
            block |= Block::from(is_wanted[code as usize]) << bit;
        }
        block
    });
    FixedBitSet::with_capacity_and_blocks(codes.len(), blocks)
}
