use kartei_core::{FieldType, RowId};
use kartei_mvvm::Result;
use serde::Serialize;
use specta::Type;

use super::listing::Listing;
use crate::controls::Cell;

/// All fields of one record, hidden ones too, to be shown below its line.
#[derive(Serialize, Type)]
pub(super) struct Details {
    line: u32,
    items: Vec<Detail>,
}

#[derive(Serialize, Type)]
struct Detail {
    name: String,
    kind: FieldType,
    cell: Option<Cell>,
}

impl Details {
    /// `None` if the record has no line.
    pub(super) fn of(row: RowId, listing: &Listing) -> Result<Option<Self>> {
        let Some(line) = listing.line_of(row) else { return Ok(None) };
        let record = listing.query_result.record(row)?;
        let items = listing.query_result.table.fields.iter().enumerate().map(|(index, field)| {
            let cell = listing.query_result.cell(&record, index).map(|cell| match cell {
                Cell::Text(_) if field.kind().is_text() => {
                    Cell::Text(record.cell(index).to_owned())
                }
                cell => cell,
            });
            Detail { name: field.name.clone(), kind: field.kind(), cell }
        });
        Ok(Some(Self { line, items: items.collect() }))
    }
}
