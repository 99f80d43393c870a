use std::sync::Arc;

use kartei_mvvm::{Error, Result};
use kartei_viewmodels::{PreferenceStore, Preferences};
use tauri::{App, Wry};
use tauri_plugin_store::{Store, StoreExt};

const KEY: &str = "preferences";

/// The plugin overwrites its file in place, so a crash can damage it. That reads as no preferences.
pub(crate) struct StoredPreferences(Arc<Store<Wry>>);

impl StoredPreferences {
    pub(crate) fn open(app: &App) -> tauri_plugin_store::Result<Self> {
        app.store_builder("preferences.json").disable_auto_save().build().map(Self)
    }
}

impl PreferenceStore for StoredPreferences {
    fn load(&self) -> Preferences {
        let stored = self.0.get(KEY).map(serde_json::from_value);
        stored
            .and_then(|read| {
                read.inspect_err(|error| tracing::warn!(%error, "the preferences are damaged")).ok()
            })
            .unwrap_or_default()
    }

    fn save(&self, preferences: &Preferences) -> Result<()> {
        self.0.set(KEY, serde_json::to_value(preferences)?);
        self.0.save().map_err(|cause| {
            Error::message(format!(
                "Your preferences could not be saved: {cause}. Your data is not affected."
            ))
        })
    }
}
