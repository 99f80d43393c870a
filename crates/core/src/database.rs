use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use tokio::sync::{broadcast, oneshot, watch};
use tokio::task::spawn_blocking;
use tokio_util::sync::CancellationToken;

use crate::error::Error;
use crate::images::NewImage;
use crate::query::Caches;
use crate::reader::ReadAccess;
use crate::storage::{
    Lease, LocalCopy, Place, Readers, ReadyFile, catalogue, file, folder, staging,
};
use crate::write::{Job, Plan, RunningWrite, Writer};
use crate::{
    Catalogue, DatabaseId, Edit, Monitor, NextSteps, Notation, Notice, Origin, Query,
    ReadOnlyCause, Reader, Result, Selection, Step, Table, TableId, View, ViewId, Written,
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
    id: DatabaseId,
    path: PathBuf,
    file_identity: String,
    closing: CancellationToken,
    writer: Writer,
    reading: Arc<ReadAccess>,
    /// The views that `save_last_view` was given. The file may lack them yet, behind a long write.
    last_views: Mutex<HashMap<String, View>>,
    /// What is read in place of the file at `path`, until the database is closed.
    copy: Mutex<Option<LocalCopy>>,
}

impl Database {
    /// Creates an empty database where there is no file yet.
    pub async fn create(path: &Path) -> Result<Self> {
        file::create(path)?;
        file::migrate(path).await.or_else(|error| file::remove(path).and(Err(error)))?;
        Self::open(path).await
    }

    /// Opens a database. A file that is refused is left as it was, and one of an older format is first copied.
    /// One in a network folder, or a read-only one of an older format, is read from a temporary copy.
    pub async fn open(path: &Path) -> Result<Self> {
        let file = ReadyFile::prepare(path).await?;
        let connection = file::connect(file.working_path()).await?;
        if file.read_only.is_none() {
            staging::drop_leftovers(&file.path, &connection).await?;
        }
        let reading = Arc::new(ReadAccess {
            connections: Readers::new(Place::of(file.working_path())?),
            caches: Caches::default(),
            notation: Mutex::default(),
        });
        let id = catalogue::database_id(&connection).await?;
        let file_identity = Place::of(&file.path)?.lasting_identity()?;
        let writer = Writer::start(connection, reading.clone(), file.read_only).await?;
        Ok(Self(Arc::new(Parts {
            id,
            path: file.path,
            file_identity,
            closing: CancellationToken::new(),
            writer,
            reading,
            last_views: Mutex::default(),
            copy: Mutex::new(file.copy),
        })))
    }

    /// Finishes queued writes, stops imports and queries, and leaves one self-contained file.
    pub async fn close(&self) -> Result<()> {
        self.0.closing.cancel();
        let closed = self.0.writer.close().await;
        self.0.copy.lock().take();
        closed
    }

    /// None unless every write is refused.
    pub fn read_only(&self) -> Option<ReadOnlyCause> {
        self.0.writer.read_only()
    }

    /// A warning for the user, if a cloud service seems to sync the file.
    pub fn cloud_warning(&self) -> Option<String> {
        let service = folder::cloud_service(self.path()).filter(|_| self.read_only().is_none())?;
        Some(format!(
            "This database is in a folder that {service} syncs. Using it on two computers, or before that has finished, can lose changes or damage it. Keep it elsewhere, and use Kartei's own sync to share it."
        ))
    }

    /// Sets how numbers and dates are written in errors, and by the readers that are made from now on.
    pub fn set_notation(&self, notation: Notation) {
        *self.0.reading.notation.lock() = notation;
    }

    /// Closes the database and deletes its file.
    pub(crate) async fn discard(&self) -> Result<()> {
        self.close().await?;
        file::remove(self.path())
    }

    /// Copies of the file have the same.
    pub fn id(&self) -> DatabaseId {
        self.0.id
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// Fails if the file has been moved, deleted or replaced since it was opened.
    pub fn check_in_place(&self) -> Result<()> {
        self.0.reading.connections.place.check()
    }

    pub fn catalogue(&self) -> Arc<Catalogue> {
        self.0.writer.catalogue()
    }

    pub fn table(&self, id: TableId) -> Result<Arc<Table>> {
        self.catalogue().table(id).cloned()
    }

    pub fn table_named(&self, name: &str) -> Result<Arc<Table>> {
        self.catalogue().table_named(name).cloned()
    }

    /// Tells of each write after it has been committed, and of another program's within a moment.
    pub fn subscribe(&self) -> broadcast::Receiver<Notice> {
        self.0.writer.subscribe()
    }

    /// For quick reads, such as a screenful of records.
    pub fn reader(&self) -> Reader {
        Reader::new(self.catalogue(), self.0.reading.clone())
    }

    /// How much memory the caches of queries take.
    pub fn cached_bytes(&self) -> usize {
        self.0.reading.caches.bytes()
    }

    /// How much they may keep between queries. One that is running holds all that it needs.
    pub fn set_cache_budget(&self, bytes: usize) {
        self.0.reading.caches.set_budget(bytes);
    }

    /// Does slow reading on a thread of its own.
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
        self.read(move |reader| reader.select(table, &query, &monitor)).await
    }

