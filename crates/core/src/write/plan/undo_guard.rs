//! Keeps an undo or redo from reverting what other devices have changed since the original write.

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
    /// Has an entry only for the tables that sync has changed.
    synced: HashMap<TableId, SyncedChanges>,
}

/// What sync has changed in one table.
#[derive(Default)]
struct SyncedChanges {
    /// For each field, the rows whose cells were edited.
    edited: HashMap<FieldId, FixedBitSet>,
    /// For each field, the rows whose cells were rewritten by a conversion.
    converted: HashMap<FieldId, FixedBitSet>,
    /// The rows that were added, deleted or restored.
    records: FixedBitSet,
    /// Whether any record was added or restored.
    has_new_records: bool,
    /// Whether the table's definition was changed.
    is_redefined: bool,
}

impl<'a> UndoGuard<'a> {
    /// Reads what sync has changed after `revision`, in the tables that the step's `chunks` touch.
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

    /// Adapts one of the step's changes to the current state of the database. Returns `None` if it
    /// would revert a synced change.
    pub(super) fn adapt(&self, change: Change) -> Option<Change> {
        let no_changes = SyncedChanges::default();
        let synced = self.synced.get(&change.table()).unwrap_or(&no_changes);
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
                    // `convert_synced_cells` converts the touched cells later, from their current
                    // text.
                    cells.retain(|cell| !is_touched(cell));
                } else if cells.iter().any(is_touched) {
                    return None;
                }
                Some(Change::Cells { table, field, cells, is_conversion })
            }
        }
    }

    /// Whether the view still equals `before`, and the name in `after` is free.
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
                let by_field = if *is_conversion { &mut self.converted } else { &mut self.edited };
                let rows = by_field.entry(*field).or_default();
                rows.extend(cells.iter().map(|cell| cell.row.index()));
            }
        }
    }

    /// Returns the rows in which sync may have changed the field's cell.
    fn rows_in(&self, field: FieldId) -> FixedBitSet {
        let mut rows = self.records.clone();
        for by_field in [&self.edited, &self.converted] {
            if let Some(changed) = by_field.get(&field) {
                rows.union_with(changed);
            }
        }
        rows
    }

    /// Whether [`rows_in`](Self::rows_in) would contain `row`, without building the set.
    fn has_touched_cell(&self, field: FieldId, row: RowId) -> bool {
        let is_in = |by_field: &HashMap<FieldId, FixedBitSet>| {
            by_field.get(&field).is_some_and(|rows| rows.contains(row.index()))
        };
        self.records.contains(row.index()) || is_in(&self.edited) || is_in(&self.converted)
    }

    /// Whether the record was added, deleted or restored, or one of its cells was edited.
    fn has_touched_record(&self, row: RowId) -> bool {
        self.records.contains(row.index())
            || self.edited.values().any(|rows| rows.contains(row.index()))
    }

    /// Returns the table definition that a step should write. The step changes `before` to `after`,
    /// but sync or a source may have changed the table since. `now` is the current definition.
    ///
    /// Returns `None` if the step must be skipped, and `Some(None)` if the table should be deleted.
    fn new_definition(
        &self,
        before: Option<&Table>,
        now: Option<&Table>,
        after: Option<Table>,
    ) -> Option<Option<Table>> {
        let after = match (before, now, after) {
            (_, _, after) if before == now => after,
            // The table has changed since. Merge both changes, unless they conflict.
            (Some(before), Some(now), Some(after)) => {
                let (merged, overruled) = Table::merged(Some(before), now, &after, &HashSet::new());
                if !overruled.is_empty() {
                    return None;
                }
                Some(merged)
            }
            // The step deletes a changed table. That is allowed if sync did not change it.
            (Some(_), Some(_), None) if !self.is_redefined => None,
            _ => return None,
        };

        // A field cannot be deleted if another device may have put values into it.
        for field in now.iter().flat_map(|now| now.field_ids()) {
            let is_kept = after.as_ref().is_some_and(|after| after.field(field).is_ok());
            if !is_kept && (self.has_new_records || self.edited.contains_key(&field)) {
                return None;
            }
        }
        Some(after)
    }
}
