//! An open database, which ties reading and writing together.
//!
//! [`Database`] has what every part of the app needs: the definitions, a [`Reader`], writes, undo
//! and notices. All other features are free functions in their own modules, which take the database
//! or only a reader.
//!
//! - `images` stores and fetches images.
//! - `drafts` and `last_view` store the user's unsaved state.
//! - `damage` checks the file.

mod damage;
pub mod drafts;
pub mod images;
pub mod last_view;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use tokio::sync::{broadcast, oneshot, watch};
use tokio::task::spawn_blocking;
use tokio_util::sync::CancellationToken;

pub use self::damage::find_damage;
use crate::action::{Origin, Step};
use crate::cache::Caches;
use crate::error::{Error, Result};
use crate::history::NextSteps;
use crate::id::{DatabaseId, TableId};
use crate::monitor::Monitor;
use crate::query::{self, Selection};
use crate::read::{ReadAccess, Reader};
use crate::schema::{Catalogue, Query, Table, View};
use crate::storage::staging::{self, Staging};
use crate::storage::{
    FileLocation, LocalCopy, ReadConnections, ReadOnlyCause, ReadyFile, catalogue, file, folder,
};
use crate::value::Notation;
use crate::write::{Edit, Job, Notice, Plan, RunningWrite, Writer, Written};

/// An open `.kartei` file. Clones share it.
///
/// A write method queues its write at once. So writes happen in call order, and finish even if
/// their futures are never awaited. When a future returns `Ok`, the write is on disk.
#[derive(Clone)]
pub struct Database {
    parts: Arc<Parts>,
}

struct Parts {
    id: DatabaseId,
    path: PathBuf,
    /// Distinguishes this file from a copy of it.
    file_identity: String,
    closing: CancellationToken,
    writer: Writer,
    reading: Arc<ReadAccess>,
    /// Caches the views passed to [`last_view::save`]. They may not be in the file yet, because a
    /// save can be queued behind a long write.
    last_views: Mutex<HashMap<String, View>>,
    /// A temporary copy that is read in place of the file at `path`, until the database is closed.
    copy: Mutex<Option<LocalCopy>>,
}

/// Opening and closing.
impl Database {
    /// Creates an empty database. Fails if a file already exists at `path`.
    pub async fn create(path: &Path) -> Result<Self> {
        file::create(path)?;
        if let Err(error) = file::migrate(path).await {
            file::remove(path)?;
            return Err(error);
        }
        Self::open(path).await
    }

    /// Opens a database. A file that fails the checks is left unchanged.
    ///
    /// A file of an older format is backed up and then migrated. If it is read-only, a temporary
    /// copy is migrated and read instead. A file in a network folder is always read from a
    /// temporary copy.
    pub async fn open(path: &Path) -> Result<Self> {
        let file = ReadyFile::prepare(path).await?;
        let connection = file::connect(file.working_path()).await?;
        if file.read_only.is_none() {
            staging::drop_leftovers(&file.path, &connection).await?;
        }
        let reading = Arc::new(ReadAccess {
            connections: ReadConnections::new(FileLocation::of(file.working_path())?),
            caches: Caches::new(),
            notation: Mutex::default(),
        });
        let parts = Parts {
            id: catalogue::database_id(&connection).await?,
            file_identity: FileLocation::of(&file.path)?.persistent_identity()?,
            path: file.path,
            closing: CancellationToken::new(),
            writer: Writer::start(connection, reading.clone(), file.read_only).await?,
            reading,
            last_views: Mutex::default(),
            copy: Mutex::new(file.copy),
        };
        Ok(Self { parts: Arc::new(parts) })
    }

    /// Finishes queued writes, stops imports and queries, and leaves one self-contained file.
    pub async fn close(&self) -> Result<()> {
        self.parts.closing.cancel();
        let closed = self.parts.writer.close().await;
        *self.parts.copy.lock() = None;
        closed
    }

    /// Closes the database and deletes its file.
    pub(crate) async fn discard(&self) -> Result<()> {
        self.close().await?;
        file::remove(self.path())
    }
}

/// The file.
impl Database {
    /// Returns the database's id. Copies of the file have the same id.
    pub fn id(&self) -> DatabaseId {
        self.parts.id
    }

    pub fn path(&self) -> &Path {
        &self.parts.path
    }

    /// Returns why the database is read-only, or `None` if it is writable.
    pub fn read_only(&self) -> Option<ReadOnlyCause> {
        self.parts.writer.read_only()
    }

    /// Fails if the file has been moved, deleted or replaced since it was opened.
    pub fn check_in_place(&self) -> Result<()> {
        self.parts.reading.connections.location.check()
    }

