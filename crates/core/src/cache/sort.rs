//! Sorting rows by the ranks of their values.
//!
//! Ranks are small integers, so a sort by one key is a counting sort: count the rows of each rank,
//! work out where each rank's rows start, and put each row in its place. No two rows are ever
//! compared.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::column::Column;
use crate::id::RowId;
use crate::schema::Direction;

const ROWS_PER_TASK: usize = 1 << 14;

/// A sort key with its column, whose ranks have to be up to date.
#[derive(Clone, Copy)]
pub(super) struct SortColumn<'a> {
    pub(super) column: &'a Column,
    pub(super) direction: Direction,
}

pub(super) struct SortedRows {
    pub(super) rows: Vec<RowId>,
    /// The positions in `rows` at which a *run* starts: a series of rows that are equal in the
    /// first key.
    pub(super) run_starts: FixedBitSet,
}

/// Sorts the rows `1..row_end`. Rows that are equal in all keys stay in row order.
pub(super) fn sort_all_rows(keys: &[SortColumn], row_end: usize) -> SortedRows {
    let rows = (1..row_end as u32).map(RowId).collect();
    let mut sorted = SortedRows { rows, run_starts: FixedBitSet::new() };
    // Each pass is stable, so the most important key has to go last.
    for key in keys.iter().rev() {
        sorted = key.counting_sort(&sorted.rows);
    }
    sorted
}

/// Compares two rows in the order that [`sort_all_rows`] produces.
pub(super) fn compare_rows(keys: &[SortColumn], a: RowId, b: RowId) -> Ordering {
    for key in keys {
        let ordering = key.rank(a).cmp(&key.rank(b));
        if ordering.is_ne() {
            return ordering;
        }
    }
    a.cmp(&b)
}

impl SortColumn<'_> {
    fn rank(self, row: RowId) -> usize {
        self.column.ranks().of(self.column.code(row), self.direction)
    }

    fn counting_sort(self, rows: &[RowId]) -> SortedRows {
        let ranks = self.ranks_of(rows);

        // The count for rank `r` goes to index `r + 1`. After the prefix sum, index `r` holds the
        // number of rows with a lower rank, which is the position of the first row of rank `r`.
        let mut next_position = vec![0_u32; self.column.ranks().len() + 1];
        for &rank in &ranks {
            next_position[rank as usize + 1] += 1;
        }
        for rank in 1..next_position.len() {
            next_position[rank] += next_position[rank - 1];
        }

        let mut run_starts = FixedBitSet::with_capacity(rows.len() + 1);
        run_starts.extend(next_position.iter().map(|&position| position as usize));

        let mut sorted = vec![RowId(0); rows.len()];
        for (&row, rank) in rows.iter().zip(ranks) {
            let position = &mut next_position[rank as usize];
            sorted[*position as usize] = row;
            *position += 1;
        }
        SortedRows { rows: sorted, run_starts }
    }

    /// Returns the rank of each row. One loop fetches the codes and a second loop fetches the
    /// ranks, so that no read in a loop depends on another and the processor can overlap them.
    fn ranks_of(self, rows: &[RowId]) -> Vec<u32> {
        let mut ranks = vec![0; rows.len()];
        let tasks = ranks.par_chunks_mut(ROWS_PER_TASK).zip(rows.par_chunks(ROWS_PER_TASK));
        tasks.for_each(|(slots, rows)| {
            for (slot, &row) in slots.iter_mut().zip(rows) {
                *slot = self.column.code(row) as u32;
            }
            for slot in slots {
                let code = *slot as usize;
                *slot = self.column.ranks().of(code, self.direction) as u32;
            }
        });
        ranks
    }
}
