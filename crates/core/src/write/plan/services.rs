//! What sync and live tables plan with. Their data is not typed by a person, so no rule refuses it.

use std::collections::HashSet;

use sea_orm::{DbBackend, Statement, Value};

use super::{Operation, Plan};
use crate::error::Result;
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::images::NewImage;
use crate::reader::Reader;
use crate::schema::{Table, is_same_name};
use crate::write::{CellEdit, Change, records};

impl Plan {
    /// It sees the file as it was before this write.
    pub(crate) fn reader(&self) -> Reader {
        self.reader.clone()
    }

    /// A write with a name goes into the history and is announced, even if it changes no data.
    pub(crate) fn name(&mut self, action: &str) {
        (self.written.action, self.is_news) = (action.to_owned(), true);
    }

    /// For bookkeeping, which the history does not hold.
    pub(crate) fn execute(&mut self, sql: &str, values: impl IntoIterator<Item = Value>) {
        self.operations.push(Operation::Execute(Statement::from_sql_and_values(
            DbBackend::Sqlite,
            sql,
            values,
        )));
    }

    pub(crate) fn provide_columns(&mut self, table: TableId, fields: HashSet<FieldId>) {
        self.operations.push(Operation::ProvideColumns { table, fields });
    }

    pub(crate) fn store_image(&mut self, image: NewImage) {
        self.operations.push(Operation::StoreImage(image));
    }

    pub(crate) fn store_cells(&mut self, table: &Table, cells: Vec<CellEdit>) -> Result<()> {
        self.cell_changes(table, cells).map(|changes| self.write_cells(table.id, changes))
    }

    /// Adds whole records at the rows after the table's last, each with a cell for each of `fields`.
    pub(crate) fn load(
        &mut self,
        table: TableId,
        fields: &[FieldId],
        records: &[(RowId, RecordId, Vec<String>)],
    ) -> Result<()> {
        if !records.is_empty() {
            let rows = records.iter().map(|record| record.0).collect();
            self.operations.push(Operation::Load {
                table,
                rows,
                statement: records::loading(table, fields, records)?,
            });
        }
        Ok(())
    }

    /// Makes these all the tables that there are.
    pub(crate) fn replace_tables(&mut self, tables: Vec<Table>) {
        let reader = self.reader();
        let mut staying = Vec::new();
        for old in &reader.catalogue().tables {
            // Its name is an SQL view's, and has to be free before another table takes it.
            let is_in_the_way =
                tables.iter().any(|new| new.id != old.id && is_same_name(&new.name, &old.name));
            if is_in_the_way || tables.iter().all(|new| new.id != old.id) {
                self.change(Change::Table {
                    table: old.id,
                    before: Some(Table::clone(old)),
                    after: None,
                });
            } else {
                staying.push(&**old);
            }
        }
        for new in tables {
            self.define(staying.iter().copied().find(|old| old.id == new.id), new);
        }
    }
}
