//! Where new databases go when the user has not named a place.

use std::path::{Path, PathBuf};

use kartei_core::{EXTENSION, free_name};
use kartei_mvvm::{Error, Result};

/// `name.kartei` in `folder`, or the first of `name 2.kartei`, `name 3.kartei`… that is free.
pub(crate) fn free_path(folder: &Path, name: &str) -> PathBuf {
    let path = |name: &str| folder.join(format!("{name}.{EXTENSION}"));
    path(&free_name(name, |name| path(name).exists()))
}

/// Like [`free_path`], in a folder that is made if need be.
pub(crate) fn place_in(folder: &Path, name: &str) -> Result<PathBuf> {
    if let Err(cause) = std::fs::create_dir_all(folder) {
        return Err(Error::message(format!(
            "Cannot create the folder “{}”: {}. Choose “New database” to keep your data elsewhere, and import into that.",
            folder.display(),
            cause.kind()
        )));
    }
    Ok(free_path(folder, name))
}
