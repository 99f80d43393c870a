//! Works out what an edit has to change, or why it is refused. Nothing is written yet, but the
//! write lock is held, so all that is read here still holds when the plan is carried out.

mod fields;
mod import;
mod records;
mod services;
mod tables;

use std::collections::HashSet;

use sea_orm::Statement;

pub(crate) use self::import::{ClaimedKeys, Merge};
use super::{CellChange, Change, Edit, Written};
use crate::images::NewImage;
use crate::storage::live_rows;
use crate::write::Rows;
use crate::write::records::Copying;
use crate::{FieldId, Monitor, Reader, RecordId, Result, RowId, Table, TableId};

pub(super) enum Operation {
    Change(Change),
    /// Adds blank records at the rows after the table's last.
    Insert {
        table: TableId,
        records: Vec<(RowId, RecordId)>,
    },
    Copy(Copying),
    StoreImage(NewImage),
    /// Adds whole records.
    Load {
        table: TableId,
        rows: Rows,
        statement: Statement,
    },
    /// Brings back the columns of deleted fields, where those have been retired.
    ProvideColumns {
        table: TableId,
        fields: HashSet<FieldId>,
    },
    Execute(Statement),
}

impl Operation {
    /// How many rows it writes in strides.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Change(change) => change.size(),
            Self::Copy(copying) => copying.rows.len(),
            _ => 0,
        }
    }
}

pub(crate) struct Plan {
    reader: Reader,
    monitor: Monitor,
    pub(super) operations: Vec<Operation>,
    pub(super) written: Written,
    pub(super) is_news: bool,
    /// A record that this write brings back.
    restored: Option<RowId>,
}

impl Plan {
    pub(super) fn new(reader: Reader, monitor: Monitor) -> Self {
        Self {
            reader,
            monitor,
            operations: Vec::new(),
            written: Written::default(),
            is_news: false,
            restored: None,
        }
    }

    /// Plans an edit, and gives its name for people.
    pub(crate) fn edit(&mut self, edit: Edit) -> Result<&'static str> {
        let reader = self.reader.clone();
        let find = |table| reader.catalogue().table(table);
        match edit {
            Edit::SetCells { table, cells } => self.set_cells(find(table)?, cells),
            Edit::SaveRecord { table, cells } => {
                let cells = cells.into_iter().map(|(cell, seen)| (cell, vec![seen]));
                self.set_expected_cells(find(table)?, cells.collect())
            }
            Edit::EditCell { table, cell, expected } => {
                self.set_expected_cells(find(table)?, vec![(cell, expected)])
            }
            Edit::AddBlankRecord { table } => self.add_blank_record(find(table)?),
            Edit::AddRecord { table, cells } => self.add_record(find(table)?, cells),
            Edit::Paste { table, cells, records } => self.paste(find(table)?, cells, records),
            Edit::DuplicateRecords { table, rows } => self.duplicate_records(find(table)?, &rows),
            Edit::DeleteRecords { table, rows } => self.delete_records(find(table)?, rows),
            Edit::CreateTable { name } => self.create_table(&name),
            Edit::RenameTable { table, name } => self.rename_table(find(table)?, &name),
            Edit::DuplicateTable { table } => self.duplicate_table(find(table)?),
            Edit::DeleteTable { table } => Ok(self.delete_table(find(table)?)),
            Edit::DefineField { table, field, renamed_choices } => {
                self.define_field(find(table)?, field, &renamed_choices)
            }
            Edit::MoveField { table, field, to } => self.move_field(find(table)?, field, to),
            Edit::DeleteField { table, field } => self.delete_field(find(table)?, field),
            Edit::SaveView(view) => self.save_view(view),
            Edit::DeleteView(view) => self.delete_view(view),
            Edit::AddTemplate(template) => self.add_template(template),
            Edit::SetSource { table, source } => self.set_source(find(table)?, source),
        }
    }

    fn all_rows(&self, table: TableId) -> Result<Rows> {
        Ok(Rows::from_bits(&live_rows(&*self.reader.snapshot()?, table)?))
    }

    pub(crate) fn change(&mut self, change: Change) {
        self.operations.push(Operation::Change(change));
    }

    pub(crate) fn define(&mut self, before: Option<&Table>, after: Table) {
        if before.is_none() {
            self.written.table.get_or_insert(after.id);
        }
        if before != Some(&after) {
            self.change(Change::Table {
                table: after.id,
                before: before.cloned(),
                after: Some(after),
            });
        }
    }

    /// Rewrites cells for the sake of their field's definition.
    pub(crate) fn convert(&mut self, table: TableId, field: FieldId, cells: Vec<CellChange>) {
        if !cells.is_empty() {
            self.change(Change::Cells { table, field, cells, is_conversion: true });
        }
    }

    pub(crate) fn set_live(&mut self, table: TableId, rows: Rows, live: bool) {
        if !rows.is_empty() {
            self.change(Change::Records { table, rows, live });
        }
    }
}
