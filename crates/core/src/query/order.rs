//! All rows of a table in the orders that were last asked for. A filter picks from one in a single
//! pass, and an edit moves only its own rows.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::hint::select_unpredictable;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::Direction;
use super::column::Column;
use crate::{FieldId, RowId, SortKey};

const ROWS_PER_TASK: usize = 1 << 14;
const KEPT_ORDERS: usize = 4;
/// If more than one row in this many has moved, sorting afresh is quicker.
const ROWS_PER_MOVE: usize = 64;

/// The latest last.
#[derive(Default)]
pub(super) struct Orders(Vec<Order>);

struct Order {
    keys: Vec<SortKey>,
    /// Deleted ones too, so that deleting moves nothing.
    rows: Vec<RowId>,
    /// Those that may be out of place.
    moved: Vec<RowId>,
}

/// A sort key with its column, whose ranks are up to date.
#[derive(Clone, Copy)]
struct Key<'a>(&'a Column, Direction);

impl Orders {
    /// The rows of `wanted`, which has a bit for each row of the table.
    pub(super) fn select(
        &mut self,
        wanted: &FixedBitSet,
        keys: &[SortKey],
        columns: &HashMap<FieldId, Column>,
    ) -> Arc<[RowId]> {
        let resolve = |keys: &[SortKey]| {
            Vec::from_iter(keys.iter().map(|key| Key(&columns[&key.field], key.direction)))
        };
        let (count, by) = (wanted.len(), resolve(keys));
        self.0.retain(|order| order.is_worth_mending(count));
        let is_opposite = |order: &&mut Order| matches!((&order.keys[..], keys), ([own], [other]) if own.field == other.field);
        let rows = if let Some(index) = self.0.iter().position(|order| order.keys == keys) {
            let mut order = self.0.remove(index);
            order.mend(&by, count);
            order.rows
        } else if let Some(opposite) = self.0.iter_mut().find(is_opposite) {
            opposite.mend(&resolve(&opposite.keys), count);
            by[0].reverse(&opposite.rows)
        } else {
            // Each pass is stable, so the most important key goes last.
            by.iter()
                .rev()
                .fold((0..count as u32).map(RowId).collect(), |rows: Vec<_>, key| key.sort(&rows))
        };
        let selected = pick(&rows, wanted);
        self.0.drain(..(self.0.len() + 1).saturating_sub(KEPT_ORDERS));
        self.0.push(Order { keys: keys.to_vec(), rows, moved: Vec::new() });
        selected
    }

    pub(super) fn note_moved(&mut self, field: FieldId, rows: impl Iterator<Item = RowId> + Clone) {
        self.0
            .iter_mut()
            .filter(|order| order.goes_by(field))
            .for_each(|order| order.moved.extend(rows.clone()));
        self.0.retain(|order| order.is_worth_mending(order.rows.len()));
    }

    pub(super) fn forget(&mut self, field: FieldId) {
        self.0.retain(|order| !order.goes_by(field));
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(|order| size_of_val(&order.rows[..])).sum()
    }
}

impl Order {
    fn goes_by(&self, field: FieldId) -> bool {
        self.keys.iter().any(|key| key.field == field)
    }

    fn is_worth_mending(&self, count: usize) -> bool {
        count >= self.rows.len()
            && self.moved.len() + count - self.rows.len() <= count / ROWS_PER_MOVE + 8
    }

    /// Puts the rows that have moved in place, and those up to `count` that are new.
    fn mend(&mut self, keys: &[Key], count: usize) {
        let mut moved = FixedBitSet::with_capacity(count);
        moved.insert_range(self.rows.len()..);
        if !self.moved.is_empty() {
            moved.extend(self.moved.drain(..).map(RowId::index));
            self.rows.retain(|row| !moved.contains(row.index()));
        }
        let compare = |a: &RowId, b: &RowId| {
            keys.iter()
                .fold(Ordering::Equal, |order, key| {
                    order.then_with(|| key.rank(*a).cmp(&key.rank(*b)))
                })
                .then(a.cmp(b))
        };
        let mut moved: Vec<_> = RowId::all_in(&moved).collect();
        moved.sort_unstable_by(compare);
        // From the back, so that each row that stays is shifted once.
        let mut end = self.rows.len();
        self.rows.resize(count, RowId(0));
        for (before, row) in moved.into_iter().enumerate().rev() {
            let place = self.rows[..end].partition_point(|other| compare(other, &row).is_lt());
            self.rows.copy_within(place..end, place + before + 1);
            (self.rows[place + before], end) = (row, place);
        }
    }
}

impl Key<'_> {
    fn rank(self, row: RowId) -> u32 {
        self.0.ranks().of(self.0.code(row), self.1) as u32
    }

    /// In two loops, in each of which the reads from memory overlap.
    fn ranks(self, rows: &[RowId]) -> Vec<u32> {
        let mut ranks = vec![0; rows.len()];
        ranks.par_chunks_mut(ROWS_PER_TASK).zip(rows.par_chunks(ROWS_PER_TASK)).for_each(
            |(ranks, rows)| {
                ranks.iter_mut().zip(rows).for_each(|(rank, &row)| *rank = self.0.code(row) as u32);
                ranks
                    .iter_mut()
                    .for_each(|rank| *rank = self.0.ranks().of(*rank as usize, self.1) as u32);
            },
        );
        ranks
    }

    /// A counting sort.
    fn sort(self, rows: &[RowId]) -> Vec<RowId> {
        let (ranks, mut starts) = (self.ranks(rows), vec![0_u32; self.0.ranks().len() + 1]);
        ranks.iter().for_each(|&rank| starts[rank as usize + 1] += 1);
        (1..starts.len()).for_each(|rank| starts[rank] += starts[rank - 1]);
        let mut sorted = vec![RowId(0); rows.len()];
        for (&row, rank) in rows.iter().zip(ranks) {
            sorted[starts[rank as usize] as usize] = row;
            starts[rank as usize] += 1;
        }
        sorted
    }

    /// From the opposite order. Equal values keep theirs, and misfits and blanks stay last.
    fn reverse(self, opposite: &[RowId]) -> Vec<RowId> {
        let fitting = opposite.partition_point(|&row| self.0.value(row).is_present());
        let (values, ranks) = (&opposite[..fitting], self.ranks(&opposite[..fitting]));
        // Without branches on where runs end: each row goes as far into its run's new place as it was in the old.
        let mut run_ends = vec![0; fitting];
        (0..fitting).rev().fold(fitting as u32, |end, place| {
            run_ends[place] = select_unpredictable(
                ranks.get(place + 1) == Some(&ranks[place]),
                end,
                place as u32 + 1,
            );
            run_ends[place]
        });
        let (mut rows, mut start, mut last_end) = (opposite.to_vec(), 0, 0);
        for (place, (&row, end)) in values.iter().zip(run_ends).enumerate() {
            (start, last_end) = (select_unpredictable(end == last_end, start, place), end);
            rows[fitting - end as usize + place - start] = row;
        }
        rows
    }
}

/// Without a branch, which would be guessed wrongly half of the time.
fn pick(rows: &[RowId], wanted: &FixedBitSet) -> Arc<[RowId]> {
    let (mut picked, mut count) = (vec![RowId(0); wanted.count_ones(..) + 1], 0);
    for &row in rows {
        picked[count] = row;
        count += usize::from(wanted.contains(row.index()));
    }
    picked[..count].into()
}
