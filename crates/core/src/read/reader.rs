//! The handle through which a database is read.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::cache::Caches;
use crate::error::{Error, ItemKind, Result};
use crate::id::{RecordId, RowId, TableId};
use crate::links::{FieldCells, refresh_records};
use crate::schema::{Catalogue, Field, Record, Table};
use crate::storage::{self, ReadConnections, Snapshot};
use crate::value::Notation;

/// Reads a database, using the definitions from when the reader was created. Its methods block, so
/// work that visits a whole table belongs in [`Database::read`](crate::Database::read).
#[derive(Clone)]
pub struct Reader {
    catalogue: Arc<Catalogue>,
    notation: Notation,
    shared: Arc<ReadAccess>,
}

/// What all readers of a database share.
pub(crate) struct ReadAccess {
    pub(crate) connections: ReadConnections,
    pub(crate) caches: Caches,
    pub(crate) notation: Mutex<Notation>,
}

impl Reader {
    pub(crate) fn new(catalogue: Arc<Catalogue>, shared: Arc<ReadAccess>) -> Self {
        let notation = *shared.notation.lock();
        Self { catalogue, notation, shared }
    }

    /// The notation used to format values for the user, as in histories, conflicts and summaries.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    pub fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    /// Reads records by their rows, with current labels in their links. A screenful takes well
    /// under a frame, and never waits for a write.
    pub fn records(&self, table: &Table, rows: &[RowId]) -> Result<Vec<Record>> {
        let snapshot = self.snapshot()?;
        let mut records = storage::read_records(&snapshot, table, rows)?;
        refresh_records(table, &mut records, &self.catalogue, &snapshot)?;
        Ok(records)
    }

    pub fn record(&self, table: &Table, row: RowId) -> Result<Record> {
        self.records(table, &[row])?.pop().ok_or(Error::deleted(ItemKind::Record))
    }

    /// Returns the row of a record, such as a link's target. Fails if the record is deleted.
    pub fn row_of(&self, table: TableId, record: RecordId) -> Result<RowId> {
        let snapshot = self.snapshot()?;
        let row = storage::find_row(&snapshot, table, record)?;
        row.ok_or(Error::deleted(ItemKind::Record))
    }

    /// Whether text that is typed into `field` would fit it.
    pub fn fits(&self, field: &Field, typed: &str) -> Result<bool> {
        let cell = self.accept(field, [typed])?.concat();
        Ok(field.fits(field.format.read(&cell)))
    }

    /// Returns the cell to store for each text that the user typed into `field`. In a link field,
    /// the key of a record becomes a link to that record.
    pub(crate) fn accept<'a>(
        &self,
        field: &Field,
        typed: impl IntoIterator<Item = &'a str>,
    ) -> Result<Vec<String>> {
        let snapshot = self.snapshot()?;
        let field_cells = FieldCells::new(field, &self.catalogue, &snapshot);
        typed.into_iter().map(|text| Ok(field_cells.accept(text)?.into_owned())).collect()
    }

    /// Returns stored cells of `field` as readers see them, with current labels in their links.
    pub(crate) fn with_current_labels(
        &self,
        field: &Field,
        cells: &[String],
    ) -> Result<Vec<String>> {
        let snapshot = self.snapshot()?;
        let field_cells = FieldCells::new(field, &self.catalogue, &snapshot);
        cells.iter().map(|cell| Ok(field_cells.refresh(cell)?.into_owned())).collect()
    }

    pub(crate) fn snapshot(&self) -> Result<Snapshot<'_>> {
        self.shared.connections.snapshot()
    }

    pub(crate) fn caches(&self) -> &Caches {
        &self.shared.caches
    }
}
