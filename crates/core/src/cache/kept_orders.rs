//! A cache of a table's most recently used sort orders. Each order lists all rows.
//!
//! With a cached order, most queries need no sort. A query with a different filter picks its rows
//! from the order in one pass. An edit moves only the edited rows. The opposite direction is built
//! by copying the runs of equal values in reverse.

use std::collections::HashMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::column::Column;
use super::sort::{SortColumn, SortedRows, compare_rows, sort_all_rows};
use crate::id::{FieldId, RowId};
use crate::schema::SortKey;

const MAX_KEPT_ORDERS: usize = 4;
/// An order may have one misplaced row per this many rows. With more, sorting again is faster than
/// repairing the order.
const ROWS_PER_REPAIR: usize = 64;
/// Misplaced rows that are allowed in addition, so that the orders of small tables are repaired
/// too.
const EXTRA_REPAIRS: usize = 8;

#[derive(Default)]
pub(super) struct KeptOrders {
    /// The most recently used order is last.
    orders: Vec<Order>,
}

struct Order {
    keys: Vec<SortKey>,
    /// All rows of the table when the order was last updated. This includes deleted records, so
    /// that a deletion does not change the order.
    rows: Arc<Vec<RowId>>,
    /// See [`SortedRows::run_starts`]. None once the order has been repaired.
    run_starts: Option<FixedBitSet>,
    /// The rows that may be misplaced, because a cell in one of the sort fields has changed.
    edited_rows: Vec<RowId>,
}

impl KeptOrders {
    /// Returns the rows in `wanted`, sorted by `keys`.
    ///
    /// `wanted` must have a bit for each row of the table, `keys` must not be empty, and the ranks
    /// of the sort columns must be up to date.
    pub(super) fn sort(
        &mut self,
        wanted: &FixedBitSet,
        keys: &[SortKey],
        columns: &HashMap<FieldId, Column>,
    ) -> Arc<Vec<RowId>> {
        let sort_columns: Vec<_> = keys
            .iter()
            .map(|key| SortColumn { column: &columns[&key.field], direction: key.direction })
            .collect();
        let row_end = wanted.len();
        self.orders.retain(|order| order.is_worth_repairing(row_end));

        let order = match self.orders.iter().position(|order| order.keys == keys) {
            Some(index) => {
                let mut order = self.orders.remove(index);
                order.repair(&sort_columns, row_end);
                order
            }
            None => self.new_order(keys, &sort_columns, row_end),
        };
        let rows = pick_rows(&order.rows, wanted);

        if self.orders.len() == MAX_KEPT_ORDERS {
            self.orders.remove(0);
        }
        self.orders.push(order);
        rows
    }

    /// Records that the cells of `field` have changed in `rows`. Drops the orders that are no
    /// longer worth repairing.
    pub(super) fn note_edits(&mut self, field: FieldId, rows: impl Iterator<Item = RowId> + Clone) {
        for order in &mut self.orders {
            if order.sorts_by(field) {
                order.edited_rows.extend(rows.clone());
            }
        }
        self.orders.retain(|order| order.is_worth_repairing(order.row_end()));
    }

    /// Drops the orders that sort by `field`.
    pub(super) fn forget(&mut self, field: FieldId) {
        self.orders.retain(|order| !order.sorts_by(field));
    }

    pub(super) fn bytes(&self) -> usize {
        self.orders.iter().map(|order| size_of_val(&order.rows[..])).sum()
    }

    /// Reverses the opposite order if that is cached and up to date. Otherwise sorts all rows.
    fn new_order(&self, keys: &[SortKey], sort_columns: &[SortColumn], row_end: usize) -> Order {
        let reversed = self
            .orders
            .iter()
            .filter(|order| order.is_opposite_of(keys) && order.is_up_to_date(row_end))
            .find_map(|order| order.reversed(sort_columns[0].column));
        let sorted = reversed.unwrap_or_else(|| sort_all_rows(sort_columns, row_end));
        Order {
            keys: keys.to_vec(),
            rows: sorted.rows.into(),
            run_starts: Some(sorted.run_starts),
            edited_rows: Vec::new(),
        }
    }
}

impl Order {
    fn sorts_by(&self, field: FieldId) -> bool {
        self.keys.iter().any(|key| key.field == field)
    }

