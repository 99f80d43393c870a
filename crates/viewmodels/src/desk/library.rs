use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use kartei_core::Database;
use kartei_mvvm::{Error, Result};
use tokio::sync::Mutex;

use crate::routes::{AppRoute, DatabaseRoute};

/// The databases that have been opened since the start. Windows on the same file share one
/// [`Database`], which is how each hears of the others' edits.
#[derive(Default)]
pub(crate) struct Library(Mutex<Vec<(PathBuf, Weak<Database>)>>);

/// A share in an open database.
#[derive(Clone)]
pub(crate) struct Lease {
    /// Its number in routes.
    pub(crate) number: u32,
    pub(crate) database: Arc<Database>,
}

impl Library {
    pub(crate) async fn open(&self, path: &Path) -> Result<Lease> {
        let mut entries = self.0.lock().await;
        // If the file is not there, opening it says so.
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let number = entries
            .iter()
            .position(|(known, database)| {
                real(known) == real(path)
                    && database.upgrade().is_none_or(|open| open.check_in_place().is_ok())
            })
            .unwrap_or(entries.len());
        let database = match entries.get(number).and_then(|(_, database)| database.upgrade()) {
            Some(database) => database,
            None => Arc::new(Database::open(path).await?),
        };
        let entry = (database.path().to_owned(), Arc::downgrade(&database));
        match entries.get_mut(number) {
            Some(known) => *known = entry,
            None => entries.push(entry),
        }
        Ok(Lease { number: number as u32, database })
    }

    pub(crate) async fn reopen(&self, number: u32) -> Result<Lease> {
        let entry = self.0.lock().await.get(number as usize).cloned();
        let (path, open) =
            entry.ok_or_else(|| Error::message("That database has not been opened."))?;
        match open.upgrade() {
            Some(database) => Ok(Lease { number, database }),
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
        if let Some(database) = Arc::into_inner(self.database) {
            database.close().await?;
        }
        Ok(())
    }
}
