//! Writing a file atomically, so that it appears whole or not at all.
//!
//! The file is written under a temporary name in the same folder, flushed to disk, and then
//! renamed.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

use tempfile::NamedTempFile;

use super::file::{self, LOG_SUFFIXES, creation_error, folder_of};
use crate::error::{Error, Result};

const UNFINISHED_PREFIX: &str = ".kartei-";

/// Writes a file for the user, such as an export. If the file exists, it is replaced and keeps its
/// permissions.
pub(crate) fn replace_file(path: &Path, write: impl FnOnce(&File) -> Result<()>) -> Result<()> {
    let failed = |cause| Error::writing(path, cause);
    let existing = path.metadata().ok();
    if let Some(metadata) = &existing {
        if metadata.is_dir() {
            return Err(Error::IsFolder { path: path.into() });
        }
        if metadata.permissions().readonly() || !metadata.is_file() {
            return Err(failed(ErrorKind::PermissionDenied.into()));
        }
    }

    let temporary = temporary_beside(path).map_err(failed)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions()).map_err(failed)?;
    }
    write(temporary.as_file())?;
    flush_to_disk(temporary.as_file()).map_err(failed)?;
    temporary.persist(path).map_err(|error| failed(error.error))?;
    Ok(())
}

/// Creates a new database file atomically. `fill` is called with a temporary path to write to.
/// Fails if `path` exists.
pub(crate) fn create_whole_database(
    path: &Path,
    fill: impl FnOnce(&Path) -> Result<()>,
) -> Result<()> {
    let failed = |cause| creation_error(path, cause);
    if path.symlink_metadata().is_ok() {
        return Err(failed(ErrorKind::AlreadyExists.into()));
    }

    let temporary = temporary_beside(path).map_err(failed)?;
    fill(temporary.path())?;
    flush_to_disk(temporary.as_file()).map_err(failed)?;

    // Remove the logs of an earlier database of this name. SQLite would apply them to the new file.
    for suffix in LOG_SUFFIXES {
        let orphaned_log = file::beside(path, suffix);
        if orphaned_log.exists() && !path.exists() {
            file::remove(&orphaned_log)?;
        }
    }
    temporary.into_temp_path().persist_noclobber(path).map_err(|error| failed(error.error))
}

/// Whether a path is named like this module's temporary files, which a killed process leaves
/// behind.
pub(crate) fn is_unfinished(path: &Path) -> bool {
    let Some(name) = path.file_name() else { return false };
    name.as_encoded_bytes().starts_with(UNFINISHED_PREFIX.as_bytes())
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    // Use `File::create_new` to get the default permissions. `tempfile` would make the file private
    // to this user, even after the rename.
    tempfile::Builder::new()
        .prefix(UNFINISHED_PREFIX)
        .make_in(folder_of(path), |path| File::create_new(path))
}

/// Waits until a file is on disk. Some network and user-space file systems do not support flushing.
/// That error is ignored, since the file has still been written.
fn flush_to_disk(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_unsupported(&error) => Ok(()),
        result => result,
    }
}

fn is_unsupported(error: &io::Error) -> bool {
    // Rust has no `ErrorKind` for these codes: Apple's ENOTTY and ENOTSUP, and Windows'
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    let codes: &[i32] = if cfg!(target_vendor = "apple") {
        &[25, 45]
    } else if cfg!(windows) {
        &[1, 50]
    } else {
        &[]
    };
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_file_system_that_cannot_flush_is_no_failure() {
        let file = File::open("/proc/self/status").unwrap();
        assert!(file.sync_all().is_err());
        assert!(flush_to_disk(&file).is_ok());
    }
}
