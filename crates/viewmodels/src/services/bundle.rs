//! The services that the native shell provides at startup.

use std::path::PathBuf;
use std::sync::Arc;

use kartei_core::{Backups, Network};
use kartei_mvvm::Windows;

use super::traits::{FilePicker, System, Updater};
use crate::preferences::PreferenceStore;

/// The app's connections to the outside. A view-model is given only the ones that it uses.
#[derive(Clone)]
pub struct Services {
    pub picker: Arc<dyn FilePicker>,
    pub preferences: Arc<dyn PreferenceStore>,
    pub system: Arc<dyn System>,
    /// Opens, raises and closes the main windows.
    pub windows: Arc<dyn Windows>,
    /// Opens the smaller windows that show one record. It is `None` on a system where an app has
    /// only one window.
    pub record_windows: Option<Arc<dyn Windows>>,
    /// `None` in a build that was not configured for updates.
    pub updater: Option<Arc<dyn Updater>>,
    /// The default folder for new databases.
    pub home_folder: PathBuf,
    pub log_folder: PathBuf,
    pub backups: Backups,
    pub network: Network,
}
