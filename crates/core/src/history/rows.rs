//! A set of rows that is small to store.

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

use crate::id::RowId;

/// Rows as runs of consecutive numbers, so that a million imported ones are two numbers.
/// Each run is its first and its last row. In the history, the runs rise.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Rows(Vec<(u32, u32)>);

impl Rows {
    /// The rows whose bits are set. This looks for the gaps, so it is quick where there are few.
    pub(crate) fn from_bits(bits: &FixedBitSet) -> Self {
        let mut runs = Vec::new();
        let mut first = 0;
        for gap in bits.zeroes().chain([bits.len()]) {
            if gap > first {
                runs.push((first as u32, gap as u32 - 1));
            }
            first = gap + 1;
        }
        Self(runs)
    }

    /// A bit for each row, and at least `min_length` bits in all.
    pub(crate) fn to_bits(&self, min_length: usize) -> FixedBitSet {
        let mut bits = FixedBitSet::with_capacity(min_length);
        self.add_to(&mut bits);
        bits
    }

    /// Sets the bits of these rows, and makes `bits` longer if need be.
    pub(crate) fn add_to(&self, bits: &mut FixedBitSet) {
        let end = self.0.iter().map(|&(_, last)| last as usize + 1).max();
        bits.grow(end.unwrap_or(0));
        for &(first, last) in &self.0 {
            // A run of a damaged file may be backwards, which must not panic.
            bits.insert_range(first.min(last) as usize..last as usize + 1);
        }
    }

    /// Gives the right answer only if the runs rise.
    pub(crate) fn contains(&self, RowId(row): RowId) -> bool {
        let index = self.0.partition_point(|&(_, last)| last < row);
        self.0.get(index).is_some_and(|&(first, _)| first <= row)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = RowId> {
        self.0.iter().flat_map(|&(first, last)| first..=last).map(RowId)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|&(first, last)| (first as usize..last as usize + 1).len()).sum()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The same rows in the same order, `size` at a time.
    pub(crate) fn batches(&self, size: usize) -> impl Iterator<Item = Self> {
        let mut rows = self.iter();
        std::iter::from_fn(move || {
            let batch: Self = rows.by_ref().take(size).collect();
            if batch.is_empty() { None } else { Some(batch) }
        })
    }
}

impl FromIterator<RowId> for Rows {
    fn from_iter<I: IntoIterator<Item = RowId>>(rows: I) -> Self {
        let mut runs: Vec<(u32, u32)> = Vec::new();
        for RowId(row) in rows {
            match runs.last_mut() {
                Some((_, last)) if *last + 1 == row => *last = row,
                _ => runs.push((row, row)),
            }
        }
        Self(runs)
    }
}
