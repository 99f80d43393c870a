use std::sync::Arc;

use parking_lot::RwLock;
use sea_orm::DatabaseConnection;
use tokio::sync::{Mutex, broadcast, mpsc, oneshot};

use super::edit::Editor;
use super::{Change, Edit, NextSteps, Notice, Origin, Written, history, undo};
use crate::storage::{catalogue, file};
use crate::{Error, Result, Table};

/// The queue to the one task that writes.
pub(crate) struct Writer {
    queue: mpsc::UnboundedSender<Request>,
    shared: Arc<Shared>,
}

struct Shared {
    connection: DatabaseConnection,
    tables: RwLock<Vec<Arc<Table>>>,
    next_steps: RwLock<NextSteps>,
    notices: broadcast::Sender<Notice>,
    /// Taken for each transaction, and by imports for each batch. SQLite's own lock is not fair:
    /// an edit could wait for a whole import.
    turn: Arc<Mutex<()>>,
}

enum Request {
    Write(Origin, Edit, oneshot::Sender<Result<Written>>),
    Close(oneshot::Sender<Result<()>>),
}

impl Writer {
    pub(crate) async fn start(connection: DatabaseConnection) -> Result<Self> {
        let tables = RwLock::new(catalogue::tables(&connection).await?);
        let next_steps = RwLock::new(undo::next_steps(&connection).await?);
        let shared = Arc::new(Shared {
            next_steps,
            connection,
            tables,
            notices: broadcast::Sender::new(256),
            turn: Arc::default(),
        });
        let (queue, requests) = mpsc::unbounded_channel();
        tokio::spawn(serve(shared.clone(), requests));
        Ok(Self { queue, shared })
    }

    pub(crate) fn submit(
        &self,
        origin: Origin,
        edit: Edit,
    ) -> impl Future<Output = Result<Written>> + use<> {
        let (reply, result) = oneshot::channel();
        let queued =
            self.queue.send(Request::Write(origin, edit, reply)).map_err(|_| Error::Closed);
        async {
            queued?;
            result.await.map_err(|_| Error::Closed)?
        }
    }

    /// Closing twice is no error.
    pub(crate) async fn close(&self) -> Result<()> {
        let (reply, result) = oneshot::channel();
        match self.queue.send(Request::Close(reply)) {
            Ok(()) => result.await.unwrap_or(Ok(())),
            Err(_closed) => Ok(()),
        }
    }

    pub(crate) fn tables(&self) -> Vec<Arc<Table>> {
        self.shared.tables.read().clone()
    }

    pub(crate) fn next_steps(&self) -> NextSteps {
        self.shared.next_steps.read().clone()
    }

    pub(crate) fn subscribe(&self) -> broadcast::Receiver<Notice> {
        self.shared.notices.subscribe()
    }

    pub(crate) fn connection(&self) -> &DatabaseConnection {
        &self.shared.connection
    }

    pub(crate) fn turn(&self) -> Arc<Mutex<()>> {
        self.shared.turn.clone()
    }
}

async fn serve(shared: Arc<Shared>, mut requests: mpsc::UnboundedReceiver<Request>) {
    while let Some(request) = requests.recv().await {
        match request {
            Request::Write(origin, edit, reply) => answer(reply, shared.write(origin, edit).await),
            Request::Close(reply) => {
                return answer(reply, shared.connection.close_by_ref().await.map_err(Error::from));
            }
        }
    }
}

fn answer<T>(reply: oneshot::Sender<Result<T>>, result: Result<T>) {
    if let Err(Err(error)) = reply.send(result) {
        tracing::error!(%error, "a write failed after its caller had gone");
    }
}

impl Shared {
    async fn write(&self, origin: Origin, edit: Edit) -> Result<Written> {
        let _turn = self.turn.lock().await;
        let transaction = file::begin(&self.connection).await?;
        // Read afresh, since another process may have changed them.
        let mut tables = catalogue::tables(&transaction).await?;
        let mut editor = Editor { transaction: &transaction, tables: &tables, changes: Vec::new() };
        let written = editor.run(edit).await?;
        let changes = editor.changes;
        if !changes.is_empty() {
            history::append(&transaction, origin, &written.action, &changes).await?;
        }
        if changes.iter().any(|change| matches!(change, Change::Table { .. })) {
            tables = catalogue::tables(&transaction).await?;
        }
        let next_steps = undo::next_steps(&transaction).await?;
        transaction.commit().await?;

        *self.tables.write() = tables;
        *self.next_steps.write() = next_steps;
        let mut changed: Vec<_> = changes.iter().map(Change::table).collect();
        changed.dedup();
        if !changed.is_empty() {
            // Nobody has to be listening.
            self.notices.send(Notice { origin, tables: changed }).ok();
        }
        Ok(written)
    }
}
