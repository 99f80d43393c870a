use std::path::{Path, PathBuf};
use std::sync::Arc;

use kartei_mvvm::{Cx, Page, Result, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::Desk;
use crate::routes::AppRoute;

/// The page shown while no database is open.
#[derive(ViewModel)]
pub(crate) struct Welcome {
    #[observable]
    recent: Vec<DatabaseLabel>,
    desk: Arc<Desk>,
}

#[derive(Serialize, Type)]
pub(crate) struct DatabaseLabel {
    pub(crate) name: String,
    folder: String,
    #[serde(skip)]
    path: PathBuf,
}

impl DatabaseLabel {
    pub(crate) fn new(path: &Path) -> Self {
        let folder = path.parent().unwrap_or(path);
        let within_home = std::env::home_dir()
            .and_then(|home| Some(Path::new("~").join(folder.strip_prefix(home).ok()?)));
        Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            folder: within_home
                .filter(|_| cfg!(unix))
                .as_deref()
                .unwrap_or(folder)
                .display()
                .to_string(),
            path: path.to_owned(),
        }
    }
}

#[view_model]
impl Welcome {
    pub(crate) fn new(desk: Arc<Desk>) -> Self {
        let recent = desk
            .preferences()
            .borrow()
            .recent
            .iter()
            .map(|recent| DatabaseLabel::new(&recent.path))
            .collect();
        Self { recent, desk }
    }

    /// Takes a database off the recent list. Its file stays.
    #[command]
    fn forget(&mut self, index: u32) -> Result<()> {
        let Some(path) = self.recent_path(index) else { return Ok(()) };
        self.recent.retain(|label| label.path != path);
        self.desk.change_preferences(|preferences| preferences.forget(&path))
    }

    pub(crate) fn recent_path(&self, index: u32) -> Option<PathBuf> {
        self.recent.get(index as usize).map(|label| label.path.clone())
    }
}

impl Page for Welcome {
    type Route = AppRoute;
    const IS_CACHED: bool = false;

    fn entered(&mut self, _: &AppRoute, cx: &Cx<Self>) {
        let saved = self.desk.change_preferences(|preferences| preferences.reopen = false);
        cx.spawn(async |_| saved);
    }
}
