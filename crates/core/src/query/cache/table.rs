use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use fixedbitset::FixedBitSet;

use super::load::complete;
use crate::query::column::Column;
use crate::query::order::Orders;
use crate::storage::{Snapshot, live_rows};
use crate::write::{Change, changes_since, latest_revision};
use crate::{Error, Field, FieldId, Monitor, Result, RowId, SortKey, Table, TableId};

/// What is known of one table, as of one revision of the history.
#[derive(Default)]
pub(in crate::query) struct TableCache {
    revision: Option<i64>,
    /// A bit for each row.
    pub(in crate::query) live: FixedBitSet,
    pub(in crate::query) columns: HashMap<FieldId, Column>,
    /// For a unique field, the rows that share a value.
    pub(in crate::query) repeats: HashMap<FieldId, Arc<[RowId]>>,
    orders: Orders,
}

impl TableCache {
    pub(in crate::query) fn live_rows(&self) -> impl Iterator<Item = RowId> {
        RowId::all_in(&self.live)
    }

    pub(in crate::query) fn column(&self, field: FieldId) -> Result<&Column> {
        self.columns.get(&field).ok_or(Error::Deleted("field"))
    }

    pub(in crate::query) fn column_mut(&mut self, field: FieldId) -> Result<&mut Column> {
        self.columns.get_mut(&field).ok_or(Error::Deleted("field"))
    }

    /// A column whose ranks are up to date.
    pub(in crate::query) fn ranked(
        &mut self,
        field: FieldId,
        monitor: &Monitor,
    ) -> Result<&Column> {
        let column = self.column_mut(field)?;
        column.update_ranks(monitor)?;
        Ok(column)
    }

    /// The rows of `wanted` in the order of `keys`.
    pub(in crate::query) fn sorted(
        &mut self,
        wanted: &FixedBitSet,
        keys: &[SortKey],
        monitor: &Monitor,
    ) -> Result<Arc<Vec<RowId>>> {
        if keys.is_empty() {
            let mut rows = Vec::with_capacity(wanted.count_ones(..));
            rows.extend(RowId::all_in(wanted));
            return Ok(rows.into());
        }
        keys.iter().try_for_each(|key| self.ranked(key.field, monitor).map(drop))?;
        Ok(self.orders.select(wanted, keys, &self.columns))
    }

    /// The column for `field`, read by its format. One that is not there yet is blank.
    pub(in crate::query) fn adopt(&mut self, field: &Field) -> &mut Column {
        let column = self.columns.entry(field.id).or_insert_with(|| Column::new(field.format));
        column.set_format(field.format);
        column.finish_loading(self.live.len());
        column
    }

    /// Brings the cache up to the snapshot, and makes sure that it has `fields`. What has been read
    /// when that is cancelled stays, for the next query to go on from.
    pub(in crate::query) fn load(
        &mut self,
        snapshot: &mut Snapshot,
        table: &Table,
        fields: &[FieldId],
        monitor: &Monitor,
    ) -> Result<()> {
        let revision = latest_revision(snapshot)?;
        if self.revision != Some(revision) {
            // Taken out, so that a failure half-way leaves an empty cache and not a wrong one.
            *self = std::mem::take(self).caught_up(snapshot, table.id, revision)?;
        }
        for &field in fields {
            let field = table.field(field)?;
            if self.columns.get(&field.id).is_some_and(|column| !column.serves(field)) {
                self.forget(field.id);
            }
            self.columns.entry(field.id).or_insert_with(|| Column::new(field.format)).last_used =
                Instant::now();
        }
        let rows = self.live.len();
        let lacking = self
            .columns
            .iter_mut()
            .filter(|(field, column)| column.end() < rows && fields.contains(field));
        let lacking = lacking.map(|(&field, column)| (field, column)).collect();
        complete(snapshot, table.id, lacking, rows, monitor)
    }

    pub(super) fn bytes(&self) -> usize {
        self.columns.values().map(Column::bytes).sum::<usize>()
            + self.orders.bytes()
            + self.live.len() / 8
    }

    pub(super) fn least_used(&self) -> Option<(Instant, FieldId)> {
        self.columns.iter().map(|(&field, column)| (column.last_used, field)).min()
    }

    pub(super) fn forget(&mut self, field: FieldId) {
        self.columns.remove(&field);
        self.repeats.remove(&field);
        self.orders.forget(field);
    }

    fn caught_up(mut self, snapshot: &Snapshot, table: TableId, revision: i64) -> Result<Self> {
        let since = self.revision.filter(|_| !self.columns.is_empty());
        let Some(changes) =
            since.map(|since| changes_since(snapshot, since)).transpose()?.flatten()
        else {
            return Ok(Self {
                revision: Some(revision),
                live: live_rows(snapshot, table)?,
                ..Self::default()
            });
        };
        let is_relabelled = |column: &Column| {
            column.link().is_some_and(|link| changes.iter().any(|change| change.relabels(link)))
        };
        let relabelled = self
            .columns
            .iter()
            .filter(|(_, column)| is_relabelled(column))
            .map(|(&field, _)| field);
        relabelled.collect::<Vec<_>>().into_iter().for_each(|field| self.forget(field));

        let mut has_other_rows = false;
        for change in changes.into_iter().filter(|change| change.table() == table) {
            match change {
                Change::Records { .. } | Change::Table { .. } => has_other_rows = true,
                Change::Cells { field, cells, .. } => {
                    if let Some(column) = self.columns.get_mut(&field) {
                        column.change(
                            cells.iter().map(|(row, _, after)| {
                                (*row, after.as_deref().unwrap_or_default())
                            }),
                        );
                        self.orders.note_moved(field, cells.iter().map(|cell| cell.0));
                        self.repeats.remove(&field);
                    }
                }
                Change::View { .. } => {}
            }
        }
        if has_other_rows {
            self.live = live_rows(snapshot, table)?;
            self.repeats.clear();
        }
        Ok(Self { revision: Some(revision), ..self })
    }
}
