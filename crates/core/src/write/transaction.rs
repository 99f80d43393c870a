//! Runs one job, from the start of its transaction to the notice after its commit.

use std::sync::Arc;

use parking_lot::RwLock;
use sea_orm::{ConnectionTrait, DatabaseConnection, DatabaseTransaction, TransactionTrait};
use tokio::sync::{broadcast, mpsc, watch};

use super::apply::Applier;
use super::own_thread::run_on_own_thread;
use super::plan::{Job, Plan, Planned};
use super::progress::{ProgressPublisher, RunningWrite};
use super::{Notice, Written};
use crate::action::Origin;
use crate::error::Result;
use crate::history::{self, ChangeSummary, NextSteps, UndoMark};
use crate::monitor::Monitor;
use crate::read::{ReadAccess, Reader};
use crate::schema::Catalogue;
use crate::storage::{ReadOnlyCause, catalogue, file};

/// The most operations that a plan may queue before they are applied. This bounds a write's memory.
const OPERATIONS_AHEAD: usize = 2;

/// The fraction of the progress bar that covers the work before the commit.
const SHARE_BEFORE_COMMIT: f32 = 0.95;

/// How many notices a subscriber may fall behind before it misses some.
const NOTICE_CAPACITY: usize = 256;

/// The state that the writer task shares with the rest of the database.
pub(super) struct Published {
    pub(super) catalogue: RwLock<Arc<Catalogue>>,
    pub(super) next_steps: RwLock<NextSteps>,
    pub(super) notices: broadcast::Sender<Notice>,
    pub(super) running: watch::Sender<Option<RunningWrite>>,
    /// Locked for each transaction, and by imports for each batch. SQLite's own lock is not fair,
    /// so without this mutex an edit could wait for a whole import.
    pub(super) turn: Arc<tokio::sync::Mutex<()>>,
    pub(super) read_only: Option<ReadOnlyCause>,
}

/// The single write connection.
pub(super) struct WriteConnection {
    connection: DatabaseConnection,
    reading: Arc<ReadAccess>,
    pub(super) published: Arc<Published>,
    /// Subscribers have been notified of all writes up to this revision.
    announced_revision: i64,
    /// Whether the last write found revisions after `announced_revision`, written by another
    /// program.
    pub(super) has_external_writes: bool,
}

impl WriteConnection {
    pub(super) async fn new(
        connection: DatabaseConnection,
        reading: Arc<ReadAccess>,
        read_only: Option<ReadOnlyCause>,
    ) -> Result<Self> {
        let announced_revision = history::last_revision(&connection).await?;
        let published = Published {
            catalogue: RwLock::new(catalogue::read(&connection).await?),
            next_steps: RwLock::new(history::next_steps(&connection).await?),
            notices: broadcast::Sender::new(NOTICE_CAPACITY),
            running: watch::Sender::default(),
            turn: Arc::default(),
            read_only,
        };
        Ok(Self {
            connection,
            reading,
            published: Arc::new(published),
            announced_revision,
            has_external_writes: false,
        })
    }

    /// Runs one job in a transaction. On an error or a panic the transaction is dropped, which
    /// rolls it back.
    pub(super) async fn write(&mut self, origin: Origin, job: Job) -> Result<Written> {
        let published = self.published.clone();
        if let Some(cause) = published.read_only {
            return Err(cause.into());
        }
        let progress =
            job.is_watched_by_user().then(|| ProgressPublisher::start(&published.running));
        let monitor = progress.as_ref().map(ProgressPublisher::monitor).unwrap_or_default();

        let _turn = published.turn.lock().await;
        self.reading.connections.location.check()?;
        let transaction = file::begin(&self.connection).await?;
        let previous_revision = history::last_revision(&transaction).await?;
        self.has_external_writes = previous_revision != self.announced_revision;
        let mut catalogue = catalogue::read(&transaction).await?;
        if self.has_external_writes {
            // Publish the catalogue now. If another process's change makes this write fail, the
            // caller can then retry with the current definitions.
            *published.catalogue.write() = catalogue.clone();
        }

        let revision = previous_revision + 1;
        let reader = Reader::new(catalogue.clone(), self.reading.clone());
        let (planned, changes) = run(job, origin, reader, &monitor, &transaction, revision).await?;
        let is_logged = planned.forces_history_entry || !changes.is_empty();
        if is_logged {
            let can_be_undone = origin.can_be_undone() && !changes.is_empty();
            let undo_mark = can_be_undone.then_some(UndoMark::Done);
            let action = planned.written.kind;
            history::append_entry(&transaction, revision, origin, action, undo_mark).await?;
        }
        if changes.affects_catalogue() {
            catalogue = catalogue::read(&transaction).await?;
        }
        let next_steps = history::next_steps(&transaction).await?;

        if let Some(progress) = &progress {
            progress.begin_commit();
        }
        monitor.check()?;
        transaction.commit().await?;

        *published.catalogue.write() = catalogue;
        *published.next_steps.write() = next_steps;
        if is_logged {
            // After external writes, `announced_revision` is not advanced. The next poll then
            // announces the external writes, and this write again with them.
            if !self.has_external_writes {
                self.announced_revision = revision;
            }
            self.announce(Notice { origin, tables: changes.tables().collect(), changes });
        }
        Ok(planned.written)
    }

