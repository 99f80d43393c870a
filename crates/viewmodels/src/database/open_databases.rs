//! Opens each database file once, however many windows ask for it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use kartei_core::{Backups, Database, Network, Notation};
use kartei_mvvm::{Error, Result};
use tokio::sync::Mutex;

use super::lease::{DatabaseLease, OpenDatabase};

/// The databases that have been opened since the start. Windows on the same file share one
/// [`Database`], so each window is notified of the others' edits.
pub(crate) struct OpenDatabases {
    /// An entry's index is the database's number in routes. The entry stays when the database is
    /// closed, so that going back to such a route can open the file again.
    entries: Mutex<Vec<Entry>>,
    /// The same databases as in `entries`. That lock is held throughout a slow open, whereas this
    /// list can be read at any time.
    open: parking_lot::Mutex<Vec<Weak<OpenDatabase>>>,
    notation: parking_lot::Mutex<Notation>,
    network: Network,
    backups: Backups,
}

/// A database that is open, or that has been open since the start.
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
        let Some(number) = entries.iter().position(|entry| entry.is_for(path)) else {
            let open = self.open_file(path).await?;
            let number = entries.len();
            entries.push(Entry::new(&open));
            return Ok(DatabaseLease::new(number as u32, open));
        };

        let open = match entries[number].open.upgrade() {
            Some(open) => open,
            None => self.open_file(path).await?,
        };
        entries[number] = Entry::new(&open);
        Ok(DatabaseLease::new(number as u32, open))
    }

    /// Returns a lease on the database with this route number. Reopens the file if it was closed.
    pub(crate) async fn reopen(&self, number: u32) -> Result<DatabaseLease> {
        let entry = self.entries.lock().await.get(number as usize).cloned();
        let Some(entry) = entry else {
            return Err(Error::message("That database has not been opened."));
        };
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

    /// Opens a database, and starts its background work.
    async fn open_file(&self, path: &Path) -> Result<Arc<OpenDatabase>> {
        let database = Database::open(path).await?;
        let open = Arc::new(OpenDatabase::start(database, &self.network, self.backups.clone())?);
        self.open.lock().push(Arc::downgrade(&open));
        open.database.set_notation(self.notation());
        Ok(open)
    }
}

impl Entry {
    fn new(open: &Arc<OpenDatabase>) -> Self {
        Self { path: open.database.path().to_owned(), open: Arc::downgrade(open) }
    }

    /// Whether this entry refers to the file that is now at `path`.
    fn is_for(&self, path: &Path) -> bool {
        if canonical(&self.path) != canonical(path) {
            return false;
        }
        match self.open.upgrade() {
            // The open file may have been moved, or replaced by another file.
            Some(open) => open.database.check_in_place().is_ok(),
            None => true,
        }
    }
}

/// Resolves symbolic links. A missing file keeps its path as given, so that opening the file
/// reports the error.
fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
