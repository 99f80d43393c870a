//! What the user can ask Kartei to open, and where new databases go.

use std::path::{Path, PathBuf};

use kartei_core::{EXTENSION, ImportSource, Warning, free_name, is_database};
use kartei_mvvm::{Error, Result};

pub(crate) enum Opening {
    NewDatabase(PathBuf),
    Database { path: PathBuf, at_last_table: bool },
    Import(ImportSource),
}

impl Opening {
    /// A path from the command line or a drop.
    pub(crate) fn of_path(path: PathBuf) -> Self {
        if is_database(&path) {
            Self::Database { path, at_last_table: false }
        } else {
            Self::Import(ImportSource::file(path))
        }
    }

    pub(crate) fn new_database(mut path: PathBuf) -> Self {
        if !is_database(&path) {
            path.add_extension(EXTENSION);
        }
        Self::NewDatabase(path)
    }

    pub(crate) fn sample() -> Self {
        Self::Import(ImportSource::built_in(
            "Plant nursery.csv",
            include_bytes!("../assets/plant-nursery.csv"),
        ))
    }

    pub(crate) fn activity(&self) -> String {
        match self {
            Self::NewDatabase(path) | Self::Database { path, .. } => {
                format!("Opening {}", path.file_name().unwrap_or_default().display())
            }
            Self::Import(source) => format!("Importing {}", source.file_name()),
        }
    }
}

/// `name.kartei` in `folder`, or the first of `name 2.kartei`, `name 3.kartei`… that is free.
pub(crate) fn free_path(folder: &Path, name: &str) -> PathBuf {
    let path = |name: &str| folder.join(format!("{name}.{EXTENSION}"));
    path(&free_name(name, |name| path(name).exists()))
}

pub(crate) fn ensure_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder).map_err(|cause| {
        let (folder, cause) = (folder.display(), cause.kind());
        Error::message(format!("Cannot create the folder “{folder}”: {cause}. Choose “New database” to keep your data elsewhere, and import into that."))
    })
}

/// A warning, with what a user of the window can do about it.
pub(crate) fn remark(warning: &Warning) -> String {
    match warning {
        Warning::AmbiguousDates { .. } => {
            format!("{warning} To get dates, save them as 2024-12-31 and import again.")
        }
        _ => warning.to_string(),
    }
}
