//! The details of one record, which the grid can show below the record's line.

use kartei_core::{FieldType, Record, RowId};
use kartei_mvvm::Result;
use serde::Serialize;
use specta::Type;

use super::listing::Listing;
use crate::controls::Cell;
use crate::query::QueryResult;

/// All fields of one record, hidden ones too, to be shown below its line.
#[derive(Serialize, Type)]
pub(super) struct Details {
    line: u32,
    items: Vec<Detail>,
}

/// One field's name and value.
#[derive(Serialize, Type)]
struct Detail {
    name: String,
    kind: FieldType,
    cell: Option<Cell>,
}

impl Details {
    /// Returns `None` if the record is not on this page, or is in a collapsed group.
    pub(super) fn of(row: RowId, listing: &Listing) -> Result<Option<Self>> {
        let Some(line) = listing.line_of(row) else { return Ok(None) };
        let query_result = listing.query_result();
        let record = query_result.record(row)?;

        let field_indexes = 0..query_result.table.fields.len();
        let items = field_indexes.map(|index| Detail::new(query_result, &record, index)).collect();
        Ok(Some(Self { line, items }))
    }
}

impl Detail {
    fn new(query_result: &QueryResult, record: &Record, index: usize) -> Self {
        let field = &query_result.table.fields[index];
        let mut cell = query_result.cell(record, index);
        // A cell shortens a long text, but the details have room for all of it.
        if field.kind().is_text() && matches!(cell, Some(Cell::Text(_))) {
            cell = Some(Cell::Text(record.cell(index).to_owned()));
        }
        Self { name: field.name.clone(), kind: field.kind(), cell }
    }
}
