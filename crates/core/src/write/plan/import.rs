//! The last step of an import, which makes what it has staged part of the database.

use std::collections::HashSet;

use super::{Operation, Plan};
use crate::storage::read_records;
use crate::write::progress::STRIDE;
use crate::write::records::Copying;
use crate::write::{Change, visit_changes_since};
use crate::{CellEdit, Error, Field, FieldId, RecordId, Result, RowId, Table, TableId};

/// A staged import that goes into an existing table.
pub(crate) struct Merge {
    /// The table as it was when the file was read.
    pub(crate) table: Table,
    pub(crate) new_fields: Vec<Field>,
    pub(crate) staged: TableId,
    /// Each staged column and its field.
    pub(crate) columns: Vec<(FieldId, FieldId)>,
    /// Already in their fields' formats.
    pub(crate) updates: Vec<CellEdit>,
    /// None for an import that only appends.
    pub(crate) keys: Option<ClaimedKeys>,
}

/// The keys by which an import has decided which records to update and which to add.
pub(crate) struct ClaimedKeys {
    pub(crate) field: FieldId,
    /// The history's latest revision when the table's keys were read.
    pub(crate) revision: i64,
    pub(crate) keys: HashSet<String>,
    /// The ids that the added records are to get.
    pub(crate) ids: HashSet<RecordId>,
}

impl Plan {
    pub(in crate::write) fn publish(&mut self, tables: Vec<Table>) -> Result<&'static str> {
        for table in tables {
            self.reader.catalogue().check_table_name(&table.name, None)?;
            self.define(None, table);
        }
        Ok("Import")
    }

    /// Others could write while the file was being read. It fails if that has overtaken the import.
    pub(in crate::write) fn merge(&mut self, merge: Merge) -> Result<&'static str> {
        let Merge { table, new_fields, staged, columns, updates, keys } = merge;
        let before = self.reader.catalogue().table(table.id)?.clone();
        before.check_takes_records()?;
        if before.fields != table.fields {
            return Err(Error::ChangedDuringImport);
        }
        if let Some(keys) = keys {
            self.check_keys(&before, &keys)?;
        }
        let after =
            Table { fields: [before.fields.clone(), new_fields].concat(), ..(*before).clone() };
        self.define(Some(&before), after);
        let changes = self.cell_changes(&before, updates)?;
        self.write_cells(table.id, changes);
        let rows = self.all_rows(staged)?;
        let copying = Copying { source: staged, target: table.id, columns, rows, keeps_ids: true };
        self.operations.push(Operation::Copy(copying));
        Ok("Import")
    }

    /// Fails if a record has gained or lost one of the claimed keys, or come or gone with one.
    fn check_keys(&self, table: &Table, claimed: &ClaimedKeys) -> Result<()> {
        let format = table.field(claimed.field)?.format;
        let is_claimed = |cell: &str| {
            format.read(cell).identity().is_some_and(|key| claimed.keys.contains(&key))
        };
        let snapshot = self.reader.snapshot()?;
        let mut is_overtaken = false;
        let mut added_or_deleted = Vec::new();
        visit_changes_since(&snapshot, claimed.revision, |change| match change {
            Change::Cells { field, cells, .. } if field == claimed.field => {
                let texts = cells.iter().flat_map(|(_, before, after)| [before, after]);
                is_overtaken |= texts.flatten().any(|cell| is_claimed(cell));
            }
            Change::Records { table: changed, rows, .. } if changed == table.id => {
                added_or_deleted.extend(RowId::all_in(&rows.to_bits(0)));
            }
            _ => {}
        })?;
        let only_the_key = table.only(|field| field.id == claimed.field);
        for rows in added_or_deleted.chunks(STRIDE) {
            for record in read_records(&snapshot, &only_the_key, rows)? {
                is_overtaken |= is_claimed(record.cell(0)) || claimed.ids.contains(&record.id);
            }
        }
        if is_overtaken { Err(Error::ChangedDuringImport) } else { Ok(()) }
    }
}
