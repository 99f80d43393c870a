use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

use crate::id::RowId;

/// Rows as runs from first to last, so that a million imported ones are two numbers. In the history, the runs rise.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Rows(Vec<(u32, u32)>);

impl Rows {
    /// Quick where few are left out.
    pub(crate) fn from_bits(bits: &FixedBitSet) -> Self {
        let (mut runs, mut first) = (Vec::new(), 0);
        for gap in bits.zeroes().chain([bits.len()]) {
            runs.extend((gap > first).then(|| (first as u32, gap as u32 - 1)));
            first = gap + 1;
        }
        Self(runs)
    }

    pub(crate) fn to_bits(&self, min_length: usize) -> FixedBitSet {
        let mut bits = FixedBitSet::with_capacity(
            self.0.iter().map(|&(_, last)| last as usize + 1).fold(min_length, usize::max),
        );
        self.0.iter().for_each(|&(first, last)| {
            bits.insert_range(first.min(last) as usize..last as usize + 1)
        });
        bits
    }

    pub(crate) fn contains(&self, RowId(row): RowId) -> bool {
        self.0
            .get(self.0.partition_point(|&(_, last)| last < row))
            .is_some_and(|&(first, _)| first <= row)
    }

    pub(super) fn len(&self) -> usize {
        self.0.iter().map(|&(first, last)| (first as usize..last as usize + 1).len()).sum()
    }

    /// The same rows, `size` at a time.
    pub(super) fn chunks(&self, size: usize) -> impl Iterator<Item = Self> {
        let mut rows = self.0.iter().flat_map(|&(first, last)| first..=last).map(RowId);
        std::iter::from_fn(move || {
            Some(Self::from_iter(rows.by_ref().take(size))).filter(|chunk| !chunk.is_empty())
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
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
