//! The primitive operations that plans are built from. Import, sync and live tables call them
//! directly. They check no rules, because rules refuse only what a user has typed.

use std::collections::HashSet;

use sea_orm::Value;

use super::cells::{CellWriter, Input};
use super::{Plan, ROWS_PER_BATCH, RowEdit};
use crate::action::{Action, Origin};
use crate::error::Result;
use crate::history::{CellChange, Change, Rows};
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::read::Reader;
use crate::schema::{Table, View, is_same_name};
use crate::storage::{NewImage, existing_rows, statement};
use crate::write::apply::Operation;
use crate::write::{CellEdit, RecordCopy, record_sql};

impl Plan {
    /// Returns a reader that sees the file as it was before this write.
    pub(crate) fn reader(&self) -> Reader {
        self.reader.clone()
    }

    /// Sets this write's action. The write is recorded in the history only if it changes data.
    pub(crate) fn set_action(&mut self, action: Action) {
        self.written.kind = action;
    }

    /// Sets this write's action, and forces a history entry and a notice even if no data changes.
    pub(crate) fn announce(&mut self, action: Action) {
        self.set_action(action);
        self.forces_history_entry = true;
    }

    /// Applies a change. Unless this write comes from sync, the change is marked for sync to send.
    pub(crate) fn change(&mut self, change: Change) {
        if self.origin == Origin::Sync {
            self.send(Operation::SyncedChange(change));
        } else {
            self.send(Operation::LocalChange(change));
        }
    }

    /// Creates a table if `before` is `None`, and otherwise changes its definition to `after`.
    pub(crate) fn define(&mut self, before: Option<&Table>, after: Table) {
        if before.is_none() {
            self.written.table.get_or_insert(after.id);
        }
        if before != Some(&after) {
            let table = after.id;
            self.change(Change::Table { table, before: before.cloned(), after: Some(after) });
        }
    }

    /// Replaces all table definitions with `tables`. Tables that are not in the list are deleted.
    pub(crate) fn replace_tables(&mut self, tables: Vec<Table>) {
        let reader = self.reader();
        let mut kept_tables: Vec<&Table> = Vec::new();
        for old in &reader.catalogue().tables {
            let is_gone = tables.iter().all(|new| new.id != old.id);
            // A table's name is also the name of its SQL view, so it must be free before another
            // table uses it. If the old table is still in `tables`, the loop below defines it
            // again.
            let has_name_clash =
                tables.iter().any(|new| new.id != old.id && is_same_name(&new.name, &old.name));
            if is_gone || has_name_clash {
                self.delete_table(old);
            } else {
                kept_tables.push(old);
            }
        }
        for new in tables {
            let before = kept_tables.iter().copied().find(|old| old.id == new.id);
            self.define(before, new);
        }
    }

    /// Restores the records if `exist` is true, and deletes them otherwise.
    pub(crate) fn set_existence(&mut self, table: TableId, rows: Rows, exist: bool) {
        if !rows.is_empty() {
            self.change(Change::Records { table, rows, exist });
        }
    }

    /// Appends complete records after the table's last row. Each record has one cell per field in
    /// `fields`.
    pub(crate) fn load(
        &mut self,
        table: TableId,
        fields: &[FieldId],
        records: &[(RowId, RecordId, Vec<String>)],
    ) -> Result<()> {
        for records in records.chunks(ROWS_PER_BATCH) {
            let rows = records.iter().map(|&(row, ..)| row).collect();
            let statement = record_sql::insert_filled(table, fields, records)?;
            self.send(Operation::Insert { table, rows, statement });
        }
        Ok(())
    }

    /// Copies all records of the source table, except deleted records.
    pub(crate) fn copy_all_records(&mut self, copy: &RecordCopy) -> Result<()> {
        let rows = existing_rows(&*self.reader.snapshot()?, copy.source)?;
        self.copy_records(copy, &Rows::from_bits(&rows))
    }

    /// Writes one cell, whose text is ready to be stored.
    pub(crate) fn store_cell(&mut self, table: &Table, cell: CellEdit) -> Result<()> {
        let edit = RowEdit { row: cell.row, texts: vec![(cell.field, cell.text)] };
        self.store_rows(table, &[cell.field], 1, [Ok(edit)].into_iter())
    }

    /// Writes cells in `fields` exactly as given. `edits` must be in ascending row order, and
    /// `count` is their number, for the progress bar. `table` may include fields that this write
    /// has just added.
    pub(crate) fn store_rows(
        &mut self,
        table: &Table,
        fields: &[FieldId],
        count: usize,
        edits: impl Iterator<Item = Result<RowEdit>>,
    ) -> Result<()> {
        let reader = self.reader();
        let snapshot = reader.snapshot()?;
        let mut writer = CellWriter::new(self, &reader, &snapshot, table, fields, Input::Stored)?;
        writer.expect_rows(count);
        writer.update_records(edits)?;
        writer.finish()
    }

    pub(crate) fn store_image(&mut self, image: NewImage) {
        self.send(Operation::StoreImage(image));
    }

    /// Ensures that `fields` have columns, restoring the retired columns of deleted fields.
    pub(crate) fn ensure_columns(&mut self, table: TableId, fields: HashSet<FieldId>) {
        self.send(Operation::ProvideColumns { table, fields });
    }

    /// Saves the view state of a table or a saved view.
    pub(crate) fn save_view_state(&mut self, key: String, view: View) {
        self.send(Operation::SaveViewState { key, view: Box::new(view) });
    }

    /// Runs bookkeeping SQL, which is not recorded in the history.
    pub(crate) fn execute(&mut self, sql: &str, values: impl IntoIterator<Item = Value>) {
        self.send(Operation::Execute(statement(sql, values)));
    }

    /// Writes cells as edits, as opposed to a conversion.
    pub(super) fn edit_cells(&mut self, table: TableId, field: FieldId, cells: Vec<CellChange>) {
        if !cells.is_empty() {
            self.change(Change::Cells { table, field, cells, is_conversion: false });
        }
    }

    /// Adds blank records. Their rows must directly follow the table's last row.
    pub(super) fn insert_blank(
        &mut self,
        table: TableId,
        records: &[(RowId, RecordId)],
    ) -> Result<()> {
        if !records.is_empty() {
            let rows = records.iter().map(|&(row, _)| row).collect();
            let statement = record_sql::insert_blank(table, records)?;
            self.send(Operation::Insert { table, rows, statement });
        }
        Ok(())
    }

    pub(super) fn copy_records(&mut self, copy: &RecordCopy, rows: &Rows) -> Result<()> {
        let total = rows.len();
        for (index, rows) in rows.batches(ROWS_PER_BATCH).enumerate() {
            self.report_progress(index * ROWS_PER_BATCH, total)?;
            self.send(Operation::Copy { copy: copy.clone(), rows });
        }
        Ok(())
    }
}
