//! Turns the merged records of one table into data changes, ledger updates and conflicts.

use std::collections::{BTreeMap, HashSet};

use super::record::OnServer;
use super::table::{CellIndex, OverruledValue, TableMerge};
use crate::error::Result;
use crate::history::{CellChange, Change, Rows};
use crate::id::{ConflictId, FieldId, RowId};
use crate::schema::{Field, Table};
use crate::sync::conflict::{Conflict, LosingChange};
use crate::sync::ledger::{self, CellUpdate};
use crate::write::Plan;

impl TableMerge<'_> {
    /// Returns the table's new definition if the table or some of its fields have to be restored,
    /// because they were deleted here and edited on another device.
    pub(super) fn rescued_definition(&self) -> Option<Table> {
        let Some(own) = self.own else {
            return self.is_deleted_table_rescued().then(|| self.shared.clone());
        };

        // The rescued fields are merged in as if the server had just added them.
        let exists_here = |field: &Field| own.field(field.id).is_ok();
        let without_rescued = self.shared.only(exists_here);
        let with_rescued =
            self.shared.only(|field| exists_here(field) || self.has_conflicting_edits(field.id));
        if with_rescued == without_rescued {
            return None;
        }
        let (merged, _overruled) =
            Table::merged(Some(&without_rescued), own, &with_rescued, &HashSet::new());
        Some(merged)
    }

    /// Writes the records and the ledger, and returns the conflicts.
    pub(super) fn finish(self, plan: &mut Plan) -> Result<Vec<Conflict>> {
        let table = self.shared.id;
        let conflicts = self.conflicts();
        self.update_shared_rows(plan)?;
        self.update_shared_cells(plan)?;

        let mut restored = Vec::new();
        let mut deleted = Vec::new();
        for record in &self.records {
            let was_deleted = record.before.as_ref().is_some_and(|before| before.was_deleted);
            if was_deleted && !record.is_deleted {
                restored.push(record.row);
            } else if !was_deleted && record.is_deleted {
                deleted.push(record.row);
            }
        }

        self.write_cells(plan)?;
        plan.set_existence(table, sorted_rows(restored), true);
        plan.set_existence(table, sorted_rows(deleted), false);
        Ok(conflicts)
    }

    /// Whether the table is deleted here, but another device has edited or added records meanwhile.
    fn is_deleted_table_rescued(&self) -> bool {
        if self.own.is_some() {
            return false;
        }
        let has_records_added_by_hand = self.has_new_records && self.shared.source.is_none();
        has_records_added_by_hand
            || self.shared.field_ids().any(|field| self.has_conflicting_edits(field))
    }

    fn has_conflicting_edits(&self, field: FieldId) -> bool {
        let column = self.columns.iter().find(|column| column.field == field);
        column.is_some_and(|column| !column.conflicting_records.is_empty())
    }

    /// Inserts the new records, and overwrites the cells of the others.
    fn write_cells(self, plan: &mut Plan) -> Result<()> {
        let table = self.shared.id;
        let fields: Vec<FieldId> = self.columns.iter().map(|column| column.field).collect();
        let mut new_records = Vec::new();
        // Keyed by field and `is_conversion`, since the history stores conversions separately.
        let mut changes = BTreeMap::<(FieldId, bool), Vec<CellChange>>::new();

        for record in self.records {
            let Some(before) = record.before else {
                new_records.push((record.row, record.id, record.cells));
                continue;
            };
            for (column, overwritten) in before.overwritten_cells {
                let change = CellChange {
                    row: record.row,
                    before: unless_blank(overwritten.old_text),
                    after: unless_blank(record.cells[column].clone()),
                };
                changes
                    .entry((fields[column], overwritten.is_conversion))
                    .or_default()
                    .push(change);
            }
        }

        plan.load(table, &fields, &new_records)?;
        for ((field, is_conversion), cells) in changes {
            plan.change(Change::Cells { table, field, cells, is_conversion });
        }
        Ok(())
    }

    fn update_shared_rows(&self, plan: &mut Plan) -> Result<()> {
        let mut rows = self.shared_rows.clone();
        rows.known.grow(self.next_row as usize);
        rows.existing.grow(self.next_row as usize);
        for record in &self.records {
            rows.known.set(record.row.index(), record.on_server != OnServer::Absent);
            rows.existing.set(record.row.index(), record.on_server == OnServer::Existing);
        }
        if rows == self.shared_rows {
            return Ok(());
        }

        rows.save(plan, self.shared.id)?;
        let newly_known = rows.known.difference(&self.shared_rows.known);
        let newly_known: Rows = newly_known.map(|row| RowId(row as u32)).collect();
        ledger::note_retired_cells(plan, self.shared.id, &newly_known)
    }

    fn update_shared_cells(&self, plan: &mut Plan) -> Result<()> {
        let no_cells = BTreeMap::new();
        let mut updates = Vec::new();
        for record in &self.records {
            let old_cells = match &record.before {
                Some(before) => &before.shared_cells,
                None => &no_cells,
            };
            for column in old_cells.keys().chain(record.shared_cells.keys()) {
                let new_cell = record.shared_cells.get(column);
                if old_cells.get(column) != new_cell {
                    let field = self.columns[*column].field;
                    updates.push(CellUpdate { field, row: record.row, shared: new_cell.cloned() });
                }
            }
        }
        ledger::update_cells(plan, self.shared.id, &updates)
    }

    fn conflicts(&self) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for (&at, value) in &self.overruled {
            let is_still_pending = self.records[at.record].shared_cells.contains_key(&at.column);
            if is_still_pending {
                conflicts.push(self.value_conflict(at, value));
            }
        }
        for (&record, &column) in &self.rescued_records {
            if !self.records[record].is_deleted {
                let at = CellIndex { record, column };
                conflicts.push(self.conflict_at(at, LosingChange::DeleteRecord));
            }
        }
        for (column_index, column) in self.columns.iter().enumerate() {
            let Some(losing) = &column.schema_conflict else { continue };
            for &record in &column.conflicting_records {
                let at = CellIndex { record, column: column_index };
                conflicts.push(self.conflict_at(at, losing.clone()));
            }
        }

        // New records alone can rescue a table. No edit has caused a conflict then, so add one for
        // the table as a whole.
        let lists_table_deletion =
            conflicts.iter().any(|conflict| conflict.losing == LosingChange::DeleteTable);
        if self.is_deleted_table_rescued() && !lists_table_deletion {
            conflicts.push(Conflict::new(self.shared.id, None, None, LosingChange::DeleteTable));
        }
        conflicts
    }

    fn value_conflict(&self, at: CellIndex, value: &OverruledValue) -> Conflict {
        let record = &self.records[at.record];
        let column = &self.columns[at.column];
        // Derive the id from the write, so that every device that overrules it gets the same id.
        let write_key = format!("{} {} {}", value.entry, record.id, column.field);
        Conflict {
            id: ConflictId::derived(self.shared.id, &write_key),
            choices: column.choices_in(&value.cell),
            ..self.conflict_at(at, LosingChange::Cell(value.cell.clone()))
        }
    }

    fn conflict_at(&self, at: CellIndex, losing: LosingChange) -> Conflict {
        let record = &self.records[at.record];
        let column = &self.columns[at.column];
        Conflict {
            link: column.shared.as_ref().and_then(Field::link),
            ..Conflict::new(self.shared.id, Some(record.id), Some(column.field), losing)
        }
    }
}

fn sorted_rows(mut rows: Vec<RowId>) -> Rows {
    rows.sort_unstable();
    rows.into_iter().collect()
}

fn unless_blank(cell: String) -> Option<String> {
    if cell.is_empty() { None } else { Some(cell) }
}
