//! Gets a file ready to be connected to: checked, of the newest format, and on a local disk.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use tokio::task::spawn_blocking;

use super::{file, folder};
use crate::error::{Error, Result, StorageFault};

/// Why a database takes no changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReadOnlyCause {
    Permissions,
    NetworkFolder,
}

impl From<ReadOnlyCause> for Error {
    fn from(cause: ReadOnlyCause) -> Self {
        match cause {
            ReadOnlyCause::Permissions => StorageFault::ReadOnly.into(),
            ReadOnlyCause::NetworkFolder => Self::NetworkFolder,
        }
    }
}

pub(crate) struct ReadyFile {
    /// The absolute path of the user's file.
    pub(crate) path: PathBuf,
    pub(crate) read_only: Option<ReadOnlyCause>,
    /// Stands in for a file that cannot be used where it is. It goes when this is dropped.
    pub(crate) copy: Option<LocalCopy>,
}

pub(crate) struct LocalCopy {
    path: PathBuf,
    _folder: TempDir,
}

impl ReadyFile {
    pub(crate) async fn prepare(path: &Path) -> Result<Self> {
        if path.is_file() && folder::is_on_network(path) {
            return Self::from_copy(path, ReadOnlyCause::NetworkFolder).await;
        }
        let verified = file::verify(path, path)?;
        let read_only = verified.is_read_only.then_some(ReadOnlyCause::Permissions);
        match (verified.older_format, read_only) {
            (Some(_), Some(cause)) => return Self::from_copy(path, cause).await,
            (Some(format), None) => {
                let source = verified.path.clone();
                spawn_blocking(move || file::back_up(&source, format)).await??;
                file::migrate(&verified.path).await?;
            }
            (None, _) => {}
        }
        Ok(Self { path: verified.path, read_only, copy: None })
    }

    /// The file that SQLite is to open.
    pub(crate) fn working_path(&self) -> &Path {
        self.copy.as_ref().map_or(&self.path, |copy| &copy.path)
    }

    async fn from_copy(path: &Path, cause: ReadOnlyCause) -> Result<Self> {
        let absolute = std::path::absolute(path).map_err(|cause| Error::reading(path, cause))?;
        let source = absolute.clone();
        let copy = spawn_blocking(move || LocalCopy::of(&source)).await??;
        if file::verify(&copy.path, path)?.older_format.is_some() {
            file::migrate(&copy.path).await?;
        }
        Ok(Self { path: absolute, read_only: Some(cause), copy: Some(copy) })
    }
}

impl LocalCopy {
    fn of(original: &Path) -> Result<Self> {
        let failed = |cause| Error::File { path: std::env::temp_dir(), cause };
        let folder = TempDir::with_prefix("kartei-").map_err(failed)?;
        let path = folder.path().join("copy");
        // A program that has crashed may have left its last writes in the log.
        for suffix in ["", "-wal"] {
            let mut source = match fs::File::open(file::beside(original, suffix)) {
                Err(cause) if cause.kind() == ErrorKind::NotFound && !suffix.is_empty() => continue,
                opened => opened.map_err(|cause| Error::reading(original, cause))?,
            };
            // Unlike `fs::copy`, this does not pass the original's permissions on.
            let mut target = fs::File::create_new(file::beside(&path, suffix)).map_err(failed)?;
            std::io::copy(&mut source, &mut target).map_err(failed)?;
        }
        Ok(Self { path, _folder: folder })
    }
}
