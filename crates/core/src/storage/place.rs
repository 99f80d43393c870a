use std::fs::Metadata;
use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// Where an open database's file is. Unix lets it be moved or deleted meanwhile, and SQLite would
/// then go on writing where nobody will look.
pub(crate) struct Place {
    path: PathBuf,
    identity: (u64, u64),
}

impl Place {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let metadata = path.metadata().map_err(|cause| Error::reading(path, cause))?;
        Ok(Self { path: path.into(), identity: identity(&metadata) })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn check(&self) -> Result<()> {
        match self.path.metadata() {
            Ok(metadata) if identity(&metadata) == self.identity => Ok(()),
            _ => Err(Error::Vanished { path: self.path.clone() }),
        }
    }
}

#[cfg(unix)]
fn identity(metadata: &Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;
    (metadata.dev(), metadata.ino())
}

/// Windows lets nobody move or replace a file that is open.
#[cfg(not(unix))]
fn identity(_: &Metadata) -> (u64, u64) {
    (0, 0)
}
