use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Instant;

use fixedbitset::FixedBitSet;

use super::column::Column;
use super::load::complete;
use super::order::Orders;
use crate::error::{Error, ItemKind, Result};
use crate::history::{self, Change, ChangeSummary, latest_revision};
use crate::id::{FieldId, RowId, TableId};
use crate::monitor::Monitor;
use crate::schema::{Field, SortKey, Table};
use crate::storage::{Snapshot, existing_rows};

/// What is known of one table, as of one revision of the history.
#[derive(Default)]
pub(crate) struct TableCache {
    revision: Option<i64>,
    /// A bit for each row.
    pub(crate) live: FixedBitSet,
    pub(crate) columns: HashMap<FieldId, Column>,
    /// For a unique field, the rows that share a value.
    pub(crate) repeats: HashMap<FieldId, Arc<[RowId]>>,
    orders: Orders,
}

impl TableCache {
    pub(crate) fn existing_rows(&self) -> impl Iterator<Item = RowId> {
        RowId::all_in(&self.live)
    }

    pub(crate) fn column(&self, field: FieldId) -> Result<&Column> {
        self.columns.get(&field).ok_or(Error::deleted(ItemKind::Field))
    }

    pub(crate) fn column_mut(&mut self, field: FieldId) -> Result<&mut Column> {
        self.columns.get_mut(&field).ok_or(Error::deleted(ItemKind::Field))
    }

    /// A column whose ranks are up to date.
    pub(crate) fn ranked(&mut self, field: FieldId, monitor: &Monitor) -> Result<&Column> {
        let column = self.column_mut(field)?;
        column.update_ranks(monitor)?;
        Ok(column)
    }

    /// The rows of `wanted` in the order of `keys`.
    pub(crate) fn sorted(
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
    pub(crate) fn adopt(&mut self, field: &Field) -> &mut Column {
        let column = self.columns.entry(field.id).or_insert_with(|| Column::new(field.format));
        column.set_format(field.format);
        column.finish_loading(self.live.len());
        column
    }

    /// Brings the cache up to the snapshot, and makes sure that it has `fields`. What has been read
    /// when that is cancelled stays, for the next query to go on from.
    pub(crate) fn load(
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

    /// The cache as of `revision`. It replays the history if it can, and otherwise starts empty.
    fn caught_up(mut self, snapshot: &Snapshot, table: TableId, revision: i64) -> Result<Self> {
        if let Some(known) = self.revision
            && !self.columns.is_empty()
            && let Some(summary) = history::summary_since(snapshot, known)?
        {
            self.forget_relabelled_links(&summary);
            self.replay_cells(snapshot, table, known)?;
            if summary.affects_whole_table(table) {
                self.live = existing_rows(snapshot, table)?;
                self.repeats.clear();
            }
        } else {
            self = Self { live: existing_rows(snapshot, table)?, ..Self::default() };
        }
        self.revision = Some(revision);
        Ok(self)
    }

    /// A link's column holds the keys of the linked records, so it is outdated when those change.
    fn forget_relabelled_links(&mut self, summary: &ChangeSummary) {
        let mut outdated = Vec::new();
        for (&field, column) in &self.columns {
            if column.link().is_some_and(|link| summary.affects_labels(link)) {
                outdated.push(field);
            }
        }
        for field in outdated {
            self.forget(field);
        }
    }

    /// Applies the changes after `revision` to the columns that are cached.
    fn replay_cells(&mut self, snapshot: &Snapshot, table: TableId, revision: i64) -> Result<()> {
        let mut changed_fields = HashSet::new();
        for chunk in history::chunks_since(snapshot, revision)? {
            if chunk.table == table
                && let Some(field) = chunk.field
                && let Some(column) = self.columns.get_mut(&field)
                && let Change::Cells { cells, .. } = chunk.load(snapshot)?
            {
                column.change(cells.iter().map(|cell| (cell.row, cell.new_text())));
                self.orders.note_moved(field, cells.iter().map(|cell| cell.row));
                changed_fields.insert(field);
            }
        }
        for field in changed_fields {
            self.column_mut(field)?.dictionary.seal();
            self.repeats.remove(&field);
        }
        Ok(())
    }
}
