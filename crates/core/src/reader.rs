use std::collections::HashSet;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use parking_lot::Mutex;

use crate::export::{replace_file, unwritable};
use crate::links::Targets;
use crate::query::Caches;
use crate::storage::{self, ImagePart, Readers, Snapshot};
use crate::{
    Catalogue, Error, Field, FieldId, ImageId, Notation, Preview, Record, RecordId, Reference,
    Result, RowId, Table, TableId,
};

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
    pub(crate) connections: Readers,
    pub(crate) caches: Caches,
    pub(crate) notation: Mutex<Notation>,
}

/// The records that link, through one field, to those in question.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dependents {
    pub table: Arc<Table>,
    pub field: FieldId,
    pub rows: Vec<RowId>,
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
            let Some(targets) = Targets::of(field, &self.catalogue, &snapshot) else { continue };
            for cell in records.iter_mut().filter_map(|record| record.cells[index].as_mut()) {
                *cell = targets.refresh(cell)?.into_owned();
            }
        }
        Ok(records)
    }

    pub fn record(&self, table: &Table, row: RowId) -> Result<Record> {
        self.records(table, &[row])?.pop().ok_or(Error::Deleted("record"))
    }

    /// The row of a record that a link leads to.
    pub fn row_of(&self, table: TableId, record: RecordId) -> Result<RowId> {
        storage::find_row(&*self.snapshot()?, table, record)?.ok_or(Error::Deleted("record"))
    }

    /// The records that link to any of `rows`, for each field that could.
    pub fn dependents(&self, table: TableId, rows: &[RowId]) -> Result<Vec<Dependents>> {
        let mut links = self.catalogue.links_to(table).peekable();
        if links.peek().is_none() {
            return Ok(Vec::new());
        }
        let bare = self.catalogue.table(table)?.only(|_| false);
        let ids: HashSet<_> = self.records(&bare, rows)?.iter().map(|record| record.id).collect();
        let leads_there =
            |cell: &str| Reference::parse(cell).is_some_and(|link| ids.contains(&link.record()));
        links
            .map(|(table, field)| {
                let rows = self.rows_where(table, field.id, leads_there)?;
                Ok(Dependents { table: table.clone(), field: field.id, rows })
            })
            .collect()
    }

    /// The links that would lead nowhere if `rows` were deleted.
    pub fn left_dangling(&self, table: TableId, rows: &[RowId]) -> Result<Vec<Dependents>> {
        let (mut dependents, deleted) =
            (self.dependents(table, rows)?, HashSet::<_>::from_iter(rows));
        for own in dependents.iter_mut().filter(|dependents| dependents.table.id == table) {
            own.rows.retain(|row| !deleted.contains(row));
        }
        dependents.retain(|dependents| !dependents.rows.is_empty());
        Ok(dependents)
    }

    pub fn preview(&self, image: ImageId) -> Result<Preview> {
        storage::read_image(&*self.snapshot()?, image, ImagePart::Preview).map(Preview)
    }

    /// Writes the file that was added, byte for byte.
    pub fn save_image(&self, image: ImageId, path: &Path) -> Result<()> {
        let original = storage::read_image(&*self.snapshot()?, image, ImagePart::Original)?;
        replace_file(path, |mut file| {
            file.write_all(&original).map_err(|cause| unwritable(path, cause))
        })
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
        let targets = Targets::of(field, &self.catalogue, &snapshot);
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
        let targets = Targets::of(field, &self.catalogue, &snapshot);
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
