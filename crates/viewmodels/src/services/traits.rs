//! What the operating system does for the app, as traits for the native shell to implement.

use std::path::{Path, PathBuf};

use async_trait::async_trait;
use kartei_core::WebAddress;
use kartei_mvvm::Result;

use super::frame::Frame;
use super::locale::Locale;

/// The system's file dialogs. A method returns `None` when the user dismisses its dialog.
#[async_trait]
pub trait FilePicker: Send + Sync {
    async fn database_to_open(&self) -> Result<Option<PathBuf>>;

    async fn database_to_create(&self, suggestion: &Path) -> Result<Option<PathBuf>>;

    async fn file_to_import(&self) -> Result<Option<PathBuf>>;

    /// Like [`file_to_import`](Self::file_to_import), but the user can pick several files.
    async fn files_to_import(&self) -> Result<Vec<PathBuf>> {
        match self.file_to_import().await? {
            Some(path) => Ok(vec![path]),
            None => Ok(Vec::new()),
        }
    }

    async fn image_to_add(&self) -> Result<Option<PathBuf>>;

    /// Asks where to save a file, and suggests `name` for it. Call [`saved`](Self::saved) once the
    /// file has been written there.
    async fn place_for(&self, name: &str) -> Result<Option<PathBuf>>;

    /// Completes a save. On a phone, [`place_for`](Self::place_for) returns a temporary path, and
    /// this method copies that file to the location that the user picked.
    async fn saved(&self, path: &Path) -> Result<()>;
}

/// The operating system's other services, such as notifications and the clipboard.
#[async_trait]
pub trait System: Send + Sync {
    /// Sets the title, theme and menu bar of the window with this key. If that window is still
    /// opening, they are applied when it is ready.
    fn decorate(&self, window: &str, frame: &Frame);

    /// Shows a system notification.
    fn notify(&self, title: &str, body: &str) -> Result<()>;

    /// Opens an address in the user's browser or mail program.
    fn open(&self, address: &WebAddress) -> Result<()>;

    /// Puts text on the clipboard.
    async fn copy(&self, text: String) -> Result<()>;

    /// Reads the text on the clipboard.
    async fn paste(&self) -> Result<String>;

    /// Closes one window after another, until a window refuses.
    fn quit(&self);

    /// The system's locale, which decides how numbers and dates are written until the user chooses.
    fn locale(&self) -> Locale {
        Locale::default()
    }
}

/// Finds and installs a newer version of the app.
#[async_trait]
pub trait Updater: Send + Sync {
    /// Returns the latest available version, if it is newer than the running one.
    async fn check(&self) -> Result<Option<String>>;

    /// Downloads the version that [`check`](Self::check) has found, and installs it if its
    /// signature is valid. On Windows, installing ends the app.
    async fn install(&self, on_progress: Box<dyn Fn(f32) + Send + Sync>) -> Result<()>;
}
