//! The pass through the rows that computes one total for all groups.
//!
//! The rows are visited in memory order, and each is added to the accumulator of its group. That is
//! many times quicker than going group by group, which jumps about in memory.

use fixedbitset::{Block, FixedBitSet};
use rayon::prelude::*;

use crate::cache::Column;
use crate::id::RowId;

/// Inputs are fetched in a separate loop for this many rows at a time, so that the processor can
/// overlap the memory reads.
const ROWS_PER_BATCH: usize = 1_024;
/// Each thread has its own accumulator for every group, so another thread pays off only if it gets
/// this many rows per group.
const MIN_ROWS_PER_GROUP: usize = 64;
const ROWS_PER_BLOCK: usize = Block::BITS as usize;

/// One way to total a column, such as its sum.
pub(super) trait Aggregator: Sync {
    /// The total so far. The default is the total of no rows.
    type Accumulator: Clone + Default + Send;
    /// The data that the aggregator needs from a dictionary entry.
    type Input;

    fn input(&self, code: usize) -> Self::Input;
    fn add(&self, accumulator: &mut Self::Accumulator, input: Self::Input, code: usize);
    fn merge(&self, accumulator: &mut Self::Accumulator, other: &Self::Accumulator);
    /// None if the total has no value, like the average of no numbers.
    fn show(&self, accumulator: &Self::Accumulator) -> Option<String>;
}

/// A set of rows, each of which is in one group.
pub(super) struct GroupedRows<'a, F> {
    pub(super) rows: &'a FixedBitSet,
    pub(super) group_count: usize,
    /// Returns the index of a row's group.
    pub(super) group_of: F,
}

/// One total as text, which is empty where the total has no value.
pub(super) struct ShownTotal {
    pub(super) of_groups: Vec<String>,
    pub(super) of_all: String,
}

/// The group and the dictionary code of one row in a batch.
struct BatchedRow {
    group: usize,
    code: usize,
}

impl<F: Fn(RowId) -> usize + Sync> GroupedRows<'_, F> {
    pub(super) fn total<A: Aggregator>(&self, column: &Column, aggregator: &A) -> ShownTotal {
        let of_groups = self.accumulate_in_parallel(column, aggregator);
        let mut of_all = A::Accumulator::default();
        for accumulator in &of_groups {
            aggregator.merge(&mut of_all, accumulator);
        }

        let show = |accumulator: &A::Accumulator| aggregator.show(accumulator).unwrap_or_default();
        ShownTotal { of_groups: of_groups.iter().map(show).collect(), of_all: show(&of_all) }
    }

    /// Gives each thread a range of the bit set's blocks, and merges the threads' accumulators.
    fn accumulate_in_parallel<A: Aggregator>(
        &self,
        column: &Column,
        aggregator: &A,
    ) -> Vec<A::Accumulator> {
        let worthwhile_tasks = self.rows.len() / MIN_ROWS_PER_GROUP / self.group_count.max(1);
        let task_count = worthwhile_tasks.clamp(1, rayon::current_num_threads());
        let all_blocks = self.rows.as_slice();
        let blocks_per_task = all_blocks.len().div_ceil(task_count).max(1);

        let results = all_blocks.par_chunks(blocks_per_task).enumerate().map(|(task, blocks)| {
            let first_row = task * blocks_per_task * ROWS_PER_BLOCK;
            let bit_count = blocks.len() * ROWS_PER_BLOCK;
            let bits = FixedBitSet::with_capacity_and_blocks(bit_count, blocks.iter().copied());
            let rows = bits.ones().map(|bit| RowId((first_row + bit) as u32));
            self.accumulate(column, aggregator, rows)
        });
        let merged = results.reduce_with(|mut accumulators, others| {
            for (accumulator, other) in accumulators.iter_mut().zip(&others) {
                aggregator.merge(accumulator, other);
            }
            accumulators
        });
        merged.unwrap_or_default()
    }

    /// Adds each of `rows` to its group's accumulator, and returns the accumulators of all groups.
    fn accumulate<A: Aggregator>(
        &self,
        column: &Column,
        aggregator: &A,
        rows: impl Iterator<Item = RowId>,
    ) -> Vec<A::Accumulator> {
        let mut rows =
            rows.map(|row| BatchedRow { group: (self.group_of)(row), code: column.code(row) });
        let mut accumulators = vec![A::Accumulator::default(); self.group_count];
        let mut batch = Vec::new();
        let mut inputs = Vec::new();
        loop {
            batch.extend(rows.by_ref().take(ROWS_PER_BATCH));
            if batch.is_empty() {
                return accumulators;
            }
            inputs.extend(batch.iter().map(|row| aggregator.input(row.code)));
            for (row, input) in batch.drain(..).zip(inputs.drain(..)) {
                aggregator.add(&mut accumulators[row.group], input, row.code);
            }
        }
    }
}
