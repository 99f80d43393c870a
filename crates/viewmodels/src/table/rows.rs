use std::ops::Range;
use std::sync::Arc;

use kartei_core::{Database, RowId, Table, Value};
use kartei_mvvm::{ListSource, Result};
use serde::Serialize;
use specta::Type;

/// More than the widest column shows. The editor gets the whole text.
const MAX_CHARACTERS: usize = 300;

#[derive(Serialize, Type)]
pub(super) struct Row {
    id: RowId,
    cells: Vec<Option<Cell>>,
}

#[derive(Serialize, Type)]
#[serde(untagged)]
enum Cell {
    Text(String),
    Boolean(bool),
    Flagged { flagged: String },
}

/// The result of a query. Records are read as the view scrolls to them.
#[derive(Clone)]
pub(super) struct Rows {
    pub(super) database: Database,
    pub(super) table: Arc<Table>,
    pub(super) ids: Arc<[RowId]>,
}

impl ListSource<Row> for Rows {
    fn count(&self) -> usize {
        self.ids.len()
    }

    fn items(&self, range: Range<usize>) -> Result<Vec<Row>> {
        let records = self.database.records(&self.table, &self.ids[range])?;
        Ok(records
            .iter()
            .map(|record| Row {
                id: record.row,
                cells: self.table.values(record).map(cell).collect(),
            })
            .collect())
    }
}

fn cell(value: Value) -> Option<Cell> {
    let shortened = || value.shown().chars().take(MAX_CHARACTERS).collect();
    match value {
        Value::Blank => None,
        Value::Boolean(flag) => Some(Cell::Boolean(flag)),
        Value::Misfit(_) => Some(Cell::Flagged { flagged: shortened() }),
        _ => Some(Cell::Text(shortened())),
    }
}
