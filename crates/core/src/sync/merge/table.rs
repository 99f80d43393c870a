//! Merges the incoming records of one table in memory. `table_outcome` then writes the result.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use rusqlite::Connection;
use uuid::Uuid;

use super::column::Column;
use super::record::{BeforeMerge, CellOutcome, CellSource, OnServer, RecordMerge};
use crate::error::{Error, Result, SyncError};
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::schema::{Catalogue, Table};
use crate::storage::{RecordsById, column_ids, last_row};
use crate::sync::batch::Records;
use crate::sync::conflict::MAX_CONFLICTS_PER_SCHEMA_CHANGE;
use crate::sync::ledger::{self, SharedCells, SharedRows};

/// The state of one table while entries are merged into it. Records and columns are referred to by
/// their indexes in `records` and `columns`.
pub(super) struct TableMerge<'a> {
    /// The table as the server has it.
    pub(super) shared: Table,
    /// The table as this file has it. None if it is deleted here.
    pub(super) own: Option<&'a Table>,
    /// All columns of the SQL table. Includes those of deleted fields, which can be restored.
    pub(super) columns: Vec<Column<'a>>,
    /// The ledger's rows from before the merge.
    pub(super) shared_rows: SharedRows,
    /// The row that the next new record gets.
    pub(super) next_row: u32,
    /// The records that the entries have referred to so far.
    pub(super) records: Vec<RecordMerge>,
    /// The server's values that have lost against a pending value. Holds the latest for each cell.
    pub(super) overruled: BTreeMap<CellIndex, OverruledValue>,
    /// The records that were deleted on one side and edited on the other. Maps each record's index
    /// to the index of the edited column.
    pub(super) rescued_records: BTreeMap<usize, usize>,
    /// Whether another device has added or restored a record.
    pub(super) has_new_records: bool,
    record_indexes: HashMap<RecordId, usize>,
    stored_records: RecordsById<'a>,
    shared_cells: SharedCells<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CellIndex {
    pub(super) record: usize,
    pub(super) column: usize,
}

pub(super) struct OverruledValue {
    /// The id of the entry that contained the value.
    pub(super) entry: Uuid,
    pub(super) cell: String,
}

impl<'a> TableMerge<'a> {
    pub(super) fn begin(
        connection: &'a Connection,
        catalogue: &'a Catalogue,
        id: TableId,
    ) -> Result<Self> {
        let shared =
            ledger::tables(connection)?.remove(&id).ok_or_else(|| unknown_item_error("table"))?;
        let fields = column_ids(connection, id)?;
        let columns = fields
            .iter()
            .map(|&field| Column::new(field, &shared, catalogue, connection))
            .collect();
        Ok(Self {
            shared,
            own: catalogue.table(id).ok().map(|table| &**table),
            columns,
            shared_rows: SharedRows::read(connection, id)?,
            next_row: last_row(connection, id)? + 1,
            records: Vec::new(),
            overruled: BTreeMap::new(),
            rescued_records: BTreeMap::new(),
            has_new_records: false,
            record_indexes: HashMap::default(),
            stored_records: RecordsById::new(connection, id, &fields)?,
            shared_cells: SharedCells::of(connection, id, fields)?,
        })
    }

