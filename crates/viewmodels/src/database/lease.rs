//! An open database with its background tasks, and the reference-counted lease that keeps it open.

use std::ops::Deref;
use std::sync::Arc;

use jiff::Timestamp;
use kartei_core::{Backups, Database, Followers, Monitor, Network, Syncer};
use kartei_mvvm::Result;

use super::draft_store::DraftStore;
use crate::routes::{AppRoute, DatabaseRoute};

/// A database, and the background tasks that run until it is closed.
pub(crate) struct OpenDatabase {
    pub(crate) database: Database,
    pub(crate) syncer: Syncer,
    /// Keeps the live tables up to date with their sources.
    pub(crate) followers: Followers,
    pub(crate) drafts: DraftStore,
    backups: Backups,
}

/// A reference-counted handle to an open database. Releasing the last lease closes the database.
#[derive(Clone)]
pub(crate) struct DatabaseLease {
    /// The database's number in routes.
    pub(crate) number: u32,
    open: Arc<OpenDatabase>,
}

impl OpenDatabase {
    pub(super) fn start(database: Database, network: &Network, backups: Backups) -> Result<Self> {
        Ok(Self {
            drafts: DraftStore::load(database.clone())?,
            syncer: Syncer::start(database.clone(), network.clone()),
            followers: Followers::start(database.clone(), network.clone()),
            backups,
            database,
        })
    }

    /// Backs up the database if its file is gone, and then closes it, even if the backup failed.
    pub(super) async fn close(&self) -> Result<()> {
        let backup_result = self.back_up_if_file_is_gone().await;
        self.database.close().await?;
        backup_result
    }

    /// Makes a backup if the file has been moved, deleted or replaced. Closing a deleted file would
    /// lose all of its data.
    async fn back_up_if_file_is_gone(&self) -> Result<()> {
        if self.database.check_in_place().is_err() {
            self.backups.make(&self.database, Timestamp::now(), Monitor::default()).await?;
        }
        Ok(())
    }
}

impl DatabaseLease {
    pub(super) fn new(number: u32, open: Arc<OpenDatabase>) -> Self {
        Self { number, open }
    }

    /// The navigator's route to one of this database's pages.
    pub(crate) fn route(&self, page: DatabaseRoute) -> AppRoute {
        AppRoute::Database { number: self.number, page }
    }

    /// Releases this lease, and closes the database if it was the last lease.
    pub(crate) async fn release(self) -> Result<()> {
        match Arc::into_inner(self.open) {
            Some(open) => open.close().await,
            None => Ok(()),
        }
    }
}

impl Deref for DatabaseLease {
    type Target = OpenDatabase;

    fn deref(&self) -> &OpenDatabase {
        &self.open
    }
}
