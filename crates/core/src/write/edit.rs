use std::collections::BTreeMap;
use std::sync::Arc;

use sea_orm::{ConnectionTrait, DatabaseTransaction};

use super::{Change, Step, Written, records};
use crate::schema::is_same_name;
use crate::storage::{catalogue, layout};
use crate::{Error, Field, FieldId, FieldType, Result, RowId, Table, TableId, View};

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
    /// Changes only the catalogue, since cells are stored as written.
    Retype {
        table: TableId,
        field: FieldId,
        kind: FieldType,
    },
    Step(Step),
    /// Lists a staged import as a new table.
    Publish(Table),
    Merge(Merge),
    /// Not data, so not in the history.
    SaveLastView {
        table: TableId,
        view: View,
    },
}

impl Edit {
    /// Its name for people. A step takes that of the action which it reverses or repeats.
    fn action(&self) -> &'static str {
        match self {
            Self::SetCells { cells, .. } if cells.len() == 1 => "Edit a cell",
            Self::SetCells { .. } => "Edit cells",
            Self::AddRecord { .. } => "Add a record",
            Self::DeleteRecords { .. } => "Delete records",
            Self::Retype { .. } => "Change a field's type",
            Self::Publish(_) | Self::Merge(_) => "Import",
            Self::Step(_) | Self::SaveLastView { .. } => "",
        }
    }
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
        let mut written = Written { action: edit.action().to_owned(), added: Vec::new() };
        match edit {
            Edit::Step(step) => {
                let changes;
                (written.action, changes) = step.take(self.transaction).await?;
                for change in changes {
                    self.apply(change).await?;
                }
            }
            Edit::Retype { table, field, kind } => {
                let before = self.table(table)?;
                if before.field(field)?.format.kind != kind {
                    let mut after = before.clone();
                    after
                        .fields
                        .iter_mut()
                        .filter(|other| other.id == field)
                        .for_each(|field| field.format.kind = kind);
                    self.apply(Change::redefinition(Some(before), after)).await?;
                }
            }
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
                written.added.push(row);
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
                self.apply(Change::redefinition(None, table)).await?;
            }
            Edit::Merge(merge) => self.merge(merge).await?,
            Edit::SaveLastView { table, view } => {
                catalogue::save_last_view(self.transaction, table, &view).await?
            }
        }
        Ok(written)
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
            let before = self.table(table)?;
            let after =
                Table { fields: [before.fields.clone(), new_fields].concat(), ..before.clone() };
            self.apply(Change::redefinition(Some(before), after)).await?;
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
