//! Totals are taken in one pass through the rows as they lie in memory, which is many times quicker
//! than going group by group.

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use crate::cache::Column;
use crate::id::RowId;

/// Fetching this many in a loop of their own lets the reads from memory overlap.
const BATCH: usize = 1_024;
/// Each task has a tally for every part, so it needs this many rows per part to be worth it.
const MIN_ROWS_PER_PART: usize = 64;

/// One way to total a column.
pub(super) trait Measure: Sync {
    type Tally: Clone + Default + Send;
    /// What it needs to know of a dictionary entry.
    type Fact;

    fn fact(&self, code: usize) -> Self::Fact;
    fn add(&self, tally: &mut Self::Tally, fact: Self::Fact, code: usize);
    fn merge(&self, tally: &mut Self::Tally, other: &Self::Tally);
    fn show(&self, tally: &Self::Tally) -> Option<String>;
}

/// Rows, each of which is in one of `count` parts.
pub(super) struct Parts<'a, F> {
    pub(super) rows: &'a FixedBitSet,
    pub(super) count: usize,
    pub(super) of_row: F,
}

impl<F: Fn(RowId) -> usize + Sync> Parts<'_, F> {
    /// The total of each part, and last that of all.
    pub(super) fn total<M: Measure>(&self, column: &Column, measure: &M) -> Vec<String> {
        let blocks = self.rows.as_slice();
        let tasks = (self.rows.len() / MIN_ROWS_PER_PART / self.count.max(1))
            .clamp(1, rayon::current_num_threads());
        let size = blocks.len().div_ceil(tasks).max(1);
        let tallied = blocks.par_chunks(size).enumerate().map(|(task, blocks)| {
            let stretch = FixedBitSet::with_capacity_and_blocks(
                size_of_val(blocks) * 8,
                blocks.iter().copied(),
            );
            let first = task * size * fixedbitset::Block::BITS as usize;
            self.tally(column, measure, stretch.ones().map(|row| RowId((first + row) as u32)))
        });
        let merged = tallied.reduce_with(|mut tallies, others| {
            tallies.iter_mut().zip(&others).for_each(|(tally, other)| measure.merge(tally, other));
            tallies
        });
        let (tallies, mut all) = (merged.unwrap_or_default(), M::Tally::default());
        tallies.iter().for_each(|tally| measure.merge(&mut all, tally));
        tallies.iter().chain([&all]).map(|tally| measure.show(tally).unwrap_or_default()).collect()
    }

    fn tally<M: Measure>(
        &self,
        column: &Column,
        measure: &M,
        mut rows: impl Iterator<Item = RowId>,
    ) -> Vec<M::Tally> {
        let mut tallies = vec![M::Tally::default(); self.count];
        let (mut batch, mut facts) = (Vec::new(), Vec::new());
        loop {
            batch.extend(
                rows.by_ref().take(BATCH).map(|row| ((self.of_row)(row), column.code(row))),
            );
            if batch.is_empty() {
                return tallies;
            }
            facts.extend(batch.iter().map(|&(_, code)| measure.fact(code)));
            for ((part, code), fact) in batch.drain(..).zip(facts.drain(..)) {
                measure.add(&mut tallies[part], fact, code);
            }
        }
    }
}
