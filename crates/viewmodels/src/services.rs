//! What the native shell provides.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use async_trait::async_trait;
use kartei_core::{Backups, Network, WebAddress};
use kartei_mvvm::{Cx, Dialogs, Messenger, Navigator, Result, Toasts, Vm, Windows};

use crate::attention::Attention;
use crate::dialogs::AppDialog;
use crate::routes::AppRoute;
use crate::{Desk, Locale, Menu, Preferences};

#[derive(Clone)]
pub struct Services {
    pub picker: Arc<dyn FilePicker>,
    pub preferences: Arc<dyn PreferenceStore>,
    pub system: Arc<dyn System>,
    pub windows: Arc<dyn Windows>,
    /// The smaller kind, for one record. None on a system where an app has only one window.
    pub record_windows: Option<Arc<dyn Windows>>,
    /// None in a build that was not configured for updates.
    pub updater: Option<Arc<dyn Updater>>,
    /// Where a database goes when the user has not named a place.
    pub home_folder: PathBuf,
    pub log_folder: PathBuf,
    pub backups: Backups,
    pub network: Network,
}

/// What the pages of one window share.
#[derive(Clone)]
pub(crate) struct WindowServices {
    pub(crate) key: String,
    pub(crate) navigator: Cx<Navigator<AppRoute>>,
    pub(crate) dialogs: Vm<Dialogs<AppDialog>>,
    pub(crate) toasts: Vm<Toasts>,
    pub(crate) messenger: Messenger,
    pub(crate) attention: Attention,
    pub(crate) desk: Arc<Desk>,
}

/// The system's file dialogs. Each gives `None` when it is dismissed.
#[async_trait]
pub trait FilePicker: Send + Sync {
    async fn database_to_open(&self) -> Result<Option<PathBuf>>;
    async fn database_to_create(&self, suggestion: &Path) -> Result<Option<PathBuf>>;
    async fn file_to_import(&self) -> Result<Option<PathBuf>>;
    /// Like [`file_to_import`](Self::file_to_import), for a dialog in which several can be picked.
    async fn files_to_import(&self) -> Result<Vec<PathBuf>> {
        Ok(Vec::from_iter(self.file_to_import().await?))
    }
    async fn image_to_add(&self) -> Result<Option<PathBuf>>;
    /// Where to save a file, for which `name` is suggested.
    async fn place_for(&self, name: &str) -> Result<Option<PathBuf>>;
    /// To be called once the file is written. On a phone, its place was only a stand-in.
    async fn saved(&self, path: &Path) -> Result<()>;
}

/// What the system draws around a window.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Frame {
    pub title: String,
    pub menus: Vec<Menu>,
    /// None to match the system.
    pub is_dark: Option<bool>,
}

/// The rest of what the operating system does for an app.
#[async_trait]
pub trait System: Send + Sync {
    /// Also if the window is still opening.
    fn decorate(&self, window: &str, frame: &Frame);
    fn notify(&self, title: &str, body: &str) -> Result<()>;
    fn open(&self, address: &WebAddress) -> Result<()>;
    async fn copy(&self, text: String) -> Result<()>;
    async fn paste(&self) -> Result<String>;
    /// Closes one window after another, unless one of them refuses.
    fn quit(&self);
    /// It decides how numbers and dates are written until the user does.
    fn locale(&self) -> Locale {
        Locale::default()
    }
}

#[async_trait]
pub trait Updater: Send + Sync {
    /// The version that is on offer, if it is newer.
    async fn check(&self) -> Result<Option<String>>;
    /// Fetches that version and, if its signature holds, installs it. On Windows this ends the app.
    async fn install(&self, on_progress: Box<dyn Fn(f32) + Send + Sync>) -> Result<()>;
}

pub trait PreferenceStore: Send + Sync {
    fn load(&self) -> Preferences;
    fn save(&self, preferences: &Preferences) -> Result<()>;
}
