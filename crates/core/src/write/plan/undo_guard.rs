//! Keeps an undo or redo from taking back what other devices have done since the original write.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;
use rusqlite::Connection;

use crate::action::Origin;
use crate::error::Result;
use crate::history::{self, CellChange, Change, Chunk};
use crate::id::{FieldId, RowId, TableId};
use crate::schema::{Catalogue, SavedView, Table};

pub(super) struct UndoGuard<'a> {
    /// The definitions as they are now.
    catalogue: &'a Catalogue,
    /// Only for the tables that sync has changed.
    synced: HashMap<TableId, SyncedChanges>,
}

/// What sync has changed in one table.
#[derive(Default)]
struct SyncedChanges {
    /// By field, the rows in which values were entered.
    entered: HashMap<FieldId, FixedBitSet>,
    /// By field, the rows whose cells only followed their field's definition.
    converted: HashMap<FieldId, FixedBitSet>,
    /// The rows that were added, deleted or restored.
    records: FixedBitSet,
    has_new_records: bool,
    is_redefined: bool,
}

impl<'a> UndoGuard<'a> {
    /// Reads what sync has changed after `revision`, in the tables that the step's `chunks` are about.
    pub(super) fn new(
        connection: &Connection,
        catalogue: &'a Catalogue,
        revision: i64,
        chunks: &[Chunk],
    ) -> Result<Self> {
        let tables: HashSet<TableId> = chunks.iter().map(|chunk| chunk.table).collect();
        let mut synced = HashMap::<TableId, SyncedChanges>::new();
        for later in history::chunks_since(connection, revision)? {
            if later.origin == Origin::Sync && tables.contains(&later.table) {
                synced.entry(later.table).or_default().add(&later.load(connection)?);
            }
        }
        Ok(Self { catalogue, synced })
    }

    pub(super) fn has_synced_changes(&self, table: TableId) -> bool {
        self.synced.contains_key(&table)
    }

    /// The rows in which sync may have changed a field's cell.
    pub(super) fn synced_rows(&self, table: TableId, field: FieldId) -> Vec<RowId> {
        match self.synced.get(&table) {
            Some(synced) => RowId::all_in(&synced.rows_in(field)).collect(),
            None => Vec::new(),
        }
    }

    /// One of the step's changes, adapted to the database as it is now. None if it would revert a
    /// change that sync has brought.
    pub(super) fn adapt(&self, change: Change) -> Option<Change> {
        let nothing = SyncedChanges::default();
        let synced = self.synced.get(&change.table()).unwrap_or(&nothing);
        let table_now: Option<&Table> =
            self.catalogue.table(change.table()).ok().map(AsRef::as_ref);

        match change {
            Change::Table { table, before, after } => {
                let after = synced.new_definition(before.as_ref(), table_now, after)?;
                if let Some(after) = &after {
                    self.catalogue.check_table_name(&after.name, Some(table)).ok()?;
                }
                Some(Change::Table { table, before: table_now.cloned(), after })
            }
            Change::View { ref before, ref after, .. } => {
                self.can_change_view(before.as_deref(), after.as_deref()).then_some(change)
            }
            Change::Records { ref rows, .. } => {
                let is_table_gone = synced.is_redefined && table_now.is_none();
                let is_touched = rows.iter().any(|row| synced.has_touched_record(row));
                if is_table_gone || is_touched { None } else { Some(change) }
            }
            Change::Cells { table, field, mut cells, is_conversion } => {
                let has_field = table_now.is_some_and(|table| table.field(field).is_ok());
                if synced.is_redefined && !has_field {
                    return None;
                }
                let is_touched = |cell: &CellChange| synced.has_touched_cell(field, cell.row);
                if is_conversion {
                    // The touched cells are converted afresh, from what they hold now.
                    cells.retain(|cell| !is_touched(cell));
                } else if cells.iter().any(is_touched) {
                    return None;
                }
                Some(Change::Cells { table, field, cells, is_conversion })
            }
        }
    }

    /// Whether the view is still as it was `before`, and the name that it is to have is free.
    fn can_change_view(&self, before: Option<&SavedView>, after: Option<&SavedView>) -> bool {
        let Some(view) = before.or(after) else {
            return false;
        };
        let is_unchanged = self.catalogue.view(view.id).ok() == before;
        let has_free_name = after.is_none_or(|after| {
            self.catalogue.check_view_name(&after.name, after.table, Some(after.id)).is_ok()
        });
        is_unchanged && has_free_name
    }
}

impl SyncedChanges {
    fn add(&mut self, change: &Change) {
        match change {
            Change::Table { .. } => self.is_redefined = true,
            Change::View { .. } => {}
            Change::Records { rows, exist, .. } => {
                rows.add_to(&mut self.records);
                self.has_new_records |= exist;
            }
            Change::Cells { field, cells, is_conversion, .. } => {
                let by_field = if *is_conversion { &mut self.converted } else { &mut self.entered };
                let rows = by_field.entry(*field).or_default();
                rows.extend(cells.iter().map(|cell| cell.row.index()));
            }
        }
    }

    /// The rows in which a field's cell may no longer be what this device last knew.
    fn rows_in(&self, field: FieldId) -> FixedBitSet {
        let mut rows = self.records.clone();
        for by_field in [&self.entered, &self.converted] {
            if let Some(changed) = by_field.get(&field) {
                rows.union_with(changed);
            }
        }
        rows
    }

    /// Whether `row` is among the [`rows_in`](Self::rows_in) the field.
    fn has_touched_cell(&self, field: FieldId, row: RowId) -> bool {
        let is_in = |by_field: &HashMap<FieldId, FixedBitSet>| {
            by_field.get(&field).is_some_and(|rows| rows.contains(row.index()))
        };
        self.records.contains(row.index()) || is_in(&self.entered) || is_in(&self.converted)
    }

    /// Whether the record was added, deleted or restored, or a value was entered in it.
    fn has_touched_record(&self, row: RowId) -> bool {
        self.records.contains(row.index())
            || self.entered.values().any(|rows| rows.contains(row.index()))
    }

    /// The definition that a step is to give a table. The step expects to find `before` and to leave
    /// `after`, but sync or a source may have changed the table since, to what it is `now`.
    ///
    /// Gives `None` if the step cannot be taken, and `Some(None)` if the table is to be deleted.
    fn new_definition(
        &self,
        before: Option<&Table>,
        now: Option<&Table>,
        after: Option<Table>,
    ) -> Option<Option<Table>> {
        let after = match (before, now, after) {
            (_, _, after) if before == now => after,
            (Some(before), Some(now), Some(after)) => {
                let (merged, overruled) = Table::merged(Some(before), now, &after, &HashSet::new());
                if !overruled.is_empty() {
                    return None;
                }
                Some(merged)
            }
            (Some(_), Some(_), None) if !self.is_redefined => None,
            _ => return None,
        };

        // A field cannot go if another device may have put values into it.
        for field in now.iter().flat_map(|now| now.field_ids()) {
            let is_kept = after.as_ref().is_some_and(|after| after.field(field).is_ok());
            if !is_kept && (self.has_new_records || self.entered.contains_key(&field)) {
                return None;
            }
        }
        Some(after)
    }
}
