//! What the operating system does for the app, as traits for the native shell to implement.

use std::path::{Path, PathBuf};

use async_trait::async_trait;
use kartei_core::WebAddress;
use kartei_mvvm::Result;

use super::frame::Frame;
use super::locale::Locale;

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
