use std::path::{Path, PathBuf};
use std::sync::Arc;

use tokio::sync::broadcast;
use tokio::task::spawn_blocking;

use crate::query::Engine;
use crate::schema::is_same_name;
use crate::storage::{self, Readers, catalogue, file, staging};
use crate::write::{Edit, Writer};
use crate::{
    CellEdit, Error, FieldId, FieldType, Monitor, NextSteps, Notice, Origin, Query, Record, Result,
    RowId, Selection, Step, Table, TableId, View,
};

/// The file name extension of a database.
pub const EXTENSION: &str = "kartei";

/// Whether a path is named like a database. The file is not looked at.
pub fn is_database(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// An open `.kartei` file. Clones share it.
///
/// A write is queued by the call itself, so writes happen in the order of their calls and finish
/// even if nobody awaits them. When one returns, it is on disk.
#[derive(Clone)]
pub struct Database(Arc<Parts>);

struct Parts {
    path: PathBuf,
    writer: Writer,
    readers: Readers,
    engine: Engine,
}

impl Database {
    /// Creates an empty database where there is no file yet.
    pub async fn create(path: &Path) -> Result<Self> {
        file::create(path).await?;
        Self::open(path).await
    }

    /// Opens a database. A file that is refused is left as it was.
    pub async fn open(path: &Path) -> Result<Self> {
        let path = file::verify(path)?;
        let connection = file::connect(&path).await?;
        staging::drop_leftovers(&path, &connection).await?;
        let writer = Writer::start(connection).await?;
        Ok(Self(Arc::new(Parts {
            readers: Readers::new(&path),
            engine: Engine::default(),
            writer,
            path,
        })))
    }

    /// Stops imports and queries, finishes queued writes, and leaves one self-contained file.
    pub async fn close(&self) -> Result<()> {
        // Only the last connection to close folds the write-ahead log in, and only if it can write.
        self.0.readers.close().await;
        self.0.writer.close().await
    }

    /// Closes the database and deletes its file.
    pub(crate) async fn discard(&self) -> Result<()> {
        self.close().await?;
        file::remove(self.path())
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }

    pub fn tables(&self) -> Vec<Arc<Table>> {
        self.0.writer.tables()
    }

    pub fn table(&self, id: TableId) -> Result<Arc<Table>> {
        self.tables().into_iter().find(|table| table.id == id).ok_or(Error::Deleted("table"))
    }

    pub fn table_named(&self, name: &str) -> Result<Arc<Table>> {
        let tables = self.tables();
        tables.iter().find(|table| is_same_name(&table.name, name)).cloned().ok_or_else(|| {
            Error::UnknownTable {
                name: name.to_owned(),
                known: tables.iter().map(|table| table.name.clone()).collect(),
            }
        })
    }

    /// Tells of each write after it has been committed.
    pub fn subscribe(&self) -> broadcast::Receiver<Notice> {
        self.0.writer.subscribe()
    }

    /// Finds and orders the records that `query` asks for.
    pub async fn select(
        &self,
        table: TableId,
        query: Query,
        monitor: Monitor,
    ) -> Result<Selection> {
        let (this, table) = (self.clone(), self.table(table)?);
        spawn_blocking(move || this.0.engine.select(&this.0.readers, &table, &query, &monitor))
            .await?
    }

    /// Reads records by their rows. A screenful takes well under a frame, and never waits for a write.
    pub fn records(&self, table: &Table, rows: &[RowId]) -> Result<Vec<Record>> {
        storage::read_records(&*self.0.readers.snapshot()?, table, rows)
    }

    pub fn set_cells(
        &self,
        origin: Origin,
        table: TableId,
        cells: Vec<CellEdit>,
    ) -> impl Future<Output = Result<()>> + use<> {
        self.write(origin, Edit::SetCells { table, cells })
    }

    /// Adds a blank record.
    pub fn add_record(
        &self,
        origin: Origin,
        table: TableId,
    ) -> impl Future<Output = Result<RowId>> + use<> {
        let written = self.0.writer.submit(origin, Edit::AddRecord { table });
        async { written.await?.added.first().copied().ok_or(Error::Deleted("record")) }
    }

    pub fn delete_records(
        &self,
        origin: Origin,
        table: TableId,
        rows: Vec<RowId>,
    ) -> impl Future<Output = Result<()>> + use<> {
        self.write(origin, Edit::DeleteRecords { table, rows })
    }

    /// Loses nothing: values that do not fit the new type are kept and flagged.
    pub fn retype_field(
        &self,
        origin: Origin,
        table: TableId,
        field: FieldId,
        kind: FieldType,
    ) -> impl Future<Output = Result<()>> + use<> {
        self.write(origin, Edit::Retype { table, field, kind })
    }

    /// Undoes or redoes one action, whichever process did it, and gives its name.
    pub fn step(&self, step: Step) -> impl Future<Output = Result<String>> + use<> {
        let written = self.0.writer.submit(Origin::Undo, Edit::Step(step));
        async { Ok(written.await?.action) }
    }

    pub fn next_steps(&self) -> NextSteps {
        self.0.writer.next_steps()
    }

    /// How a table was last looked at.
    pub async fn last_view(&self, table: TableId) -> Result<View> {
        catalogue::last_view(self.0.writer.connection(), table).await
    }

    pub fn save_last_view(
        &self,
        table: TableId,
        view: View,
    ) -> impl Future<Output = Result<()>> + use<> {
        self.write(Origin::Window, Edit::SaveLastView { table, view })
    }

    fn write(&self, origin: Origin, edit: Edit) -> impl Future<Output = Result<()>> + use<> {
        let written = self.0.writer.submit(origin, edit);
        async { written.await.map(drop) }
    }

    pub(crate) fn writer(&self) -> &Writer {
        &self.0.writer
    }

    pub(crate) fn readers(&self) -> &Readers {
        &self.0.readers
    }
}
