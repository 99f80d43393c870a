//! Detects that a database's file has been moved, deleted or replaced while it is open.

use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use file_id::FileId;

use crate::error::{Error, Result};

/// The path and inode of an open database. Unix allows an open file to be moved or deleted, and
/// SQLite would then keep writing to a file that is no longer at the path.
pub(crate) struct FileLocation {
    path: PathBuf,
    inode: Inode,
}

/// Identifies a file for as long as it is open.
#[derive(PartialEq)]
struct Inode {
    device: u64,
    number: u64,
}

impl FileLocation {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let metadata = path.metadata().map_err(|cause| Error::reading(path, cause))?;
        Ok(Self { path: path.into(), inode: Inode::of(&metadata) })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Fails unless the same file is still at the path.
    pub(crate) fn check(&self) -> Result<()> {
        match self.path.metadata() {
            Ok(metadata) if Inode::of(&metadata) == self.inode => Ok(()),
            _ => Err(Error::Vanished { path: self.path.clone() }),
        }
    }

    /// Returns a string that identifies this file. It differs for a copy of the file, but survives
    /// a restart and a move within the same disk.
    pub(crate) fn persistent_identity(&self) -> Result<String> {
        let unreadable = |cause| Error::reading(&self.path, cause);
        let file_number = match file_id::get_file_id(&self.path).map_err(unreadable)? {
            FileId::Inode { inode_number, .. } => inode_number.into(),
            FileId::LowRes { file_index, .. } => file_index.into(),
            FileId::HighRes { file_id, .. } => file_id,
        };

        // File numbers are reused, so the creation time is added if the file system records it.
        let metadata = self.path.metadata().map_err(unreadable)?;
        let created = match metadata.created() {
            Ok(time) => time.duration_since(UNIX_EPOCH).unwrap_or_default(),
            Err(_) => Duration::ZERO,
        };
        Ok(format!("{file_number}:{}", created.as_nanos()))
    }
}

impl Inode {
    #[cfg(unix)]
    fn of(metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self { device: metadata.dev(), number: metadata.ino() }
    }

    /// Windows does not allow an open file to be moved or replaced, so a constant will do.
    #[cfg(not(unix))]
    fn of(_: &Metadata) -> Self {
        Self { device: 0, number: 0 }
    }
}