    /// Merges the records of one entry. `is_known` is true if this file has sent or merged the
    /// entry before.
    pub(super) fn receive(&mut self, entry: Uuid, batch: Records, is_known: bool) -> Result<()> {
        let source = CellSource { entry, is_known, is_conversion: false };
        let mut sent_columns = Vec::new();
        for field in batch.fields {
            sent_columns.push(self.column_index(field)?);
        }
        let unsent_columns: Vec<usize> =
            (0..self.columns.len()).filter(|column| !sent_columns.contains(column)).collect();

        // Deletions go first. If the entry both edits and deletes a record, the edit must not
        // restore a record that is deleted here too.
        for id in batch.deleted {
            self.receive_deletion(id, source)?;
        }
        for id in batch.restored {
            self.receive_restoration(id, source)?;
        }
        for (id, cells) in batch.added {
            let cells = sent_columns.iter().copied().zip(cells);
            self.receive_addition(id, cells, &unsent_columns, source)?;
        }

        let converted: HashSet<(usize, usize)> = batch.converted.into_iter().collect();
        for (index_in_batch, (id, cells)) in batch.changed.into_iter().enumerate() {
            let record = self.require_record(id)?;
            for (field_index, cell) in cells {
                let column =
                    *sent_columns.get(field_index).ok_or_else(|| unknown_item_error("field"))?;
                let is_conversion = converted.contains(&(index_in_batch, field_index));
                let source = CellSource { is_conversion, ..source };
                self.receive_cell(CellIndex { record, column }, cell, source)?;
            }
        }
        Ok(())
    }

    fn receive_deletion(&mut self, id: RecordId, source: CellSource) -> Result<()> {
        let index = self.require_record(id)?;
        let record = &self.records[index];
        let exists_on_both_sides = !record.is_deleted && record.on_server == OnServer::Existing;
        if exists_on_both_sides && !source.is_known {
            if let Some(edited_column) = self.column_that_outweighs_deletion(record) {
                self.rescued_records.insert(index, edited_column);
            } else {
                self.records[index].is_deleted = true;
            }
        }
        self.records[index].on_server = OnServer::Deleted;
        Ok(())
    }

    /// Returns the first column with a pending user edit that wins against deleting `record`.
    fn column_that_outweighs_deletion(&self, record: &RecordMerge) -> Option<usize> {
        record.shared_cells.keys().copied().find(|&index| {
            let column = &self.columns[index];
            column.is_edited_by_hand && column.own.is_some() && record.outweighs_deletion(index)
        })
    }

    fn receive_restoration(&mut self, id: RecordId, source: CellSource) -> Result<()> {
        let index = self.require_record(id)?;
        let record = &mut self.records[index];
        if !source.is_known {
            self.has_new_records = true;
            // If the record already exists on the server, any local deletion is pending, and wins.
            if record.on_server != OnServer::Existing {
                record.is_deleted = false;
            }
        }
        record.on_server = OnServer::Existing;
        Ok(())
    }

    /// Merges an added record. `cells` yields each cell with its column index. This file may
    /// already have the record: it may be the sender or a copy of the sender, or it may have
    /// derived the same id from a key.
    fn receive_addition(
        &mut self,
        id: RecordId,
        cells: impl Iterator<Item = (usize, String)>,
        unsent_columns: &[usize],
        source: CellSource,
    ) -> Result<()> {
        let index = match self.find_record(id)? {
            Some(index) => index,
            None => self.add_blank_record(id),
        };
        let is_new_on_server = self.records[index].on_server == OnServer::Absent;
        if is_new_on_server {
            for &column in unsent_columns {
                self.receive_cell(CellIndex { record: index, column }, String::new(), source)?;
            }
        }
        for (column, cell) in cells {
            self.receive_cell(CellIndex { record: index, column }, cell, source)?;
        }
        if !is_new_on_server {
            return Ok(());
        }

        let record = &mut self.records[index];
        let was_added_here_too = record.before.is_some() && !record.is_deleted && !source.is_known;
        if was_added_here_too && id.is_from_import_key() {
            // One marked cell protects a record from deletion. Marking every cell of the first few
            // records also protects the fields.
            let cells_to_mark =
                if index < MAX_CONFLICTS_PER_SCHEMA_CHANGE { usize::MAX } else { 1 };
            record.mark_as_added_on_both_sides(cells_to_mark);
        }
        record.on_server = OnServer::Existing;
        Ok(())
    }

