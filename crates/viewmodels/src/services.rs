//! What the native shell provides.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use async_trait::async_trait;
use kartei_mvvm::{Cx, Dialogs, Messenger, Navigator, Result, Toasts, Vm};

use crate::Preferences;
use crate::routes::AppRoute;

#[derive(Clone)]
pub struct Services {
    pub picker: Arc<dyn FilePicker>,
    pub preferences: Arc<dyn PreferenceStore>,
    /// Where a database goes when the user has not named a place.
    pub home_folder: PathBuf,
}

/// What the pages of one window share.
#[derive(Clone)]
pub(crate) struct WindowServices {
    pub(crate) navigator: Cx<Navigator<AppRoute>>,
    pub(crate) dialogs: Vm<Dialogs>,
    pub(crate) toasts: Vm<Toasts>,
    pub(crate) messenger: Messenger,
    pub(crate) preferences: Arc<dyn PreferenceStore>,
}

/// The system's file dialogs. Each gives `None` when it is dismissed.
#[async_trait]
pub trait FilePicker: Send + Sync {
    async fn database_to_open(&self) -> Option<PathBuf>;
    async fn database_to_create(&self, suggestion: &Path) -> Option<PathBuf>;
    async fn file_to_import(&self) -> Option<PathBuf>;
}

pub trait PreferenceStore: Send + Sync {
    fn load(&self) -> Preferences;
    fn save(&self, preferences: &Preferences) -> Result<()>;
}

impl dyn PreferenceStore {
    pub(crate) fn change(&self, change: impl FnOnce(&mut Preferences)) -> Result<()> {
        let mut preferences = self.load();
        change(&mut preferences);
        self.save(&preferences)
    }
}
