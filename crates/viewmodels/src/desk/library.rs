use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use jiff::Timestamp;
use kartei_core::{Backups, Database, Followers, Monitor, Network, Notation, Syncer};
use kartei_mvvm::{Error, Result};
use tokio::sync::Mutex;

use crate::drafts::DraftStore;
use crate::routes::{AppRoute, DatabaseRoute};
use crate::services::Services;

/// The databases that have been opened since the start. Windows on the same file share one
/// [`Database`], which is how each hears of the others' edits.
pub(crate) struct Library {
    entries: Mutex<Vec<(PathBuf, Weak<Open>)>>,
    /// The same databases, within reach also while `entries` is held for a slow opening.
    open: parking_lot::Mutex<Vec<Weak<Open>>>,
    notation: parking_lot::Mutex<Notation>,
    network: Network,
    backups: Backups,
}

/// A database, and what works on it in the background until it is closed.
pub(crate) struct Open {
    pub(crate) database: Database,
    pub(crate) syncer: Syncer,
    pub(crate) followers: Followers,
    pub(crate) drafts: DraftStore,
    backups: Backups,
}

/// A share in an open database.
#[derive(Clone)]
pub(crate) struct Lease {
    /// Its number in routes.
    pub(crate) number: u32,
    open: Arc<Open>,
}

impl Library {
    pub(crate) fn new(services: &Services, notation: Notation) -> Self {
        Self {
            open: Default::default(),
            notation: notation.into(),
            entries: Mutex::default(),
            network: services.network.clone(),
            backups: services.backups.clone(),
        }
    }

    pub(crate) async fn open(&self, path: &Path) -> Result<Lease> {
        let mut entries = self.entries.lock().await;
        // If the file is not there, opening it says so.
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let number = entries
            .iter()
            .position(|(known, database)| {
                real(known) == real(path)
                    && database.upgrade().is_none_or(|open| open.database.check_in_place().is_ok())
            })
            .unwrap_or(entries.len());
        let open = match entries.get(number).and_then(|(_, open)| open.upgrade()) {
            Some(open) => open,
            None => self.start(Database::open(path).await?)?,
        };
        let entry = (open.database.path().to_owned(), Arc::downgrade(&open));
        match entries.get_mut(number) {
            Some(known) => *known = entry,
            None => entries.push(entry),
        }
        Ok(Lease { number: number as u32, open })
    }

    pub(crate) fn notation(&self) -> Notation {
        *self.notation.lock()
    }

    pub(crate) fn set_notation(&self, notation: Notation) {
        *self.notation.lock() = notation;
        for open in self.all_open() {
            open.database.set_notation(notation);
        }
    }

    /// Closes every database, though windows still show it.
    pub(crate) async fn close_all(&self) {
        for open in self.all_open() {
            if let Err(error) = open.close().await {
                tracing::error!(%error, "a database could not be closed");
            }
        }
    }

    fn all_open(&self) -> Vec<Arc<Open>> {
        self.open.lock().iter().filter_map(Weak::upgrade).collect()
    }

    fn start(&self, database: Database) -> Result<Arc<Open>> {
        let open = Arc::new(Open {
            drafts: DraftStore::load(database.clone())?,
            syncer: Syncer::start(database.clone(), self.network.clone()),
            followers: Followers::start(database.clone(), self.network.clone()),
            backups: self.backups.clone(),
            database,
        });
        self.open.lock().push(Arc::downgrade(&open));
        open.database.set_notation(self.notation());
        Ok(open)
    }

    pub(crate) async fn reopen(&self, number: u32) -> Result<Lease> {
        let entry = self.entries.lock().await.get(number as usize).cloned();
        let (path, open) =
            entry.ok_or_else(|| Error::message("That database has not been opened."))?;
        match open.upgrade() {
            Some(open) => Ok(Lease { number, open }),
            None => self.open(&path).await,
        }
    }
}

impl Lease {
    pub(crate) fn route(&self, page: DatabaseRoute) -> AppRoute {
        AppRoute::Database { number: self.number, page }
    }

    /// The last one to let go closes the database.
    pub(crate) async fn release(self) -> Result<()> {
        match Arc::into_inner(self.open) {
            Some(open) => open.close().await,
            None => Ok(()),
        }
    }
}

impl Open {
    async fn close(&self) -> Result<()> {
        // If its file has been deleted, closing would lose all that is in it.
        let rescued = match self.database.check_in_place() {
            Ok(()) => Ok(()),
            Err(_) => self.backups.make(&self.database, Timestamp::now(), Monitor::default()).await,
        };
        Ok(self.database.close().await.and(rescued)?)
    }
}

impl Deref for Lease {
    type Target = Open;

    fn deref(&self) -> &Open {
        &self.open
    }
}