    fn receive_cell(&mut self, at: CellIndex, cell: String, source: CellSource) -> Result<()> {
        let record = &mut self.records[at.record];
        let column = &mut self.columns[at.column];
        let causes_schema_conflict = column.causes_schema_conflict(&cell);
        let outcome = record.receive(at.column, column.incoming(cell, source)?, column.own);

        // Only a user-entered value can cause a conflict, or win against a deletion.
        if outcome == CellOutcome::NoNews || source.is_conversion || !column.is_edited_by_hand {
            return Ok(());
        }

        if outcome == CellOutcome::Overruled
            && let Some(theirs) = record.shared_cells.get(&at.column)
        {
            let value = OverruledValue { entry: source.entry, cell: theirs.cell.clone() };
            self.overruled.insert(at, value);
        } else {
            self.overruled.remove(&at);
        }

        if record.on_server == OnServer::Deleted {
            return Ok(());
        }
        // The incoming edit wins against a pending local deletion of the record.
        if record.is_deleted {
            record.is_deleted = false;
            self.rescued_records.insert(at.record, at.column);
        }

        // A local change of format does not conflict with a value that this file holds too.
        let is_harmless = outcome == CellOutcome::Agreed && column.is_retyped_here();
        let has_room = column.conflicting_records.len() < MAX_CONFLICTS_PER_SCHEMA_CHANGE;
        if causes_schema_conflict && !is_harmless && has_room {
            column.conflicting_records.insert(at.record);
        }
        Ok(())
    }

    fn column_index(&self, field: FieldId) -> Result<usize> {
        self.columns
            .iter()
            .position(|column| column.field == field)
            .ok_or_else(|| unknown_item_error("field"))
    }

    fn require_record(&mut self, id: RecordId) -> Result<usize> {
        self.find_record(id)?.ok_or_else(|| unknown_item_error("record"))
    }

    /// Returns a record's index, and loads the record on first use. None if this file lacks it.
    fn find_record(&mut self, id: RecordId) -> Result<Option<usize>> {
        if let Some(&index) = self.record_indexes.get(&id) {
            return Ok(Some(index));
        }
        let Some(stored) = self.stored_records.read(id)? else { return Ok(None) };

        let row = stored.row;
        let on_server = if !self.shared_rows.known.contains(row.index()) {
            OnServer::Absent
        } else if self.shared_rows.existing.contains(row.index()) {
            OnServer::Existing
        } else {
            OnServer::Deleted
        };
        let shared_cells = match on_server {
            OnServer::Absent => BTreeMap::new(),
            OnServer::Existing | OnServer::Deleted => self.shared_cells.in_row(row)?,
        };
        let before = BeforeMerge {
            was_deleted: stored.is_deleted,
            overwritten_cells: BTreeMap::new(),
            shared_cells: shared_cells.clone(),
        };
        Ok(Some(self.push_record(RecordMerge {
            id,
            row,
            cells: stored.cells.into_iter().map(Option::unwrap_or_default).collect(),
            is_deleted: stored.is_deleted,
            shared_cells,
            on_server,
            before: Some(before),
        })))
    }

    /// Returns the new record's index.
    fn add_blank_record(&mut self, id: RecordId) -> usize {
        let row = RowId(self.next_row);
        self.next_row += 1;
        self.has_new_records = true;
        self.push_record(RecordMerge {
            id,
            row,
            cells: vec![String::new(); self.columns.len()],
            is_deleted: false,
            shared_cells: BTreeMap::new(),
            on_server: OnServer::Absent,
            before: None,
        })
    }

    /// Returns the record's index.
    fn push_record(&mut self, record: RecordMerge) -> usize {
        let index = self.records.len();
        self.record_indexes.insert(record.id, index);
        self.records.push(record);
        index
    }
}

/// The error for an entry that names a table, field or record that the log has not defined.
fn unknown_item_error(item: &str) -> Error {
    SyncError::Unreadable(format!("it names an unknown {item}")).into()
}
