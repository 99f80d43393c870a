//! Where an undo or redo has changed something, so that the user can be told and taken there.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use crate::history::Change;
use crate::id::{FieldId, RowId, TableId};
use crate::schema::{Catalogue, Field, Table};

/// What a step has changed in one table. It has names as well as ids, since the step may have deleted
/// what they name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Affected {
    pub table: TableId,
    pub table_name: String,
    /// The fields whose definitions or cells have changed. There are none for whole records or tables.
    pub fields: BTreeMap<FieldId, String>,
    /// The records that have changed, come or gone, by rising row.
    pub rows: Vec<RowId>,
    /// The name of a saved view.
    pub view: Option<String>,
}

/// Gathers an [`Affected`] from a step's changes as they go by.
pub(super) struct AffectedBuilder {
    table: Table,
    fields: BTreeMap<FieldId, String>,
    rows: FixedBitSet,
    view: Option<String>,
    has_whole_records: bool,
    is_whole_table: bool,
}

impl AffectedBuilder {
    /// A step may change several tables, as when a field is deleted that links show. The one to describe
    /// is the table that gains or loses fields in `definitions`, or else that of the step's first change.
    pub(super) fn new(definitions: &[Change], first: &Change, before: &Catalogue) -> Option<Self> {
        let main =
            definitions.iter().find(|change| adds_or_deletes_fields(change)).unwrap_or(first);
        let table: &Table = match main {
            Change::Table { before, after, .. } => after.as_ref().or(before.as_ref())?,
            other => before.table(other.table()).ok()?,
        };
        Some(Self {
            table: table.clone(),
            fields: BTreeMap::new(),
            rows: FixedBitSet::new(),
            view: None,
            has_whole_records: false,
            is_whole_table: false,
        })
    }

    pub(super) fn add(&mut self, change: &Change) {
        if change.table() != self.table.id {
            return;
        }
        match change {
            Change::Table { before: Some(before), after: Some(after), .. } => {
                for field in changed_fields(before, after) {
                    self.fields.insert(field.id, field.name.clone());
                }
            }
            Change::Table { .. } => self.is_whole_table = true,
            Change::View { before, after, .. } => {
                let view = after.as_ref().or(before.as_ref());
                self.view = view.map(|view| view.name.clone());
            }
            Change::Records { rows, .. } => {
                self.has_whole_records = true;
                rows.add_to(&mut self.rows);
            }
            Change::Cells { is_conversion: true, .. } => {}
            Change::Cells { field, cells, .. } => {
                if let Ok(field) = self.table.field(*field) {
                    self.fields.insert(field.id, field.name.clone());
                }
                self.rows.extend(cells.iter().map(|cell| cell.row.index()));
            }
        }
    }

    pub(super) fn finish(self) -> Affected {
        let mut affected = Affected {
            table: self.table.id,
            table_name: self.table.name,
            fields: BTreeMap::new(),
            rows: Vec::new(),
            view: None,
        };
        if self.is_whole_table {
            return affected;
        }
        affected.rows = RowId::all_in(&self.rows).collect();
        affected.view = self.view;
        if !self.has_whole_records {
            affected.fields = self.fields;
        }
        affected
    }
}

fn adds_or_deletes_fields(change: &Change) -> bool {
    match change {
        Change::Table { before: Some(before), after: Some(after), .. } => {
            before.fields.len() != after.fields.len()
        }
        _ => false,
    }
}

/// The fields that have come or gone, or else those that differ.
fn changed_fields<'a>(before: &'a Table, after: &'a Table) -> Vec<&'a Field> {
    let gone = before.fields.iter().filter(|field| after.field(field.id).is_err());
    let new = after.fields.iter().filter(|field| before.field(field.id).is_err());
    let come_or_gone: Vec<_> = gone.chain(new).collect();
    if !come_or_gone.is_empty() {
        return come_or_gone;
    }
    after.fields.iter().filter(|field| !before.fields.contains(field)).collect()
}
