//! Splitting sorted rows into groups of equal values.

use std::hash::BuildHasher;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use foldhash::fast::FixedState;
use rayon::prelude::*;

use super::accumulate::GroupedRows;
use super::totals::{TotalTexts, totals_by_group};
use crate::cache::{Column, TableCache, run_length};
use crate::error::Result;
use crate::id::RowId;
use crate::schema::Total;
use crate::value::Value;

/// Records with the same value in the grouping field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Group {
    /// The positions of the group's records in [`Selection::rows`](super::Selection::rows).
    pub range: Range<usize>,
    /// A hash of the value. It identifies the same group in a later selection.
    pub key: u64,
    /// Each of the query's totals over the group, as text.
    pub totals: Vec<String>,
}

/// The groups of a query, before their totals are known.
pub(super) struct Groups<'a> {
    sorted_rows: &'a [RowId],
    column: &'a Column,
    /// Where each group lies in `sorted_rows`.
    ranges: Vec<Range<usize>>,
}

impl<'a> Groups<'a> {
    /// `column` must be the first sort key of `sorted_rows`, so that each group is a run of one
    /// rank.
    pub(super) fn find(sorted_rows: &'a [RowId], column: &'a Column) -> Self {
        let mut ranges = Vec::new();
        let mut start = 0;
        while start < sorted_rows.len() {
            let rank = column.rank(sorted_rows[start]);
            let length = run_length(&sorted_rows[start..], |&row| column.rank(row) == rank);
            ranges.push(start..start + length);
            start += length;
        }
        Self { sorted_rows, column, ranges }
    }

    /// Computes `totals` for each group and overall. `rows` is `sorted_rows` as a bit set.
    pub(super) fn totals(
        &self,
        cache: &TableCache,
        totals: &[Total],
        rows: &FixedBitSet,
    ) -> Result<TotalTexts> {
        let column = self.column;
        let mut group_by_rank = vec![0_u32; column.ranks().len()];
        for (group, range) in self.ranges.iter().enumerate() {
            let first_row = self.sorted_rows[range.start];
            group_by_rank[column.rank(first_row)] = group as u32;
        }

        let group_of = |row| group_by_rank[column.rank(row)] as usize;
        let grouped = GroupedRows { rows, group_count: self.ranges.len(), group_of };
        totals_by_group(cache, totals, &grouped)
    }

    pub(super) fn with_totals(self, totals_of_groups: Vec<Vec<String>>) -> Vec<Group> {
        let Self { sorted_rows, column, ranges } = self;
        let groups = ranges.into_par_iter().zip(totals_of_groups).map(|(range, totals)| {
            let key = group_key(column.value(sorted_rows[range.start]));
            Group { range, key, totals }
        });
        groups.collect()
    }
}

fn group_key(value: Value) -> u64 {
    let hasher = FixedState::default();
    match value {
        // Hash the record id, so that the key stays the same when the linked record's label
        // changes.
        Value::Reference(reference) => hasher.hash_one(reference.record()),
        value => hasher.hash_one(value.identity()),
    }
}
