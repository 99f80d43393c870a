//! Default paths for new databases.

use std::path::{Path, PathBuf};

use kartei_core::{EXTENSION, free_name};
use kartei_mvvm::{Error, Result};

/// `name.kartei` in `folder`, or the first of `name 2.kartei`, `name 3.kartei`… that is free.
pub(super) fn free_path(folder: &Path, name: &str) -> PathBuf {
    let path_for = |name: &str| folder.join(format!("{name}.{EXTENSION}"));
    let name = free_name(name, |candidate| path_for(candidate).exists());
    path_for(&name)
}

/// Creates the folder for new databases, unless it exists.
pub(super) fn create_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder).map_err(|cause| {
        Error::message(format!(
            "Cannot create the folder “{}”: {}. Choose “New database” to keep your data elsewhere, and import into that.",
            folder.display(),
            cause.kind()
        ))
    })
}
