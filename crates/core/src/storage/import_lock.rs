//! Detects whether any process is importing into a database.
//!
//! Each running import holds a shared lock on a file beside the database. The system releases that
//! lock if the import is killed. So if an exclusive lock succeeds, no import is running.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use super::file;
use crate::error::{Error, Result};

/// A lock on the import lock file. Dropping the last lock removes the file.
pub(super) struct ImportLock {
    file: File,
    path: PathBuf,
}

impl ImportLock {
    /// Whether the lock file exists, which means that an import is running or was killed.
    pub(super) fn exists(database: &Path) -> bool {
        lock_path(database).exists()
    }

    /// Takes a shared lock for an import. Blocks while an exclusive lock is held.
    pub(super) fn shared(database: &Path) -> Result<Self> {
        loop {
            let lock = Self::open(database)?;
            lock.file.lock_shared().map_err(|cause| lock.error(cause))?;
            // The previous holder may have removed the file meanwhile. Other processes cannot see a
            // lock on a removed file, so try again in that case.
            if lock.path.exists() {
                return Ok(lock);
            }
        }
    }

    /// Takes an exclusive lock. Returns `None` while an import is running.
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
        // After unlocking, an exclusive lock succeeds only if there is no other holder.
        let is_last_holder = self.file.unlock().is_ok() && self.file.try_lock().is_ok();
        if is_last_holder && let Err(error) = fs::remove_file(&self.path) {
            tracing::debug!(%error, "the import lock stays behind");
        }
    }
}

fn lock_path(database: &Path) -> PathBuf {
    file::beside(database, "-import")
}
