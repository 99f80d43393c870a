//! The preferences, as they are saved.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use kartei_core::{Database, DatabaseId, Notation, TableId, ViewId};
use serde::{Deserialize, Serialize};
use specta::Type;

const MAX_RECENT_DATABASES: usize = 8;

/// What Kartei remembers between starts. Losing it loses no data.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub(crate) theme: Theme,
    pub(crate) density: Density,
    /// How numbers and dates are written. While this is `None`, the system's locale decides.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) notation: Option<Notation>,
    /// The ids of the tips that the user has dismissed.
    pub(crate) dismissed_tips: BTreeSet<String>,
    /// The databases that were opened last, with the latest first.
    pub(crate) recent: Vec<RecentDatabase>,
    /// The last path of each database that has ever been opened. A `kartei://` URL can open only
    /// these databases.
    #[serde(rename = "known")]
    pub(crate) known_paths: BTreeMap<DatabaseId, PathBuf>,
    /// Whether the latest database was still open when Kartei last ended.
    #[serde(rename = "reopen")]
    pub(crate) reopens_latest: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Density {
    Compact,
    #[default]
    Regular,
    Roomy,
}

/// An entry in the list of recent databases.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct RecentDatabase {
    pub(crate) path: PathBuf,
    /// The table that was last shown.
    pub(crate) table: Option<TableId>,
    /// The saved view in which that table was shown.
    #[serde(default)]
    pub(crate) view: Option<ViewId>,
}

impl Preferences {
    /// Puts a database at the top of the recent list, with the table or view that it shows.
    pub(crate) fn remember_database(
        &mut self,
        database: &Database,
        table: Option<TableId>,
        view: Option<ViewId>,
    ) {
        let path = database.path();
        // JSON cannot hold a path that is not Unicode.
        if path.to_str().is_none() {
            self.reopens_latest = false;
            return;
        }

        self.forget_database(path);
        self.recent.insert(0, RecentDatabase { path: path.to_owned(), table, view });
        self.recent.truncate(MAX_RECENT_DATABASES);
        self.known_paths.insert(database.id(), path.to_owned());
        self.reopens_latest = true;
    }

    /// Removes a database from the recent list, and stops `kartei://` URLs from opening it.
    pub(crate) fn forget_database(&mut self, path: &Path) {
        self.recent.retain(|recent| recent.path != path);
        self.known_paths.retain(|_, known_path| known_path != path);
    }

    /// The database to open when the app is launched without a file or URL.
    pub(crate) fn database_to_reopen(&self) -> Option<PathBuf> {
        if !self.reopens_latest {
            return None;
        }
        self.recent.first().map(|latest| latest.path.clone())
    }
}
