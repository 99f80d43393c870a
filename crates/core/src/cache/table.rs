//! The cache of one table, and how it replays the history to stay up to date.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Instant;

use fixedbitset::FixedBitSet;

use super::column::Column;
use super::kept_orders::KeptOrders;
use super::load::load_missing_rows;
use crate::error::{Error, ItemKind, Result};
use crate::history::{self, Change, ChangeSummary, latest_revision};
use crate::id::{FieldId, RowId, TableId};
use crate::monitor::Monitor;
use crate::schema::{Field, SortKey, Table};
use crate::storage::{Snapshot, existing_rows};

/// The cached data of one table, as of one revision of the history.
#[derive(Default)]
pub(crate) struct TableCache {
    /// None until the first load.
    revision: Option<i64>,
    /// A bit for each row, which is set unless the record is deleted.
    pub(crate) existing: FixedBitSet,
    pub(crate) columns: HashMap<FieldId, Column>,
    /// For each unique field, the rows that have a duplicate value. Computed on demand.
    pub(crate) repeated_rows: HashMap<FieldId, Arc<[RowId]>>,
    orders: KeptOrders,
}

impl TableCache {
    /// Updates the cache to the snapshot's revision, and loads the columns of `fields`. If this is
    /// cancelled, the rows that have been read stay cached, and the next query resumes from there.
    pub(crate) fn load(
        &mut self,
        snapshot: &mut Snapshot,
        table: &Table,
        fields: &[FieldId],
        monitor: &Monitor,
    ) -> Result<()> {
        let revision = latest_revision(snapshot)?;
        if self.revision != Some(revision) {
            // Take the cache out of `self`, so that a failure leaves it empty and not half updated.
            let mut cache = std::mem::take(self);
            cache.catch_up(snapshot, table.id)?;
            cache.revision = Some(revision);
            *self = cache;
        }

        for &field in fields {
            self.ensure_column(table.field(field)?);
        }

        let row_count = self.existing.len();
        let mut incomplete_columns = Vec::new();
        for (&field, column) in &mut self.columns {
            if column.loaded_rows() < row_count && fields.contains(&field) {
                incomplete_columns.push((field, column));
            }
        }
        load_missing_rows(snapshot, table.id, incomplete_columns, row_count, monitor)
    }

    /// The rows of the records that are not deleted.
    pub(crate) fn existing_rows(&self) -> impl Iterator<Item = RowId> {
        RowId::all_in(&self.existing)
    }

    pub(crate) fn column(&self, field: FieldId) -> Result<&Column> {
        self.columns.get(&field).ok_or(Error::deleted(ItemKind::Field))
    }

    pub(crate) fn column_mut(&mut self, field: FieldId) -> Result<&mut Column> {
        self.columns.get_mut(&field).ok_or(Error::deleted(ItemKind::Field))
    }

    pub(crate) fn update_ranks(&mut self, field: FieldId, monitor: &Monitor) -> Result<()> {
        self.column_mut(field)?.update_ranks(monitor)
    }

    /// Returns the rows in `wanted`, sorted by `keys`. Without keys, they are in row order.
    pub(crate) fn sort(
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
        for key in keys {
            self.update_ranks(key.field, monitor)?;
        }
        Ok(self.orders.sort(wanted, keys, &self.columns))
    }

    /// Switches a column to the format of `field`, to preview a definition that is not saved. If
    /// the cache has no column for the field, adds a column of blanks.
    pub(crate) fn redefine_column(&mut self, field: &Field) -> &mut Column {
        let column = self.columns.entry(field.id).or_insert_with(|| Column::new(field.format));
        column.set_format(field.format);
        column.finish_loading(self.existing.len());
        column
    }

    pub(super) fn bytes(&self) -> usize {
        let column_bytes: usize = self.columns.values().map(Column::bytes).sum();
        column_bytes + self.orders.bytes() + self.existing.len() / 8
    }

    /// When the least recently used column was last used.
    pub(super) fn oldest_use(&self) -> Option<Instant> {
        self.columns.values().map(|column| column.last_used).min()
    }

    pub(super) fn forget_oldest_column(&mut self) {
        let oldest = self.columns.iter().min_by_key(|(_, column)| column.last_used);
        if let Some((&field, _)) = oldest {
            self.forget_column(field);
        }
    }

    fn forget_column(&mut self, field: FieldId) {
        self.columns.remove(&field);
        self.repeated_rows.remove(&field);
        self.orders.forget(field);
    }

    /// Ensures that the cache has a column for the current definition of `field`, and marks it as
    /// used. A new column is empty until its rows are loaded.
    fn ensure_column(&mut self, field: &Field) {
        if self.columns.get(&field.id).is_some_and(|column| !column.is_valid_for(field)) {
            self.forget_column(field.id);
        }
        let column = self.columns.entry(field.id).or_insert_with(|| Column::new(field.format));
        column.last_used = Instant::now();
    }

    /// Replays the history since the cache's revision. Resets the cache instead if it has no
    /// columns, or if the history does not go back that far.
    fn catch_up(&mut self, snapshot: &Snapshot, table: TableId) -> Result<()> {
        if let Some(known_revision) = self.revision
            && !self.columns.is_empty()
            && let Some(summary) = history::summary_since(snapshot, known_revision)?
        {
            self.forget_relabelled_links(&summary);
            self.replay_cells(snapshot, table, known_revision)?;
            if summary.affects_whole_table(table) {
                self.existing = existing_rows(snapshot, table)?;
                self.repeated_rows.clear();
            }
        } else {
            *self = Self { existing: existing_rows(snapshot, table)?, ..Self::default() };
        }
        Ok(())
    }

    /// Drops each link column whose labels may have changed. The labels are the keys of the linked
    /// records.
    fn forget_relabelled_links(&mut self, summary: &ChangeSummary) {
        let mut outdated = Vec::new();
        for (&field, column) in &self.columns {
            if column.link().is_some_and(|link| summary.affects_labels(link)) {
                outdated.push(field);
            }
        }
        for field in outdated {
            self.forget_column(field);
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
                column.overwrite(cells.iter().map(|cell| (cell.row, cell.new_text())));
                self.orders.note_edits(field, cells.iter().map(|cell| cell.row));
                changed_fields.insert(field);
            }
        }
        for field in changed_fields {
            self.column_mut(field)?.dictionary.finish_encoding();
            self.repeated_rows.remove(&field);
        }
        Ok(())
    }
}
