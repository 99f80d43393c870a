//! The preferences, as they are saved.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use kartei_core::{Database, DatabaseId, Notation, TableId, ViewId};
use serde::{Deserialize, Serialize};
use specta::Type;

const MAX_RECENT: usize = 8;

/// What Kartei remembers between starts. Losing it loses no data.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub(crate) theme: Theme,
    pub(crate) density: Density,
    /// None while it follows the system's locale.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) notation: Option<Notation>,
    pub(crate) dismissed_tips: BTreeSet<String>,
    /// The latest first.
    pub(crate) recent: Vec<RecentDatabase>,
    /// Where each database that has ever been opened was last seen. A `kartei://` URL opens no other.
    pub(crate) known: BTreeMap<DatabaseId, PathBuf>,
    /// Whether the first of `recent` was still open when Kartei last ended.
    pub(crate) reopen: bool,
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

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct RecentDatabase {
    pub(crate) path: PathBuf,
    /// The table that was last shown, and which of its saved views.
    pub(crate) table: Option<TableId>,
    #[serde(default)]
    pub(crate) view: Option<ViewId>,
}

impl Preferences {
    pub(crate) fn note_open(
        &mut self,
        database: &Database,
        shown: Option<(TableId, Option<ViewId>)>,
    ) {
        let path = database.path();
        // JSON cannot hold a path that is not Unicode.
        self.reopen = path.to_str().is_some();
        if self.reopen {
            self.forget(path);
            let (table, view) = shown.unzip();
            self.recent
                .insert(0, RecentDatabase { path: path.to_owned(), table, view: view.flatten() });
            self.recent.truncate(MAX_RECENT);
            self.known.insert(database.id(), path.to_owned());
        }
    }

    pub(crate) fn forget(&mut self, path: &Path) {
        self.recent.retain(|recent| recent.path != path);
        self.known.retain(|_, known| known != path);
    }
}
