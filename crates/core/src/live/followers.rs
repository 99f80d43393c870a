//! Keeping a database's live tables fresh, for as long as it is open.
//!
//! Each live table has a background task, which runs a [`Follower`]. This module starts and stops
//! the tasks as sources are added, changed and removed.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use parking_lot::Mutex;
use tokio::sync::broadcast::error::RecvError;
use tokio::sync::watch;
use tokio_util::sync::{CancellationToken, DropGuard};

use super::follower::{Follower, Start};
use super::refresh::source_of;
use super::status::SourceStatus;
use crate::database::Database;
use crate::error::Result;
use crate::id::TableId;
use crate::net::Network;
use crate::schema::Source;

/// The background tasks for all live tables of one database. Clones share them.
#[derive(Clone)]
pub struct Followers {
    database: Database,
    network: Network,
    statuses: watch::Sender<BTreeMap<TableId, SourceStatus>>,
    tasks: Arc<Mutex<HashMap<TableId, Task>>>,
}

/// A table's task. It stays in `tasks` after it has ended, so that it is not restarted
/// automatically.
struct Task {
    /// The source that the task was started for.
    source: Source,
    _cancel_on_drop: DropGuard,
}

impl Followers {
    /// Starts following the database's live tables, including those that are added later.
    pub fn start(database: Database, network: Network) -> Self {
        let mut notices = database.subscribe();
        let followers =
            Self { database, network, statuses: watch::Sender::default(), tasks: Arc::default() };

        let watcher = followers.clone();
        followers.database.spawn(async move {
            watcher.match_tasks_to_tables();
            while notices.recv().await != Err(RecvError::Closed) {
                watcher.match_tasks_to_tables();
            }
        });
        followers
    }

    /// Watches the status of each live table.
    pub fn statuses(&self) -> watch::Receiver<BTreeMap<TableId, SourceStatus>> {
        self.statuses.subscribe()
    }

    /// Refreshes a list now, or reopens a stream.
    pub fn refresh(&self, table: TableId) -> Result<()> {
        let source = source_of(&self.database, table)?;
        self.network.http.reset_breaker(&source.address()?);
        self.restart(table, source, Start::Now);
        Ok(())
    }

    /// Cancels a refresh, or closes a stream.
    pub fn stop(&self, table: TableId) -> Result<()> {
        let source = source_of(&self.database, table)?;
        self.restart(table, source, Start::AfterInterval);
        Ok(())
    }

    /// Stops the tasks whose source has changed or gone, and starts one for each live table that
    /// has none.
    fn match_tasks_to_tables(&self) {
        let catalogue = self.database.catalogue();
        let mut sources = HashMap::new();
        for table in &catalogue.tables {
            if let Some(source) = table.source.as_deref() {
                sources.insert(table.id, source);
            }
        }

        self.tasks.lock().retain(|table, task| {
            sources.get(table).is_some_and(|source| source.has_same_settings(&task.source))
        });

        for (table, source) in sources {
            let has_task = self.tasks.lock().contains_key(&table);
            if has_task {
                // Another program may have refreshed the table.
                self.follower(table).show_last_refresh();
            } else {
                self.restart(table, source.clone(), Start::WhenDue);
            }
        }
    }

    /// Replaces a table's task, which cancels the earlier one.
    fn restart(&self, table: TableId, source: Source, start: Start) {
        let cancellation = CancellationToken::new();
        let task =
            Task { source: source.clone(), _cancel_on_drop: cancellation.clone().drop_guard() };
        self.tasks.lock().insert(table, task);
        self.database.spawn(self.follower(table).run(source, start, cancellation));
    }

    fn follower(&self, table: TableId) -> Follower {
        Follower {
            database: self.database.clone(),
            network: self.network.clone(),
            statuses: self.statuses.clone(),
            table,
        }
    }
}
