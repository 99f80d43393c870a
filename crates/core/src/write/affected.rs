//! Where an undo or redo has changed something, so that the user can be told and taken there.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::Change;
use crate::{Catalogue, Field, FieldId, RowId, Table, TableId};

/// It has names as well as ids, since the step may have deleted what they name.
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

impl Affected {
    /// Of changes to several tables, it describes those to the one that the action was about.
    pub(super) fn by(changes: &[Change], before: &Catalogue) -> Option<Self> {
        let main =
            changes.iter().find(|change| adds_or_deletes_fields(change)).or(changes.first())?;
        let table = match main {
            Change::Table { before, after, .. } => after.as_ref().or(before.as_ref())?,
            other => before.table(other.table()).ok()?,
        };
        let mut affected = Self {
            table: table.id,
            table_name: table.name.clone(),
            fields: BTreeMap::new(),
            rows: Vec::new(),
            view: None,
        };
        let mut rows = FixedBitSet::new();
        let mut has_whole_records = false;
        for change in changes.iter().filter(|change| change.table() == table.id) {
            match change {
                Change::Table { before: Some(before), after: Some(after), .. } => {
                    affected.note_fields(changed_fields(before, after));
                }
                Change::Table { .. } => {
                    return Some(Self { fields: BTreeMap::new(), view: None, ..affected });
                }
                Change::Cells { is_conversion: true, .. } => {}
                Change::Cells { field, cells, .. } => {
                    affected.note_fields(table.field(*field).ok());
                    rows.extend(cells.iter().map(|(row, ..)| row.index()));
                }
                Change::Records { rows: records, .. } => {
                    has_whole_records = true;
                    rows.union_with(&records.to_bits(0));
                }
                Change::View { before, after, .. } => {
                    affected.view =
                        after.as_ref().or(before.as_ref()).map(|view| view.name.clone());
                }
            }
        }
        if has_whole_records {
            affected.fields.clear();
        }
        affected.rows = RowId::all_in(&rows).collect();
        Some(affected)
    }

    fn note_fields<'a>(&mut self, fields: impl IntoIterator<Item = &'a Field>) {
        self.fields.extend(fields.into_iter().map(|field| (field.id, field.name.clone())));
    }
}

fn adds_or_deletes_fields(change: &Change) -> bool {
    matches!(change, Change::Table { before: Some(before), after: Some(after), .. }
        if before.fields.len() != after.fields.len())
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
