mod display;
mod record_history;

use std::sync::Arc;

use parking_lot::Mutex;

pub use self::record_history::{Event, record_history};
use crate::cache::Caches;
use crate::error::{Error, ItemKind, Result};
use crate::id::{RecordId, RowId, TableId};
use crate::links::LinkTargets;
use crate::schema::{Catalogue, Field, Record, Table};
use crate::storage::{self, ReadConnections, Snapshot};
use crate::value::Notation;

/// Reads a database by the definitions that it had when the reader was made. Its methods block, so
/// those that visit a whole table belong in [`Database::read`](crate::Database::read).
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

    /// How values are written in what it says for people: histories, conflicts and summaries.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    pub fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    /// Reads records by their rows. A screenful takes well under a frame, and never waits for a write.
    pub fn records(&self, table: &Table, rows: &[RowId]) -> Result<Vec<Record>> {
        let snapshot = self.snapshot()?;
        let mut records = storage::read_records(&snapshot, table, rows)?;
        for (index, field) in table.fields.iter().enumerate() {
            let Some(targets) = LinkTargets::of(field, &self.catalogue, &snapshot) else {
                continue;
            };
            for cell in records.iter_mut().filter_map(|record| record.cells[index].as_mut()) {
                *cell = targets.refresh(cell)?.into_owned();
            }
        }
        Ok(records)
    }

    pub fn record(&self, table: &Table, row: RowId) -> Result<Record> {
        self.records(table, &[row])?.pop().ok_or(Error::deleted(ItemKind::Record))
    }

    /// The row of a record that a link leads to.
    pub fn row_of(&self, table: TableId, record: RecordId) -> Result<RowId> {
        storage::find_row(&*self.snapshot()?, table, record)?
            .ok_or(Error::deleted(ItemKind::Record))
    }

    /// Whether text that is typed into `field` would fit it.
    pub fn fits(&self, field: &Field, typed: &str) -> Result<bool> {
        Ok(field.fits(field.format.read(&self.accept(field, [typed])?.concat())))
    }

    /// What to store for each text that a person typed into `field`.
    pub(crate) fn accept<'a>(
        &self,
        field: &Field,
        typed: impl IntoIterator<Item = &'a str>,
    ) -> Result<Vec<String>> {
        let snapshot = self.snapshot()?;
        let targets = LinkTargets::of(field, &self.catalogue, &snapshot);
        let accept =
            |text| targets.as_ref().map_or_else(|| Ok(field.accept(text)), |to| to.link(text));
        typed.into_iter().map(|text| Ok(accept(text)?.into_owned())).collect()
    }

    /// Stored cells of `field`, as readers get them.
    pub(crate) fn refresh<'a>(
        &self,
        field: &Field,
        stored: impl IntoIterator<Item = &'a str>,
    ) -> Result<Vec<String>> {
        let snapshot = self.snapshot()?;
        let targets = LinkTargets::of(field, &self.catalogue, &snapshot);
        let refresh =
            |cell: &'a str| targets.as_ref().map_or(Ok(cell.into()), |to| to.refresh(cell));
        stored.into_iter().map(|cell| Ok(refresh(cell)?.into_owned())).collect()
    }

    pub(crate) fn snapshot(&self) -> Result<Snapshot<'_>> {
        self.shared.connections.snapshot()
    }

    pub(crate) fn caches(&self) -> &Caches {
        &self.shared.caches
    }
}
