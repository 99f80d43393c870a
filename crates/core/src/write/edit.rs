use std::collections::BTreeMap;
use std::sync::Arc;

use sea_orm::{ConnectionTrait, DatabaseTransaction};

use super::{Change, Written, records};
use crate::schema::is_same_name;
use crate::storage::{catalogue, layout};
use crate::{Error, Field, FieldId, Result, RowId, Table, TableId, View};

/// New text for a cell, as a person typed it. Empty text blanks the cell.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CellEdit {
    pub row: RowId,
    pub field: FieldId,
    pub text: String,
}

/// What somebody wants done: one transaction, and one entry in the history.
pub(crate) enum Edit {
    SetCells {
        table: TableId,
        cells: Vec<CellEdit>,
    },
    AddRecord {
        table: TableId,
    },
    DeleteRecords {
        table: TableId,
        rows: Vec<RowId>,
    },
    /// Lists a staged import as a new table.
    Publish(Table),
    Merge(Merge),
    /// Not data, so not in the history.
    SaveLastView {
        table: TableId,
        view: View,
    },
}

/// A staged import that goes into an existing table.
pub(crate) struct Merge {
    pub(crate) table: TableId,
    pub(crate) new_fields: Vec<Field>,
    pub(crate) staged: TableId,
    /// Each staged column and its field.
    pub(crate) columns: Vec<(FieldId, FieldId)>,
    /// Already in their fields' formats.
    pub(crate) updates: Vec<CellEdit>,
}

/// Carries out an edit, and collects the changes that it makes.
pub(super) struct Editor<'a> {
    pub(super) transaction: &'a DatabaseTransaction,
    pub(super) tables: &'a [Arc<Table>],
    pub(super) changes: Vec<Change>,
}

impl<'a> Editor<'a> {
    pub(super) async fn run(&mut self, edit: Edit) -> Result<Written> {
        match edit {
            Edit::SetCells { table, mut cells } => {
                let table = self.table(table)?;
                for cell in &mut cells {
                    cell.text = table.field(cell.field)?.format.accept(&cell.text).into_owned();
                }
                self.set_cells(table.id, cells).await?;
            }
            Edit::AddRecord { table } => {
                let row = records::insert_blank(self.transaction, self.table(table)?.id).await?;
                self.changes.push(Change::Records {
                    table,
                    rows: [row].into_iter().collect(),
                    live: true,
                });
                return Ok(Written { added: vec![row] });
            }
            Edit::DeleteRecords { table, rows } => {
                let rows =
                    records::live_rows(self.transaction, self.table(table)?.id, &rows).await?;
                if !rows.is_empty() {
                    self.apply(Change::Records { table, rows, live: false }).await?;
                }
            }
            Edit::Publish(table) => {
                if self.tables.iter().any(|other| is_same_name(&other.name, &table.name)) {
                    return Err(Error::TableExists(table.name));
                }
                self.apply(Change::Table { before: None, after: table }).await?;
            }
            Edit::Merge(merge) => self.merge(merge).await?,
            Edit::SaveLastView { table, view } => {
                catalogue::save_last_view(self.transaction, table, &view).await?
            }
        }
        Ok(Written::default())
    }

    async fn set_cells(&mut self, table: TableId, cells: Vec<CellEdit>) -> Result<()> {
        let mut columns = BTreeMap::<FieldId, BTreeMap<RowId, Option<String>>>::new();
        for CellEdit { row, field, text } in cells {
            columns
                .entry(field)
                .or_default()
                .insert(row, Some(text).filter(|text| !text.is_empty()));
        }
        for (field, mut wanted) in columns {
            let rows: Vec<_> = wanted.keys().copied().collect();
            let current = records::read_cells(self.transaction, table, field, &rows).await?;
            if current.len() < rows.len() {
                return Err(Error::Deleted("record"));
            }
            let cells = current
                .into_iter()
                .map(|(row, before)| (row, before, wanted.remove(&row).flatten()));
            let cells: Vec<_> = cells.filter(|(_, before, after)| before != after).collect();
            if !cells.is_empty() {
                self.apply(Change::Cells { table, field, cells }).await?;
            }
        }
        Ok(())
    }

    async fn merge(
        &mut self,
        Merge { table, new_fields, staged, columns, updates }: Merge,
    ) -> Result<()> {
        if !new_fields.is_empty() {
            for field in &new_fields {
                self.transaction.execute_unprepared(&layout::add_column(table, field.id)).await?;
            }
            let before = self.table(table)?.clone();
            let after =
                Table { fields: [before.fields.clone(), new_fields].concat(), ..before.clone() };
            self.apply(Change::Table { before: Some(before), after }).await?;
        }
        self.set_cells(table, updates).await?;
        let rows = records::copy(self.transaction, staged, self.table(table)?.id, &columns).await?;
        if !rows.is_empty() {
            self.changes.push(Change::Records { table, rows, live: true });
        }
        Ok(())
    }

    async fn apply(&mut self, change: Change) -> Result<()> {
        change.apply(self.transaction).await?;
        self.changes.push(change);
        Ok(())
    }

    fn table(&self, id: TableId) -> Result<&'a Table> {
        self.tables
            .iter()
            .find(|table| table.id == id)
            .map(Arc::as_ref)
            .ok_or(Error::Deleted("table"))
    }
}