    /// Returns a warning for the user if the file is writable and seems to be in a folder that a
    /// cloud service syncs.
    pub fn cloud_warning(&self) -> Option<String> {
        if self.read_only().is_some() {
            return None;
        }
        let service = folder::cloud_service(self.path())?;
        Some(format!(
            "This database is in a folder that {service} syncs. Using it on two computers, or before that has finished, can lose changes or damage it. Keep it elsewhere, and use Kartei's own sync to share it."
        ))
    }

    pub(crate) fn file_identity(&self) -> &str {
        &self.parts.file_identity
    }
}

/// Reading.
impl Database {
    pub fn catalogue(&self) -> Arc<Catalogue> {
        self.parts.writer.catalogue()
    }

    pub fn table(&self, id: TableId) -> Result<Arc<Table>> {
        self.catalogue().table(id).cloned()
    }

    pub fn table_named(&self, name: &str) -> Result<Arc<Table>> {
        self.catalogue().table_named(name).cloned()
    }

    /// Returns a reader for quick reads, such as a screenful of records.
    pub fn reader(&self) -> Reader {
        Reader::new(self.catalogue(), self.parts.reading.clone())
    }

    /// Runs a slow read on a blocking thread.
    pub fn read<T, W>(&self, work: W) -> impl Future<Output = Result<T>> + use<T, W>
    where
        T: Send + 'static,
        W: FnOnce(&Reader) -> Result<T> + Send + 'static,
    {
        let reader = self.reader();
        async { spawn_blocking(move || work(&reader)).await? }
    }

    /// Finds and orders the records that `query` asks for.
    pub async fn select(
        &self,
        table: TableId,
        query: Query,
        monitor: Monitor,
    ) -> Result<Selection> {
        self.read(move |reader| query::select(reader, table, &query, &monitor)).await
    }

    /// The columns that queries keep in memory.
    pub fn caches(&self) -> &Caches {
        &self.parts.reading.caches
    }

    /// Sets how numbers and dates are formatted in errors, and by readers created after this call.
    pub fn set_notation(&self, notation: Notation) {
        *self.parts.reading.notation.lock() = notation;
    }
}

/// Writing.
impl Database {
    pub fn write(
        &self,
        origin: Origin,
        edit: Edit,
    ) -> impl Future<Output = Result<Written>> + use<> {
        self.parts.writer.submit(origin, Job::Edit(Box::new(edit)))
    }

    /// Undoes or redoes one action, whichever process did it, and returns that action's label.
    pub fn step(&self, step: Step) -> impl Future<Output = Result<String>> + use<> {
        let written = self.take_step(step);
        async move { Ok(written.await?.action) }
    }

    /// Like [`step`](Self::step), but returns the whole outcome, including what the step
    /// [affected](Written::affected).
    pub fn take_step(&self, step: Step) -> impl Future<Output = Result<Written>> + use<> {
        let written = self.parts.writer.submit(Origin::Undo, Job::Step(step));
        async move {
            let written = written.await?;
            if written.is_skipped {
                return Err(Error::Overtaken { step, action: written.action });
            }
            Ok(written)
        }
    }

    pub fn next_steps(&self) -> NextSteps {
        self.parts.writer.next_steps()
    }

    /// Subscribes to notices. One is sent after each committed write, and shortly after a write by
    /// another program.
    pub fn subscribe(&self) -> broadcast::Receiver<Notice> {
        self.parts.writer.subscribe()
    }

    /// Watches the edit, undo or redo that is being written.
    pub fn running_write(&self) -> watch::Receiver<Option<RunningWrite>> {
        self.parts.writer.running()
    }

    /// Runs `make_plan` under the write lock, and commits what it plans as one write. Returns the
    /// result of `make_plan`.
    pub(crate) async fn plan<T: Send + 'static>(
        &self,
        origin: Origin,
        make_plan: impl FnOnce(&mut Plan) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, result) = oneshot::channel();
        let job = Job::Custom(Box::new(move |plan| {
            let value = make_plan(plan)?;
            // The caller may have stopped waiting.
            reply.send(value).ok();
            Ok(())
        }));
        self.parts.writer.submit(origin, job).await?;
        result.await.map_err(|_| Error::Closed)
    }

    /// Creates a staging table for an import to fill. The catalogue does not list it yet.
    pub(crate) fn begin_staging(&self) -> Result<Staging> {
        if let Some(cause) = self.read_only() {
            return Err(cause.into());
        }
        self.check_in_place()?;
        let lease = self.parts.reading.connections.lease()?;
        Staging::begin(self.path(), lease, self.parts.writer.turn())
    }

    /// Runs a task until it ends or the database is closed.
    pub(crate) fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        tokio::spawn(self.parts.closing.clone().run_until_cancelled_owned(task));
    }
}
