//! The welcome page, with its list of recent databases.

use std::path::PathBuf;

use kartei_mvvm::{Cx, Page, Result, ViewModel, view_model};

use crate::controls::DatabaseLabel;
use crate::helpers::report_failure;
use crate::preferences::SharedPreferences;
use crate::routes::AppRoute;

/// The page shown while no database is open.
#[derive(ViewModel)]
pub(crate) struct Welcome {
    #[observable]
    recent: Vec<DatabaseLabel>,
    preferences: SharedPreferences,
}

#[view_model]
impl Welcome {
    pub(crate) fn new(preferences: SharedPreferences) -> Self {
        let databases = preferences.get().recent;
        let recent = databases.iter().map(|database| DatabaseLabel::new(&database.path)).collect();
        Self { recent, preferences }
    }

    /// Removes a database from the recent list. The file is not deleted.
    #[command]
    fn forget(&mut self, index: u32) -> Result<()> {
        let Some(path) = self.recent_path(index) else { return Ok(()) };
        self.recent.retain(|label| label.path != path);
        self.preferences.change(|preferences| preferences.forget_database(&path))
    }

    pub(crate) fn recent_path(&self, index: u32) -> Option<PathBuf> {
        self.recent.get(index as usize).map(|label| label.path.clone())
    }
}

impl Page for Welcome {
    type Route = AppRoute;
    const IS_CACHED: bool = false;

    fn entered(&mut self, _: &AppRoute, cx: &Cx<Self>) {
        // The window has no database now, so the next start should not reopen one.
        let saved = self.preferences.change(|preferences| preferences.reopens_latest = false);
        report_failure(cx, saved);
    }
}
