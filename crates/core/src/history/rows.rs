//! A compact set of rows.

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

use crate::id::RowId;

/// Rows stored as runs of consecutive numbers, so that a million imported rows take two numbers.
/// Each run is `(first, last)`, both inclusive. In the history, the runs are in ascending order.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Rows(Vec<(u32, u32)>);

impl Rows {
    /// Collects the rows whose bits are set. It iterates over the unset bits, so it is fast when
    /// most bits are set.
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

    /// Returns a bit set of these rows that is at least `min_length` bits long.
    pub(crate) fn to_bits(&self, min_length: usize) -> FixedBitSet {
        let mut bits = FixedBitSet::with_capacity(min_length);
        self.add_to(&mut bits);
        bits
    }

    /// Sets the bits of these rows, growing `bits` if needed.
    pub(crate) fn add_to(&self, bits: &mut FixedBitSet) {
        let end = self.0.iter().map(|&(_, last)| last as usize + 1).max();
        bits.grow(end.unwrap_or(0));
        for &(first, last) in &self.0 {
            // In a damaged file `first` may exceed `last`, which must not cause a panic.
            bits.insert_range(first.min(last) as usize..last as usize + 1);
        }
    }

    /// Uses binary search, so the runs must be in ascending order.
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

    /// Splits the rows into batches of at most `size`, preserving their order.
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
