use std::any::Any;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use futures_util::FutureExt;
use parking_lot::RwLock;
use sea_orm::{ConnectionTrait, DatabaseConnection};
use tokio::sync::{Mutex, broadcast, mpsc, oneshot, watch};

use super::progress::{Announcement, RunningWrite};
use super::run::run;
use super::{Change, Job, NextSteps, Notice, Origin, Written, history, undo};
use crate::reader::ReadAccess;
use crate::storage::{catalogue, file};
use crate::{Catalogue, Error, ReadOnlyCause, Reader, Result, sync};

/// How long the writer rests before it looks for the writes of other programs.
const REST: Duration = Duration::from_millis(250);

/// The queue to the one task that writes.
pub(crate) struct Writer {
    queue: mpsc::UnboundedSender<Request>,
    shared: Arc<Shared>,
}

struct Shared {
    connection: DatabaseConnection,
    catalogue: RwLock<Arc<Catalogue>>,
    reading: Arc<ReadAccess>,
    next_steps: RwLock<NextSteps>,
    notices: broadcast::Sender<Notice>,
    running: watch::Sender<Option<RunningWrite>>,
    /// Taken for each transaction, and by imports for each batch. SQLite's own lock is not fair:
    /// an edit could wait for a whole import.
    turn: Arc<Mutex<()>>,
    read_only: Option<ReadOnlyCause>,
    /// Whether the task has been asked to end. If it has gone without that, it has crashed.
    is_closed: AtomicBool,
}

enum Request {
    Write(Origin, Box<Job>, oneshot::Sender<Result<Written>>),
    Close(oneshot::Sender<Result<()>>),
}

impl Writer {
    pub(crate) async fn start(
        connection: DatabaseConnection,
        reading: Arc<ReadAccess>,
        read_only: Option<ReadOnlyCause>,
    ) -> Result<Self> {
        let revision = history::revision(&connection).await?;
        let catalogue = RwLock::new(catalogue::read(&connection).await?);
        let next_steps = RwLock::new(undo::next_steps(&connection).await?);
        let shared = Arc::new(Shared {
            next_steps,
            connection,
            catalogue,
            reading,
            notices: broadcast::Sender::new(256),
            running: watch::Sender::default(),
            turn: Arc::default(),
            read_only,
            is_closed: AtomicBool::new(false),
        });
        let (queue, requests) = mpsc::unbounded_channel();
        tokio::spawn(serve(shared.clone(), requests, revision));
        Ok(Self { queue, shared })
    }

    pub(crate) fn submit(
        &self,
        origin: Origin,
        job: Job,
    ) -> impl Future<Output = Result<Written>> + use<> {
        let (reply, result) = oneshot::channel();
        // If the task has gone, `reply` is dropped with the request.
        self.queue.send(Request::Write(origin, Box::new(job), reply)).ok();
        let shared = self.shared.clone();
        async move { result.await.unwrap_or_else(|_| Err(shared.why_unanswered())) }
    }

    /// Closing twice is no error.
    pub(crate) async fn close(&self) -> Result<()> {
        let (reply, result) = oneshot::channel();
        self.queue.send(Request::Close(reply)).ok();
        result.await.unwrap_or_else(|_| match self.shared.why_unanswered() {
            Error::Closed => Ok(()),
            error => Err(error),
        })
    }

    pub(crate) fn catalogue(&self) -> Arc<Catalogue> {
        self.shared.catalogue.read().clone()
    }

    pub(crate) fn next_steps(&self) -> NextSteps {
        self.shared.next_steps.read().clone()
    }

    pub(crate) fn subscribe(&self) -> broadcast::Receiver<Notice> {
        self.shared.notices.subscribe()
    }

    pub(crate) fn running(&self) -> watch::Receiver<Option<RunningWrite>> {
        self.shared.running.subscribe()
    }

    pub(crate) fn read_only(&self) -> Option<ReadOnlyCause> {
        self.shared.read_only
    }

    pub(crate) fn turn(&self) -> Arc<Mutex<()>> {
        self.shared.turn.clone()
    }
}

/// `known` is the latest revision that has been announced.
async fn serve(
    shared: Arc<Shared>,
    mut requests: mpsc::UnboundedReceiver<Request>,
    mut known: i64,
) {
    // How many of the next requests were made before a write failed.
    let mut outdated = 0;
    loop {
        let Ok(request) = tokio::time::timeout(REST, requests.recv()).await else {
            // What fails here fails the next write too, which has somebody to tell.
            if let Err(error) = shared.look_around(&mut known).await {
                tracing::debug!(%error, "the file could not be looked at");
            }
            continue;
        };
        let Some(request) = request else { return };
        match request {
            // It was meant for the write that failed, and would take back an earlier one.
            Request::Write(_, job, reply) if outdated > 0 && matches!(*job, Job::Step(_)) => {
                outdated -= 1;
                answer(reply, Err(Error::Cancelled));
            }
            Request::Write(origin, job, reply) => {
                let is_action = job.is_for_a_person();
                // A panic drops the transaction, which rolls it back. The next write starts afresh.
                let writing = AssertUnwindSafe(shared.write(origin, *job, &mut known));
                let written =
                    writing.catch_unwind().await.unwrap_or_else(|panic| Err(panic_error(&*panic)));
                outdated = match (is_action, &written) {
                    (true, Ok(_) | Err(Error::NothingTo(_))) => 0,
                    (true, Err(_)) => requests.len(),
                    (false, _) => outdated.saturating_sub(1),
                };
                answer(reply, written);
            }
            Request::Close(reply) => {
                shared.is_closed.store(true, Ordering::Release);
                // Writes that arrive from now on fail at once, so an import that waits for one ends.
                drop(requests);
                // Only the last connection to close folds the log in, and only if it can write.
                shared.reading.connections.close().await;
                let folded = shared.fold_log_if_moved().await;
                return answer(
                    reply,
                    folded.and(shared.connection.close_by_ref().await.map_err(Error::from)),
                );
            }
        }
    }
}

