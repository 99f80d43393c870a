//! The queue of writes, and the task that processes it.

use std::any::Any;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use futures_util::FutureExt;
use sea_orm::DatabaseConnection;
use tokio::sync::{Mutex, broadcast, mpsc, oneshot, watch};

use super::transaction::{Published, WriteConnection};
use super::{Job, Notice, RunningWrite, Written};
use crate::action::Origin;
use crate::error::{Error, Result};
use crate::history::NextSteps;
use crate::read::ReadAccess;
use crate::schema::Catalogue;
use crate::storage::ReadOnlyCause;

/// How long the task is idle before it looks for the writes of other programs.
const POLL_INTERVAL: Duration = Duration::from_millis(250);

pub(crate) struct Writer {
    queue: mpsc::UnboundedSender<Request>,
    published: Arc<Published>,
    /// Whether the task has received a close request. If the task ends without one, it has crashed.
    is_closed: Arc<AtomicBool>,
}

enum Request {
    Write { origin: Origin, job: Job, reply: oneshot::Sender<Result<Written>> },
    Close { reply: oneshot::Sender<Result<()>> },
}

impl Writer {
    pub(crate) async fn start(
        connection: DatabaseConnection,
        reading: Arc<ReadAccess>,
        read_only: Option<ReadOnlyCause>,
    ) -> Result<Self> {
        let connection = WriteConnection::new(connection, reading, read_only).await?;
        let published = connection.published.clone();
        let is_closed = Arc::new(AtomicBool::new(false));
        let (queue, requests) = mpsc::unbounded_channel();
        tokio::spawn(serve(connection, requests, is_closed.clone()));
        Ok(Self { queue, published, is_closed })
    }

    /// Queues the job at once, whether or not the result is awaited.
    pub(crate) fn submit(
        &self,
        origin: Origin,
        job: Job,
    ) -> impl Future<Output = Result<Written>> + use<> {
        let (reply, answer) = oneshot::channel();
        // If the task has ended, the request is dropped, and `answer` fails.
        self.queue.send(Request::Write { origin, job, reply }).ok();
        let is_closed = self.is_closed.clone();
        async move {
            match answer.await {
                Ok(written) => written,
                Err(_) if is_closed.load(Ordering::Acquire) => Err(Error::Closed),
                Err(_) => Err(Error::WriterStopped),
            }
        }
    }

    /// Finishes the queued writes, and then closes the database. Closing twice is not an error.
    pub(crate) async fn close(&self) -> Result<()> {
        let (reply, answer) = oneshot::channel();
        self.queue.send(Request::Close { reply }).ok();
        match answer.await {
            Ok(closed) => closed,
            Err(_) if self.is_closed.load(Ordering::Acquire) => Ok(()),
            Err(_) => Err(Error::WriterStopped),
        }
    }

    pub(crate) fn catalogue(&self) -> Arc<Catalogue> {
        self.published.catalogue.read().clone()
    }

    pub(crate) fn next_steps(&self) -> NextSteps {
        self.published.next_steps.read().clone()
    }

    pub(crate) fn subscribe(&self) -> broadcast::Receiver<Notice> {
        self.published.notices.subscribe()
    }

    pub(crate) fn running(&self) -> watch::Receiver<Option<RunningWrite>> {
        self.published.running.subscribe()
    }

    pub(crate) fn read_only(&self) -> Option<ReadOnlyCause> {
        self.published.read_only
    }

    /// The lock to hold while writing through another connection.
    pub(crate) fn turn(&self) -> Arc<Mutex<()>> {
        self.published.turn.clone()
    }
}

async fn serve(
    mut connection: WriteConnection,
    mut requests: mpsc::UnboundedReceiver<Request>,
    is_closed: Arc<AtomicBool>,
) {
    // The number of upcoming requests that were already queued when a user's write failed. Undos
    // and redos among them are cancelled: an undo was meant for the failed write, and would revert
    // an earlier write instead.
    let mut queued_before_failure = 0;
    loop {
        let Ok(request) = tokio::time::timeout(POLL_INTERVAL, requests.recv()).await else {
            poll_external_writes(&mut connection).await;
            continue;
        };
        match request {
            // The `Writer` has been dropped.
            None => return,
            Some(Request::Write { job, reply, .. })
                if queued_before_failure > 0 && matches!(job, Job::Step(_)) =>
            {
                queued_before_failure -= 1;
                send_reply(reply, Err(Error::Cancelled));
            }
            Some(Request::Write { origin, job, reply }) => {
                let is_users_write = job.is_watched_by_user();
                let written = write_catching_panics(&mut connection, origin, job).await;
                queued_before_failure = match &written {
                    // A background job only counts as one of the queued requests.
                    _ if !is_users_write => usize::saturating_sub(queued_before_failure, 1),
                    // The write succeeded, or was a step with nothing to do. Later steps are safe.
                    Ok(_) | Err(Error::NothingTo(_)) => 0,
                    Err(_) => requests.len(),
                };
                send_reply(reply, written);
                // Poll now, because a stream can keep the queue so busy that the idle poll never
                // runs.
                if connection.has_external_writes {
                    poll_external_writes(&mut connection).await;
                }
            }
            Some(Request::Close { reply }) => {
                is_closed.store(true, Ordering::Release);
                // Later writes now fail at once, so an import that is waiting for a write does not
                // hang.
                drop(requests);
                send_reply(reply, connection.close().await);
                return;
            }
        }
    }
}

async fn poll_external_writes(connection: &mut WriteConnection) {
    // Only log the error. The next write will fail in the same way, and report it to its caller.
    if let Err(error) = connection.poll_external_writes().await {
        tracing::debug!(%error, "the file could not be looked at");
    }
}

/// Converts a panic into an error, so that it fails only this write and the task keeps running.
async fn write_catching_panics(
    connection: &mut WriteConnection,
    origin: Origin,
    job: Job,
) -> Result<Written> {
    match AssertUnwindSafe(connection.write(origin, job)).catch_unwind().await {
        Ok(written) => written,
        Err(panic) => Err(Error::Panicked(panic_message(&*panic).to_owned())),
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    if let Some(formatted) = panic.downcast_ref::<String>() {
        return formatted;
    }
    panic.downcast_ref::<&str>().copied().unwrap_or("its cause is unknown")
}

/// Sends the result to the caller. If the caller has stopped waiting, an error is logged instead.
fn send_reply<T>(reply: oneshot::Sender<Result<T>>, result: Result<T>) {
    if let Err(Err(error)) = reply.send(result) {
        tracing::error!(%error, "a write failed after its caller had gone");
    }
}
