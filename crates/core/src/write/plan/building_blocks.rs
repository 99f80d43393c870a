//! The steps that plans are made of. Import, sync and live tables use them directly: their data is not
//! typed by a person, so no rule refuses it.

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
    /// Reads the file as it was before this write.
    pub(crate) fn reader(&self) -> Reader {
        self.reader.clone()
    }

    /// Says what this write is. It goes into the history only if it changes data.
    pub(crate) fn set_action(&mut self, action: Action) {
        self.written.kind = action;
    }

    /// Says what this write is, and has it go into the history and be announced even if it changes no data.
    pub(crate) fn announce(&mut self, action: Action) {
        self.set_action(action);
        self.is_announced = true;
    }

    pub(crate) fn change(&mut self, change: Change) {
        if self.origin == Origin::Sync {
            self.send(Operation::SyncedChange(change));
        } else {
            self.send(Operation::LocalChange(change));
        }
    }

    /// Makes a table, or changes the definition that it had `before`.
    pub(crate) fn define(&mut self, before: Option<&Table>, after: Table) {
        if before.is_none() {
            self.written.table.get_or_insert(after.id);
        }
        if before != Some(&after) {
            let table = after.id;
            self.change(Change::Table { table, before: before.cloned(), after: Some(after) });
        }
    }

    /// Makes `tables` all the tables that there are.
    pub(crate) fn replace_tables(&mut self, tables: Vec<Table>) {
        let reader = self.reader();
        let mut staying: Vec<&Table> = Vec::new();
        for old in &reader.catalogue().tables {
            let is_gone = tables.iter().all(|new| new.id != old.id);
            // A table's name is also an SQL view's, and has to be free before another table takes it.
            let is_in_the_way =
                tables.iter().any(|new| new.id != old.id && is_same_name(&new.name, &old.name));
            if is_gone || is_in_the_way {
                self.delete_table(old);
            } else {
                staying.push(old);
            }
        }
        for new in tables {
            let before = staying.iter().copied().find(|old| old.id == new.id);
            self.define(before, new);
        }
    }

    /// Deletes records, or restores them if they are to `exist`.
    pub(crate) fn set_existence(&mut self, table: TableId, rows: Rows, exist: bool) {
        if !rows.is_empty() {
            self.change(Change::Records { table, rows, exist });
        }
    }

    /// Adds whole records at the rows after the table's last. Each has a cell for each of `fields`.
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

    /// Copies all records of the source that are not deleted.
    pub(crate) fn copy_all_records(&mut self, copy: &RecordCopy) -> Result<()> {
        let rows = existing_rows(&*self.reader.snapshot()?, copy.source)?;
        self.copy_records(copy, &Rows::from_bits(&rows))
    }

    /// Writes one cell, whose text is ready to be stored.
    pub(crate) fn store_cell(&mut self, table: &Table, cell: CellEdit) -> Result<()> {
        let edit = RowEdit { row: cell.row, texts: vec![(cell.field, cell.text)] };
        self.store_rows(table, &[cell.field], 1, [Ok(edit)].into_iter())
    }

    /// Writes `count` rows of cells in `fields`, which are ready to be stored and come by rising row.
    /// `table` may have fields that this write has only just added.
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

    /// Brings back the columns of deleted fields, where those have been retired.
    pub(crate) fn provide_columns(&mut self, table: TableId, fields: HashSet<FieldId>) {
        self.send(Operation::ProvideColumns { table, fields });
    }

    /// Notes how a table or a saved view was last looked at.
    pub(crate) fn save_view_state(&mut self, key: String, view: View) {
        self.send(Operation::SaveViewState { key, view: Box::new(view) });
    }

    /// Runs SQL for bookkeeping, which the history does not hold.
    pub(crate) fn execute(&mut self, sql: &str, values: impl IntoIterator<Item = Value>) {
        self.send(Operation::Execute(statement(sql, values)));
    }

    /// Writes values that somebody has entered, as opposed to a conversion.
    pub(super) fn enter_cells(&mut self, table: TableId, field: FieldId, cells: Vec<CellChange>) {
        if !cells.is_empty() {
            self.change(Change::Cells { table, field, cells, is_conversion: false });
        }
    }

    /// Adds blank records, whose rows have to follow the table's last.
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
