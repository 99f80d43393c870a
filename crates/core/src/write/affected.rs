//! Describes what an undo or redo changed, so that the UI can report it and navigate there.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use crate::history::Change;
use crate::id::{FieldId, RowId, TableId};
use crate::schema::{Catalogue, Field, Table};

/// What an undo or redo changed in one table. It includes names as well as ids, since the step may
/// have deleted the table or field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Affected {
    pub table: TableId,
    pub table_name: String,
    /// The fields whose definitions or cells changed. Empty if whole records or the whole table
    /// were added or deleted.
    pub fields: BTreeMap<FieldId, String>,
    /// The records that were changed, added or deleted, in row order.
    pub rows: Vec<RowId>,
    /// The name of the saved view that changed, if any.
    pub view: Option<String>,
}

/// Builds an [`Affected`] from a step's changes, one change at a time.
pub(super) struct AffectedBuilder {
    table: Table,
    fields: BTreeMap<FieldId, String>,
    rows: FixedBitSet,
    view: Option<String>,
    /// Whether records were added, deleted or restored.
    has_whole_records: bool,
    /// Whether the table itself was created or deleted.
    is_whole_table: bool,
}

impl AffectedBuilder {
    /// Picks the table to describe: the table that gains or loses fields in `definitions`, or else
    /// the table of the step's `first` change.
    ///
    /// A step can change several tables. For example, deleting a link's key field also changes the
    /// table that has the link.
    pub(super) fn new(
        definitions: &[Change],
        first: &Change,
        catalogue: &Catalogue,
    ) -> Option<Self> {
        let main_change =
            definitions.iter().find(|change| adds_or_deletes_fields(change)).unwrap_or(first);
        let table: &Table = match main_change {
            Change::Table { before, after, .. } => after.as_ref().or(before.as_ref())?,
            other => catalogue.table(other.table()).ok()?,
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
            // A conversion is a side effect of a definition change, which is reported instead.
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

/// Returns the added and deleted fields. If there are none, returns the modified fields.
fn changed_fields<'a>(before: &'a Table, after: &'a Table) -> Vec<&'a Field> {
    let deleted = before.fields.iter().filter(|field| after.field(field.id).is_err());
    let added = after.fields.iter().filter(|field| before.field(field.id).is_err());
    let added_or_deleted: Vec<_> = deleted.chain(added).collect();
    if !added_or_deleted.is_empty() {
        return added_or_deleted;
    }
    after.fields.iter().filter(|field| !before.fields.contains(field)).collect()
}
