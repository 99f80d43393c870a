//! Opens each database file once, however many windows ask for it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use kartei_core::{Backups, Database, Network, Notation};
use kartei_mvvm::{Error, Result};
use tokio::sync::Mutex;

use super::lease::{DatabaseLease, OpenDatabase};

/// The databases that have been opened since the start. Windows on the same file share one
/// [`Database`], which is how each hears of the others' edits.
pub(crate) struct OpenDatabases {
    /// An entry's index is the database's number in routes. It stays when the database is closed.
    entries: Mutex<Vec<Entry>>,
    /// The same databases, within reach also while `entries` is locked for a slow opening.
    open: parking_lot::Mutex<Vec<Weak<OpenDatabase>>>,
    notation: parking_lot::Mutex<Notation>,
    network: Network,
    backups: Backups,
}

#[derive(Clone)]
struct Entry {
    path: PathBuf,
    open: Weak<OpenDatabase>,
}

impl OpenDatabases {
    pub(crate) fn new(network: Network, backups: Backups, notation: Notation) -> Self {
        Self {
            entries: Mutex::default(),
            open: parking_lot::Mutex::default(),
            notation: parking_lot::Mutex::new(notation),
            network,
            backups,
        }
    }

    /// Opens the file, unless it is open already.
    pub(crate) async fn open(&self, path: &Path) -> Result<DatabaseLease> {
        let mut entries = self.entries.lock().await;
        let number = entries.iter().position(|entry| entry.is_for(path)).unwrap_or(entries.len());
        let open = match entries.get(number).and_then(|entry| entry.open.upgrade()) {
            Some(open) => open,
            None => self.start(Database::open(path).await?)?,
        };

        let entry = Entry { path: open.database.path().to_owned(), open: Arc::downgrade(&open) };
        match entries.get_mut(number) {
            Some(known) => *known = entry,
            None => entries.push(entry),
        }
        Ok(DatabaseLease::new(number as u32, open))
    }

    /// Gives the database that has this number in routes, and opens it again if it has been closed.
    pub(crate) async fn reopen(&self, number: u32) -> Result<DatabaseLease> {
        let entry = self.entries.lock().await.get(number as usize).cloned();
        let entry = entry.ok_or_else(|| Error::message("That database has not been opened."))?;
        match entry.open.upgrade() {
            Some(open) => Ok(DatabaseLease::new(number, open)),
            None => self.open(&entry.path).await,
        }
    }

    /// How the user writes numbers and dates. It is the same for every database.
    pub(crate) fn notation(&self) -> Notation {
        *self.notation.lock()
    }

    pub(crate) fn set_notation(&self, notation: Notation) {
        *self.notation.lock() = notation;
        for open in self.all_open() {
            open.database.set_notation(notation);
        }
    }

    /// Closes every database, even one that a window still shows.
    pub(crate) async fn close_all(&self) {
        for open in self.all_open() {
            if let Err(error) = open.close().await {
                tracing::error!(%error, "a database could not be closed");
            }
        }
    }

    fn all_open(&self) -> Vec<Arc<OpenDatabase>> {
        self.open.lock().iter().filter_map(Weak::upgrade).collect()
    }

    fn start(&self, database: Database) -> Result<Arc<OpenDatabase>> {
        let open = Arc::new(OpenDatabase::start(database, &self.network, self.backups.clone())?);
        self.open.lock().push(Arc::downgrade(&open));
        open.database.set_notation(self.notation());
        Ok(open)
    }
}

impl Entry {
    /// False if the entry's database is open on a file that has since been replaced or moved.
    fn is_for(&self, path: &Path) -> bool {
        canonical(&self.path) == canonical(path)
            && self.open.upgrade().is_none_or(|open| open.database.check_in_place().is_ok())
    }
}

/// A missing file keeps its path as given. Opening it then reports the error.
fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
