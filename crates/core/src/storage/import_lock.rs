//! Tells whether any process is importing into a database.
//!
//! Each running import holds a shared lock on a file beside the database. The system releases that lock
//! if the import is killed. So whoever gets the lock exclusively knows that no import is running.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use super::file;
use crate::error::{Error, Result};

/// A lock on the file. The last one to be dropped removes the file.
pub(super) struct ImportLock {
    file: File,
    path: PathBuf,
}

impl ImportLock {
    /// Whether the lock file is there, because an import is running or has been killed.
    pub(super) fn exists(database: &Path) -> bool {
        lock_path(database).exists()
    }

    /// Takes the lock for an import. It waits while somebody holds the lock exclusively.
    pub(super) fn shared(database: &Path) -> Result<Self> {
        loop {
            let lock = Self::open(database)?;
            lock.file.lock_shared().map_err(|cause| lock.error(cause))?;
            // The previous holder may have removed the file meanwhile, and nobody would see a lock on that.
            if lock.path.exists() {
                return Ok(lock);
            }
        }
    }

    /// None while an import is running.
    pub(super) fn try_exclusive(database: &Path) -> Result<Option<Self>> {
        let lock = Self::open(database)?;
        match lock.file.try_lock() {
            Ok(()) => Ok(Some(lock)),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(cause)) => Err(lock.error(cause)),
        }
    }

    fn open(database: &Path) -> Result<Self> {
        let path = lock_path(database);
        let opened =
            File::options().read(true).write(true).create(true).truncate(false).open(&path);
        let file = opened.map_err(|cause| file::creation_error(&path, cause))?;
        Ok(Self { file, path })
    }

    fn error(&self, cause: std::io::Error) -> Error {
        Error::File { path: self.path.clone(), cause }
    }
}

impl Drop for ImportLock {
    fn drop(&mut self) {
        let is_last_holder = self.file.unlock().is_ok() && self.file.try_lock().is_ok();
        if is_last_holder && let Err(error) = fs::remove_file(&self.path) {
            tracing::debug!(%error, "the import lock stays behind");
        }
    }
}

fn lock_path(database: &Path) -> PathBuf {
    file::beside(database, "-import")
}
