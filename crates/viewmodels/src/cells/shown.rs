//! The cells of a result's records, in the fields that a view shows.

use std::sync::Arc;

use kartei_core::{Field, FieldId, Record, RecordSyncStatus, RowId, View};
use kartei_mvvm::Result;

use super::unsaved_value::UnsavedValue;
use crate::controls::Cell;
use crate::query::QueryResult;

/// Reads records for a layout. A *column* is an index into the visible fields.
#[derive(Clone)]
pub(crate) struct ShownCells {
    pub(crate) query_result: Arc<QueryResult>,
    /// For each column, the index of its field in the table.
    field_indexes: Arc<[usize]>,
    /// Refused values, which are drawn instead of their cells' stored values.
    unsaved: Vec<UnsavedValue>,
}

/// A record as it is stored, and whether it has been synced.
pub(crate) struct ShownRecord {
    pub(crate) record: Record,
    pub(crate) sync_status: Option<RecordSyncStatus>,
}

impl ShownCells {
    pub(crate) fn new(
        query_result: Arc<QueryResult>,
        view: &View,
        unsaved: Vec<UnsavedValue>,
    ) -> Self {
        let fields = &query_result.table.fields;
        let is_shown = |&index: &usize| !view.hidden.contains(&fields[index].id);
        let field_indexes = (0..fields.len()).filter(is_shown).collect();
        Self { query_result, field_indexes, unsaved }
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &Field> {
        self.field_indexes.iter().map(|&index| &self.query_result.table.fields[index])
    }

    /// Returns the index in the table of the field shown in `column`.
    pub(crate) fn field_index(&self, column: u32) -> usize {
        self.field_indexes[column as usize]
    }

    pub(crate) fn field_at(&self, column: u32) -> Option<FieldId> {
        let field = self.fields().nth(column as usize)?;
        Some(field.id)
    }

    pub(crate) fn column_of(&self, field: FieldId) -> Option<u32> {
        let column = self.fields().position(|shown| shown.id == field)?;
        Some(column as u32)
    }

    pub(crate) fn read_records(&self, rows: &[RowId]) -> Result<Vec<ShownRecord>> {
        let QueryResult { reader, table, .. } = &*self.query_result;
        let records = self.query_result.records(rows)?;
        let statuses = kartei_core::sync::record_statuses(reader, table, &records)?;
        let pairs = records.into_iter().zip(statuses);
        Ok(pairs.map(|(record, sync_status)| ShownRecord { record, sync_status }).collect())
    }

    /// A record's cell in each column. A blank cell is `None`.
    pub(crate) fn of_record(&self, record: &Record) -> Vec<Option<Cell>> {
        self.field_indexes.iter().map(|&index| self.cell(record, index)).collect()
    }

    fn cell(&self, record: &Record, index: usize) -> Option<Cell> {
        let field = self.query_result.table.fields[index].id;
        match self.unsaved.iter().find(|value| value.is_for(record.row, field)) {
            Some(value) => Some(Cell::unsaved(&value.text, value.problem())),
            None => self.query_result.cell(record, index),
        }
    }
}
