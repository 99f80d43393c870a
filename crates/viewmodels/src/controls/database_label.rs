//! A database's name and folder, as the welcome page and the sidebar show them.

use std::path::{Path, PathBuf};

use serde::Serialize;
use specta::Type;

#[derive(Serialize, Type)]
pub(crate) struct DatabaseLabel {
    pub(crate) name: String,
    folder: String,
    #[serde(skip)]
    pub(crate) path: PathBuf,
}

impl DatabaseLabel {
    pub(crate) fn new(path: &Path) -> Self {
        let folder = path.parent().unwrap_or(path);
        Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            folder: abbreviate_home(folder).display().to_string(),
            path: path.to_owned(),
        }
    }
}

/// Writes the user's home folder as `~`, on the systems where that is usual.
fn abbreviate_home(folder: &Path) -> PathBuf {
    if cfg!(unix)
        && let Some(home) = std::env::home_dir()
        && let Ok(within_home) = folder.strip_prefix(home)
    {
        return Path::new("~").join(within_home);
    }
    folder.to_owned()
}
