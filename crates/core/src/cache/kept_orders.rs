//! All rows of a table in the orders that were last asked for. A filter picks from one in a single
//! pass, and an edit moves only its own rows.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::column::Column;
use crate::id::{FieldId, RowId};
use crate::schema::{Direction, SortKey};

const ROWS_PER_TASK: usize = 1 << 14;
const KEPT_ORDERS: usize = 4;
/// If more than one row in this many has moved, sorting afresh is quicker.
const ROWS_PER_MOVE: usize = 64;

/// The latest last.
#[derive(Default)]
pub(super) struct Orders(Vec<Order>);

struct Order {
    keys: Vec<SortKey>,
    /// From row 1 on. Deleted ones too, so that deleting moves nothing.
    rows: Arc<Vec<RowId>>,
    /// The places at which the first key has another value. Not known once the order was mended.
    run_starts: Option<FixedBitSet>,
    /// Those that may be out of place.
    moved: Vec<RowId>,
}

/// Sorted rows, and the places at which runs of equal values start.
struct Runs {
    rows: Vec<RowId>,
    starts: FixedBitSet,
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
    ) -> Arc<Vec<RowId>> {
        let by = Vec::from_iter(keys.iter().map(|key| Key(&columns[&key.field], key.direction)));
        let end = wanted.len();
        self.0.retain(|order| order.is_worth_mending(end));
        let order = if let Some(index) = self.0.iter().position(|order| order.keys == keys) {
            self.0.remove(index).mended(&by, end)
        } else {
            let reversed = self.0.iter().find_map(|order| order.reversed(keys, by[0], end));
            let Runs { rows, starts } = reversed.unwrap_or_else(|| sort(&by, end));
            Order {
                keys: keys.to_vec(),
                rows: rows.into(),
                run_starts: Some(starts),
                moved: Vec::new(),
            }
        };
        let selected = pick(&order.rows, wanted);
        self.0.drain(..(self.0.len() + 1).saturating_sub(KEPT_ORDERS));
        self.0.push(order);
        selected
    }

    pub(super) fn note_moved(&mut self, field: FieldId, rows: impl Iterator<Item = RowId> + Clone) {
        self.0
            .iter_mut()
            .filter(|order| order.goes_by(field))
            .for_each(|order| order.moved.extend(rows.clone()));
        self.0.retain(|order| order.is_worth_mending(order.end()));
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

    /// The first row that it lacks.
    fn end(&self) -> usize {
        self.rows.len() + 1
    }

    fn is_worth_mending(&self, end: usize) -> bool {
        end >= self.end() && self.moved.len() + end - self.end() <= end / ROWS_PER_MOVE + 8
    }

    fn is_current(&self, end: usize) -> bool {
        self.moved.is_empty() && self.end() == end
    }

    /// Puts the rows that have moved in place, and those before `end` that are new.
    fn mended(mut self, keys: &[Key], end: usize) -> Self {
        if self.is_current(end) {
            return self;
        }
        let mut moved = FixedBitSet::with_capacity(end);
        moved.insert_range(self.end()..);
        let rows = Arc::make_mut(&mut self.rows);
        if !self.moved.is_empty() {
            moved.extend(self.moved.drain(..).map(RowId::index));
            rows.retain(|row| !moved.contains(row.index()));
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
        let mut unshifted = rows.len();
        rows.resize(end - 1, RowId(0));
        for (before, row) in moved.into_iter().enumerate().rev() {
            let place = rows[..unshifted].partition_point(|other| compare(other, &row).is_lt());
            rows.copy_within(place..unshifted, place + before + 1);
            (rows[place + before], unshifted) = (row, place);
        }
        Self { run_starts: None, ..self }
    }

    /// The order by `keys`, if this is its opposite. Equal values keep theirs, and misfits and blanks stay last.
    fn reversed(&self, keys: &[SortKey], key: Key, end: usize) -> Option<Runs> {
        let is_opposite =
            matches!((&self.keys[..], keys), ([own], [other]) if own.field == other.field);
        let old_starts =
            self.run_starts.as_ref().filter(|_| is_opposite && self.is_current(end))?;
        let fitting = self.rows.partition_point(|&row| key.0.value(row).is_present());
        let (mut rows, mut starts) = (Vec::with_capacity(self.rows.len()), old_starts.clone());
        starts.remove_range(..fitting);
        let mut run_end = fitting;
        for run_start in old_starts.ones().rev().skip_while(|&start| start >= fitting) {
            starts.insert(rows.len());
            rows.extend_from_slice(&self.rows[run_start..run_end]);
            run_end = run_start;
        }
        rows.extend_from_slice(&self.rows[fitting..]);
        Some(Runs { rows, starts })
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
    fn sort(self, rows: &[RowId]) -> Runs {
        let (ranks, mut places) = (self.ranks(rows), vec![0_u32; self.0.ranks().len() + 1]);
        ranks.iter().for_each(|&rank| places[rank as usize + 1] += 1);
        (1..places.len()).for_each(|rank| places[rank] += places[rank - 1]);
        let mut starts = FixedBitSet::with_capacity(rows.len() + 1);
        starts.extend(places.iter().map(|&place| place as usize));
        let mut sorted = vec![RowId(0); rows.len()];
        for (&row, rank) in rows.iter().zip(ranks) {
            sorted[places[rank as usize] as usize] = row;
            places[rank as usize] += 1;
        }
        Runs { rows: sorted, starts }
    }
}

/// Sorts the rows before `end`. Each pass is stable, so the most important key goes last.
fn sort(keys: &[Key], end: usize) -> Runs {
    let unsorted = Runs { rows: (1..end as u32).map(RowId).collect(), starts: FixedBitSet::new() };
    keys.iter().rev().fold(unsorted, |runs, key| key.sort(&runs.rows))
}

fn pick(rows: &Arc<Vec<RowId>>, wanted: &FixedBitSet) -> Arc<Vec<RowId>> {
    let count = wanted.count_ones(..);
    if count == rows.len() {
        return rows.clone();
    }
    // Without a branch, which would be guessed wrongly half of the time.
    let (mut picked, mut place) = (vec![RowId(0); count + 1], 0);
    for &row in rows.iter() {
        picked[place] = row;
        place += usize::from(wanted.contains(row.index()));
    }
    picked.truncate(count);
    picked.into()
}