    pub fn write(
        &self,
        origin: Origin,
        edit: Edit,
    ) -> impl Future<Output = Result<Written>> + use<> {
        self.0.writer.submit(origin, Job::Edit(edit))
    }

    /// Follows the edit, undo or redo that is being written.
    pub fn running_write(&self) -> watch::Receiver<Option<RunningWrite>> {
        self.0.writer.running()
    }

    /// Undoes or redoes one action, whichever process did it, and gives its name.
    pub fn step(&self, step: Step) -> impl Future<Output = Result<String>> + use<> {
        let written = self.take_step(step);
        async move { Ok(written.await?.action) }
    }

    /// Like [`step`](Self::step), and also tells what that has [affected](Written::affected).
    pub fn take_step(&self, step: Step) -> impl Future<Output = Result<Written>> + use<> {
        let written = self.0.writer.submit(Origin::Undo, Job::Step(step));
        async move {
            let written = written.await?;
            if written.is_withheld {
                return Err(Error::Overtaken { step, action: written.action });
            }
            Ok(written)
        }
    }

    pub fn next_steps(&self) -> NextSteps {
        self.0.writer.next_steps()
    }

    /// Copies an image file into the database, and gives the text for a cell that is to show it.
    pub async fn store_image(&self, path: PathBuf) -> Result<String> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let image = spawn_blocking(move || NewImage::read(&path)).await??;
        let cell = image.cell(&name);
        self.0.writer.submit(Origin::Window, Job::StoreImage(image)).await?;
        Ok(cell)
    }

    /// How a table, or one of its saved views, was last looked at. This never waits for a write.
    pub async fn last_view(&self, table: TableId, saved: Option<ViewId>) -> Result<View> {
        let key = state_key(table, saved);
        if let Some(view) = self.0.last_views.lock().get(&key) {
            return Ok(view.clone());
        }
        let state = catalogue::view_state(&*self.reader().snapshot()?, &key)?;
        match (state, saved) {
            (None, Some(saved)) => Ok(self.catalogue().view(saved)?.view.clone()),
            (state, _) => Ok(state.unwrap_or_default()),
        }
    }

    pub fn save_last_view(
        &self,
        table: TableId,
        saved: Option<ViewId>,
        view: View,
    ) -> impl Future<Output = Result<()>> + use<> {
        let key = state_key(table, saved);
        self.0.last_views.lock().insert(key.clone(), view.clone());
        let job = Job::SaveViewState { key, view };
        let is_writable = self.read_only().is_none();
        let written = is_writable.then(|| self.0.writer.submit(Origin::Window, job));
        async {
            if let Some(written) = written {
                written.await?;
            }
            Ok(())
        }
    }

    /// A write that `work` plans, while the write lock is held.
    pub(crate) async fn plan<T: Send + 'static>(
        &self,
        origin: Origin,
        work: impl FnOnce(&mut Plan) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, outcome) = oneshot::channel();
        // The caller may have stopped waiting.
        let work = Box::new(move |plan: &mut Plan| work(plan).map(|value| drop(reply.send(value))));
        self.0.writer.submit(origin, Job::Plan(work)).await?;
        outcome.await.map_err(|_| Error::Closed)
    }

    /// Runs a task until it ends or the database is closed.
    pub(crate) fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        tokio::spawn(self.0.closing.clone().run_until_cancelled_owned(task));
    }

    pub(crate) fn file_identity(&self) -> &str {
        &self.0.file_identity
    }

    pub(crate) fn writer(&self) -> &Writer {
        &self.0.writer
    }

    pub(crate) fn lease(&self) -> Result<Lease> {
        self.0.reading.connections.lease()
    }
}

fn state_key(table: TableId, saved: Option<ViewId>) -> String {
    saved.map_or_else(|| table.to_string(), |view| view.to_string())
}
