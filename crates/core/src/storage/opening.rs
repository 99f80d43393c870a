//! Prepares a file for opening: verifies it, migrates it, and makes a local copy if needed.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use rusqlite::OpenFlags;
use tempfile::TempDir;
use tokio::task::spawn_blocking;

use super::verify::verify;
use super::{EXTENSION, file, folder};
use crate::error::{Error, Result, StorageFault};
use crate::monitor::Monitor;
use crate::schema::free_name;

/// Why a database is read-only.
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

/// A database of the newest format, which can be connected to.
pub(crate) struct ReadyFile {
    /// The absolute path of the user's file.
    pub(crate) path: PathBuf,
    pub(crate) read_only: Option<ReadOnlyCause>,
    /// A temporary copy to open instead of the file. Set if the file is on a network, or is
    /// read-only and of an older format.
    pub(crate) copy: Option<LocalCopy>,
}

/// A copy of a database in a temporary folder. Dropping this deletes the copy.
pub(crate) struct LocalCopy {
    path: PathBuf,
    _folder: TempDir,
}

impl ReadyFile {
    pub(crate) async fn prepare(path: &Path) -> Result<Self> {
        if path.is_file() && folder::is_on_network(path) {
            return Self::from_copy(path, ReadOnlyCause::NetworkFolder).await;
        }

        let verified = verify(path, path)?;
        if let Some(format) = verified.older_format {
            if verified.is_read_only {
                return Self::from_copy(path, ReadOnlyCause::Permissions).await;
            }
            let original = verified.absolute_path.clone();
            spawn_blocking(move || keep_copy_of_older_format(&original, format)).await??;
            file::migrate(&verified.absolute_path).await?;
        }

        let read_only = verified.is_read_only.then_some(ReadOnlyCause::Permissions);
        Ok(Self { path: verified.absolute_path, read_only, copy: None })
    }

    /// Returns the path for SQLite to open: the copy if there is one, or else the user's file.
    pub(crate) fn working_path(&self) -> &Path {
        match &self.copy {
            Some(copy) => &copy.path,
            None => &self.path,
        }
    }

    async fn from_copy(path: &Path, cause: ReadOnlyCause) -> Result<Self> {
        let absolute = std::path::absolute(path).map_err(|cause| Error::reading(path, cause))?;
        let source = absolute.clone();
        let copy = spawn_blocking(move || LocalCopy::of(&source)).await??;
        if verify(&copy.path, path)?.older_format.is_some() {
            file::migrate(&copy.path).await?;
        }
        Ok(Self { path: absolute, read_only: Some(cause), copy: Some(copy) })
    }
}

impl LocalCopy {
    fn of(original: &Path) -> Result<Self> {
        let folder = TempDir::with_prefix("kartei-").map_err(temporary_folder_error)?;
        let path = folder.path().join("copy");

        let database = File::open(original).map_err(|cause| Error::reading(original, cause))?;
        copy_contents(database, &path)?;

        // A program that has crashed may have left its last writes in the log.
        match File::open(file::beside(original, "-wal")) {
            Ok(log) => copy_contents(log, &file::beside(&path, "-wal"))?,
            Err(cause) if cause.kind() == ErrorKind::NotFound => {}
            Err(cause) => return Err(Error::reading(original, cause)),
        }
        Ok(Self { path, _folder: folder })
    }
}

/// Unlike `fs::copy`, this does not copy the source's permissions.
fn copy_contents(mut source: File, target: &Path) -> Result<()> {
    let mut target = File::create_new(target).map_err(temporary_folder_error)?;
    io::copy(&mut source, &mut target).map_err(temporary_folder_error)?;
    Ok(())
}

fn temporary_folder_error(cause: io::Error) -> Error {
    Error::File { path: std::env::temp_dir(), cause }
}

/// Copies `a.kartei` to `a (format 1).kartei` before a migration, so that older versions of Kartei
/// still have a file that they can open.
fn keep_copy_of_older_format(path: &Path, format: i32) -> Result<()> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let path_for = |name: &str| path.with_file_name(format!("{name}.{EXTENSION}"));
    let name = free_name(&format!("{stem} (format {format})"), |name| path_for(name).exists());

    let source = file::open(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    super::copy(&source, &path_for(&name), &Monitor::default(), || Ok(()))
}