fn answer<T>(reply: oneshot::Sender<Result<T>>, result: Result<T>) {
    if let Err(Err(error)) = reply.send(result) {
        tracing::error!(%error, "a write failed after its caller had gone");
    }
}

fn panic_error(panic: &(dyn Any + Send)) -> Error {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(panic.downcast_ref::<&str>().copied());
    Error::Panicked(message.unwrap_or("its cause is unknown").to_owned())
}

impl Shared {
    fn why_unanswered(&self) -> Error {
        if self.is_closed.load(Ordering::Acquire) { Error::Closed } else { Error::WriterStopped }
    }

    async fn look_around(&self, known: &mut i64) -> Result<()> {
        self.fold_log_if_moved().await?;
        let revision = history::revision(&self.connection).await?;
        if revision != *known {
            let transaction = sea_orm::TransactionTrait::begin(&self.connection).await?;
            let (catalogue, next_steps) =
                (catalogue::read(&transaction).await?, undo::next_steps(&transaction).await?);
            transaction.commit().await?;
            let tables = catalogue.tables.iter().map(|table| table.id).collect();
            (*self.catalogue.write(), *self.next_steps.write(), *known) =
                (catalogue, next_steps, revision);
            self.notices.send(Notice { origin: Origin::Elsewhere, tables }).ok();
        }
        Ok(())
    }

    /// The log stays behind when a file is moved, and SQLite does not fold it in by itself then.
    async fn fold_log_if_moved(&self) -> Result<()> {
        if self.reading.connections.place.check().is_err() {
            self.connection.execute_unprepared("PRAGMA wal_checkpoint(TRUNCATE)").await?;
        }
        Ok(())
    }

    async fn write(&self, origin: Origin, job: Job, known: &mut i64) -> Result<Written> {
        if let Some(cause) = self.read_only {
            return Err(cause.into());
        }
        let (announcement, monitor) =
            job.is_for_a_person().then(|| Announcement::start(&self.running)).unzip();
        let monitor = monitor.unwrap_or_default();
        let _turn = self.turn.lock().await;
        self.reading.connections.place.check()?;
        let transaction = file::begin(&self.connection).await?;
        let is_up_to_date = history::revision(&transaction).await? == *known;
        // Read afresh, since another process may have changed it.
        let mut catalogue = catalogue::read(&transaction).await?;
        if !is_up_to_date {
            // If that makes this write fail, its caller can try again with what is there now.
            *self.catalogue.write() = catalogue.clone();
        }
        let reader = Reader::new(catalogue.clone(), self.reading.clone());
        let (written, changes) = run(job, &transaction, reader, &monitor).await?;
        let (is_news, changes) = (changes.is_some(), changes.unwrap_or_default());
        if origin != Origin::Sync {
            sync::note_changes(&transaction, &changes).await?;
        }
        if is_news {
            history::append(&transaction, origin, &written.action, &changes).await?;
        }
        if changes.iter().any(|change| matches!(change, Change::Table { .. } | Change::View { .. }))
        {
            catalogue = catalogue::read(&transaction).await?;
        }
        let next_steps = undo::next_steps(&transaction).await?;
        announcement.iter().for_each(Announcement::commit);
        monitor.check()?;
        transaction.commit().await?;
        *known += i64::from(is_up_to_date && is_news);
        *self.catalogue.write() = catalogue;
        *self.next_steps.write() = next_steps;
        let mut changed: Vec<_> = changes.iter().map(Change::table).collect();
        changed.sort_unstable();
        changed.dedup();
        if is_news {
            // Nobody has to be listening.
            self.notices.send(Notice { origin, tables: changed }).ok();
        }
        Ok(written)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Database, Edit, Error, Origin};

    fn new_table() -> Edit {
        Edit::CreateTable { name: "t".into() }
    }

    #[tokio::test]
    async fn a_panic_in_a_planner_fails_only_its_own_write() {
        let folder = tempfile::tempdir().unwrap();
        let database = Database::create(&folder.path().join("d.kartei")).await.unwrap();

        let planning = database.plan::<()>(Origin::Sync, |plan| {
            plan.edit(new_table())?;
            panic!("out of bounds")
        });

        assert!(matches!(planning.await, Err(Error::Panicked(cause)) if cause == "out of bounds"));
        database.write(Origin::Window, new_table()).await.unwrap();
        database.close().await.unwrap();
        assert!(!folder.path().join("d.kartei-wal").exists());
    }

    #[test]
    fn a_writer_that_has_gone_is_not_taken_for_closed() {
        let folder = tempfile::tempdir().unwrap();
        let runtime = || tokio::runtime::Runtime::new().unwrap();
        // The writer's task ends with the runtime that it was started on.
        let database =
            runtime().block_on(Database::create(&folder.path().join("d.kartei"))).unwrap();

        runtime().block_on(async move {
            let written = database.write(Origin::Window, new_table()).await;
            assert!(matches!(written, Err(Error::WriterStopped)));
            assert!(matches!(database.close().await, Err(Error::WriterStopped)));
        });
    }
}
