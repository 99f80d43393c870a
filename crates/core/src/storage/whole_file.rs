//! Writing a file for the user, such as an export, so that it appears whole or not at all.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::error::{Error, Result};

/// Writes a temporary file beside `path`, and renames it once it is on disk.
pub(crate) fn replace_file(path: &Path, write: impl FnOnce(&File) -> Result<()>) -> Result<()> {
    let failed = |cause| Error::writing(path, cause);
    let existing = path.metadata().ok();
    match &existing {
        Some(metadata) if metadata.is_dir() => return Err(Error::IsFolder { path: path.into() }),
        Some(metadata) if metadata.permissions().readonly() || !metadata.is_file() => {
            return Err(failed(io::ErrorKind::PermissionDenied.into()));
        }
        _ => {}
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any other file, since a temporary one would be private for good.
    let temporary = tempfile::Builder::new()
        .prefix(".kartei-")
        .make_in(folder, |path| File::create_new(path))
        .map_err(failed)?;
    existing
        .map_or(Ok(()), |metadata| temporary.as_file().set_permissions(metadata.permissions()))
        .map_err(failed)?;
    write(temporary.as_file())?;
    super::file::flush_to_disk(temporary.as_file()).map_err(failed)?;
    temporary.persist(path).map(drop).map_err(|error| failed(error.error))
}