    /// Announces what other programs have written since the last poll.
    pub(super) async fn poll_external_writes(&mut self) -> Result<()> {
        self.checkpoint_if_moved().await?;
        let revision = history::last_revision(&self.connection).await?;
        if revision == self.announced_revision {
            return Ok(());
        }

        let transaction = self.connection.begin().await?;
        let catalogue = catalogue::read(&transaction).await?;
        let next_steps = history::next_steps(&transaction).await?;
        transaction.commit().await?;

        let reading = self.reading.clone();
        let since = self.announced_revision;
        let summarise = move || history::summary_since(&*reading.connections.snapshot()?, since);
        // No summary is available if the file has been moved, or if old entries have been removed.
        let changes = match run_on_own_thread(summarise)?.await {
            Ok(Some(changes)) => changes,
            Ok(None) | Err(_) => ChangeSummary::everything(&catalogue),
        };
        let tables = catalogue.tables.iter().map(|table| table.id).collect();

        *self.published.catalogue.write() = catalogue;
        *self.published.next_steps.write() = next_steps;
        self.announced_revision = revision;
        self.has_external_writes = false;
        self.announce(Notice { origin: Origin::Elsewhere, tables, changes });
        Ok(())
    }

    /// Closes the readers first, and then the write connection. SQLite checkpoints the write-ahead
    /// log when the last connection closes, but only if that connection can write.
    pub(super) async fn close(self) -> Result<()> {
        self.reading.connections.close().await;
        let checkpointed = self.checkpoint_if_moved().await;
        let closed = self.connection.close().await;
        checkpointed?;
        Ok(closed?)
    }

    fn announce(&self, notice: Notice) {
        // Sending fails only if nobody has subscribed.
        self.published.notices.send(notice).ok();
    }

    /// Checkpoints the write-ahead log if the file has been moved. The log stays at the old path,
    /// and SQLite would not checkpoint it by itself.
    async fn checkpoint_if_moved(&self) -> Result<()> {
        if self.reading.connections.location.check().is_err() {
            self.connection.execute_unprepared("PRAGMA wal_checkpoint(TRUNCATE)").await?;
        }
        Ok(())
    }
}

/// Plans a job on another thread, and applies its operations as they are received.
async fn run(
    job: Job,
    origin: Origin,
    reader: Reader,
    monitor: &Monitor,
    transaction: &DatabaseTransaction,
    revision: i64,
) -> Result<(Planned, ChangeSummary)> {
    let (sender, mut operations) = mpsc::channel(OPERATIONS_AHEAD);
    let plan = Plan::new(origin, reader, monitor.step(0.0, SHARE_BEFORE_COMMIT), sender);
    let planning = run_on_own_thread(move || plan.run(job))?;

    let mut applier = Applier::new(transaction, revision);
    let mut applied = Ok(());
    while applied.is_ok()
        && let Some(operation) = operations.recv().await
    {
        applied = applier.apply(operation).await;
    }
    // If an operation has failed, closing the channel makes the plan stop.
    drop(operations);

    let planned = planning.await;
    applied?;
    Ok((planned?, applier.into_summary()))
}