    /// Whether `keys` sort by the same single field as this order, in the other direction. The
    /// caller ensures that `keys` differ from `self.keys`, so comparing the fields is enough.
    fn is_opposite_of(&self, keys: &[SortKey]) -> bool {
        match (&self.keys[..], keys) {
            ([own], [other]) => own.field == other.field,
            _ => false,
        }
    }

    /// One past the highest row number in the order. Row numbers start at 1.
    fn row_end(&self) -> usize {
        self.rows.len() + 1
    }

    /// Whether the order is valid for a table whose rows end before `row_end`.
    fn is_up_to_date(&self, row_end: usize) -> bool {
        self.edited_rows.is_empty() && self.row_end() == row_end
    }

    fn is_worth_repairing(&self, row_end: usize) -> bool {
        let Some(new_rows) = row_end.checked_sub(self.row_end()) else { return false };
        self.edited_rows.len() + new_rows <= row_end / ROWS_PER_REPAIR + EXTRA_REPAIRS
    }

    /// Moves the edited rows to their sorted positions, and inserts the new rows below `row_end`.
    fn repair(&mut self, keys: &[SortColumn], row_end: usize) {
        if self.is_up_to_date(row_end) {
            return;
        }
        let mut misplaced = FixedBitSet::with_capacity(row_end);
        misplaced.insert_range(self.row_end()..);

        let rows = Arc::make_mut(&mut self.rows);
        if !self.edited_rows.is_empty() {
            misplaced.extend(self.edited_rows.drain(..).map(RowId::index));
            rows.retain(|row| !misplaced.contains(row.index()));
        }
        insert_in_order(rows, RowId::all_in(&misplaced).collect(), keys);
        self.run_starts = None;
    }

    /// The order by the same column in the other direction. None if the runs are not known.
    ///
    /// Only the runs change places. Within a run the rows keep their order, and misfits and blanks
    /// stay last. For example, the values `a1 a2 b1 c1 c2 blank` become `c1 c2 b1 a1 a2 blank`.
    fn reversed(&self, column: &Column) -> Option<SortedRows> {
        let old_starts = self.run_starts.as_ref()?;
        let fitting_end = self.rows.partition_point(|&row| column.value(row).is_present());

        let mut rows = Vec::with_capacity(self.rows.len());
        let mut run_starts = old_starts.clone();
        run_starts.remove_range(..fitting_end);

        let mut run_end = fitting_end;
        for run_start in old_starts.ones().rev().skip_while(|&start| start >= fitting_end) {
            run_starts.insert(rows.len());
            rows.extend_from_slice(&self.rows[run_start..run_end]);
            run_end = run_start;
        }
        rows.extend_from_slice(&self.rows[fitting_end..]);
        Some(SortedRows { rows, run_starts })
    }
}

/// Merges `new_rows` into `rows`, which are sorted by `keys`.
fn insert_in_order(rows: &mut Vec<RowId>, mut new_rows: Vec<RowId>, keys: &[SortColumn]) {
    new_rows.sort_unstable_by(|&a, &b| compare_rows(keys, a, b));

    // Working from the back shifts each old row only once, straight to its final position.
    let mut unshifted_end = rows.len();
    rows.resize(rows.len() + new_rows.len(), RowId(0));
    for (new_rows_before, new_row) in new_rows.into_iter().enumerate().rev() {
        let old_rows_before =
            rows[..unshifted_end].partition_point(|&old| compare_rows(keys, old, new_row).is_lt());
        let position = old_rows_before + new_rows_before;
        rows.copy_within(old_rows_before..unshifted_end, position + 1);
        rows[position] = new_row;
        unshifted_end = old_rows_before;
    }
}

/// Filters `rows` down to the rows in `wanted`, keeping their order.
fn pick_rows(rows: &Arc<Vec<RowId>>, wanted: &FixedBitSet) -> Arc<Vec<RowId>> {
    let wanted_count = wanted.count_ones(..);
    if wanted_count == rows.len() {
        return rows.clone();
    }

    // Every row is written, but `position` advances only after a wanted row. An `if` would be
    // mispredicted half of the time. Rows after the last wanted row go into the spare slot.
    let mut picked = vec![RowId(0); wanted_count + 1];
    let mut position = 0;
    for &row in rows.iter() {
        picked[position] = row;
        position += usize::from(wanted.contains(row.index()));
    }
    picked.truncate(wanted_count);
    picked.into()
}
