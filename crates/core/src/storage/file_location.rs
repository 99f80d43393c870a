use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use file_id::FileId;

use crate::error::{Error, Result};

/// Where an open database's file is. Unix lets it be moved or deleted meanwhile, and SQLite would
/// then go on writing where nobody will look.
pub(crate) struct FileLocation {
    path: PathBuf,
    identity: (u64, u64),
}

impl FileLocation {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let metadata = path.metadata().map_err(|cause| Error::reading(path, cause))?;
        Ok(Self { path: path.into(), identity: identity(&metadata) })
    }

    /// Differs for a copy of the file, but outlasts a restart and a move within its disk.
    pub(crate) fn lasting_identity(&self) -> Result<String> {
        let unreadable = |cause| Error::reading(&self.path, cause);
        let number = match file_id::get_file_id(&self.path).map_err(unreadable)? {
            FileId::Inode { inode_number: number, .. }
            | FileId::LowRes { file_index: number, .. } => number.into(),
            FileId::HighRes { file_id, .. } => file_id,
        };
        // Numbers are reused, and not every file system knows this.
        let born = self
            .path
            .metadata()
            .map_err(unreadable)?
            .created()
            .ok()
            .and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        Ok(format!("{number}:{}", born.unwrap_or_default().as_nanos()))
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
