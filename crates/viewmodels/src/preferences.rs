use std::path::{Path, PathBuf};

use kartei_core::TableId;
use serde::{Deserialize, Serialize};
use specta::Type;

const MAX_RECENT: usize = 8;

/// What Kartei remembers between starts. Losing it loses no data.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub theme: Theme,
    /// The latest first.
    pub recent: Vec<RecentDatabase>,
    /// Whether the first of `recent` was still open when Kartei last ended.
    pub reopen: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RecentDatabase {
    pub path: PathBuf,
    /// The table that was last shown.
    pub table: Option<TableId>,
}

impl Preferences {
    pub(crate) fn note_open(&mut self, path: &Path, table: Option<TableId>) {
        // JSON cannot hold a path that is not Unicode.
        self.reopen = path.to_str().is_some();
        if self.reopen {
            self.forget(path);
            self.recent.insert(0, RecentDatabase { path: path.to_owned(), table });
            self.recent.truncate(MAX_RECENT);
        }
    }

    pub(crate) fn forget(&mut self, path: &Path) {
        self.recent.retain(|recent| recent.path != path);
    }
}
