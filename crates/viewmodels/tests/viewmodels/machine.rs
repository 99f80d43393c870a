//! Stands in for the operating system, and notes what it is asked to do.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use async_trait::async_trait;
use kartei_core::{Consents, Keychain, Network, Secrets, WebAddress};
use kartei_mvvm::Result;
use kartei_mvvm::testing::TestWindows;
use kartei_viewmodels::{
    FilePicker, Frame, Locale, PreferenceStore, Preferences, Services, System,
};
use parking_lot::Mutex;
use tempfile::TempDir;

/// What outlives a run of the app.
pub(crate) struct Machine {
    folder: TempDir,
    preferences: Mutex<Preferences>,
    pub(crate) picked: Mutex<Option<PathBuf>>,
    pub(crate) clipboard: Mutex<String>,
    /// The one that was set last.
    pub(crate) frame: Mutex<Frame>,
    pub(crate) notifications: Mutex<Vec<String>>,
    pub(crate) locale: Mutex<Locale>,
    pub(crate) has_quit: Mutex<bool>,
    pub(crate) opened: Mutex<Vec<String>>,
    /// None on a system without one.
    pub(crate) keychain: Mutex<Option<HashMap<String, String>>>,
}

impl Machine {
    pub(crate) fn new() -> Arc<Self> {
        Arc::new(Self {
            folder: TempDir::new().unwrap(),
            preferences: Mutex::default(),
            picked: Mutex::default(),
            clipboard: Mutex::default(),
            frame: Mutex::default(),
            notifications: Mutex::default(),
            opened: Mutex::default(),
            locale: Mutex::default(),
            has_quit: Mutex::default(),
            keychain: Mutex::new(Some(HashMap::new())),
        })
    }

    pub(crate) fn services(self: &Arc<Self>, windows: &TestWindows) -> Services {
        Services {
            picker: self.clone(),
            preferences: self.clone(),
            system: self.clone(),
            windows: Arc::new(windows.clone()),
            record_windows: Some(Arc::new(windows.clone())),
            updater: None,
            home_folder: self.path("Kartei"),
            backups: kartei_core::Backups::new(self.path("backups")),
            log_folder: self.path("logs"),
            network: Network {
                http: kartei_tests::impatient_http(),
                secrets: Secrets::new(self.clone()),
                consents: Consents::new(self.path("consents")),
            },
        }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: &str) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

#[async_trait]
impl FilePicker for Machine {
    async fn database_to_open(&self) -> Result<Option<PathBuf>> {
        Ok(self.picked.lock().take())
    }

    async fn database_to_create(&self, _: &Path) -> Result<Option<PathBuf>> {
        Ok(self.picked.lock().take())
    }

    async fn image_to_add(&self) -> Result<Option<PathBuf>> {
        Ok(self.picked.lock().take())
    }

    async fn place_for(&self, _: &str) -> Result<Option<PathBuf>> {
        Ok(self.picked.lock().take())
    }

    async fn file_to_import(&self) -> Result<Option<PathBuf>> {
        Ok(self.picked.lock().take())
    }

    async fn saved(&self, _: &Path) -> Result<()> {
        Ok(())
    }
}

#[async_trait]
impl System for Machine {
    fn decorate(&self, _: &str, frame: &Frame) {
        *self.frame.lock() = frame.clone();
    }

    fn notify(&self, _: &str, body: &str) -> Result<()> {
        self.notifications.lock().push(body.to_owned());
        Ok(())
    }

    fn open(&self, address: &WebAddress) -> Result<()> {
        self.opened.lock().push(address.as_str().to_owned());
        Ok(())
    }

    async fn copy(&self, text: String) -> Result<()> {
        *self.clipboard.lock() = text;
        Ok(())
    }

    async fn paste(&self) -> Result<String> {
        Ok(self.clipboard.lock().clone())
    }

    fn locale(&self) -> Locale {
        self.locale.lock().clone()
    }

    fn quit(&self) {
        *self.has_quit.lock() = true;
    }
}

impl PreferenceStore for Machine {
    fn load(&self) -> Preferences {
        self.preferences.lock().clone()
    }

    fn save(&self, preferences: &Preferences) -> Result<()> {
        *self.preferences.lock() = preferences.clone();
        Ok(())
    }
}

impl Keychain for Machine {
    fn get(&self, account: &str) -> Result<Option<String>, String> {
        Ok(self.keychain.lock().as_ref().ok_or("no keychain")?.get(account).cloned())
    }

    fn set(&self, account: &str, secret: &str) -> Result<(), String> {
        self.keychain
            .lock()
            .as_mut()
            .ok_or("no keychain")?
            .insert(account.to_owned(), secret.to_owned());
        Ok(())
    }
}
