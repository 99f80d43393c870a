//! Stores the preferences in `preferences.json`, through Tauri's store plugin.

use std::sync::Arc;

use kartei_mvvm::{Error, Result};
use kartei_viewmodels::{PreferenceStore, Preferences};
use tauri::{App, Wry};
use tauri_plugin_store::{Store, StoreExt};

const KEY: &str = "preferences";

/// The plugin overwrites its file in place, so a crash can damage the file. A damaged file loads as
/// the default preferences.
pub(crate) struct StoredPreferences {
    store: Arc<Store<Wry>>,
}

impl StoredPreferences {
    pub(crate) fn open(app: &App) -> tauri_plugin_store::Result<Self> {
        let store = app.store_builder("preferences.json").disable_auto_save().build()?;
        Ok(Self { store })
    }
}

impl PreferenceStore for StoredPreferences {
    fn load(&self) -> Preferences {
        let Some(json) = self.store.get(KEY) else { return Preferences::default() };
        match serde_json::from_value(json) {
            Ok(preferences) => preferences,
            Err(error) => {
                tracing::warn!(%error, "the preferences are damaged");
                Preferences::default()
            }
        }
    }

    fn save(&self, preferences: &Preferences) -> Result<()> {
        self.store.set(KEY, serde_json::to_value(preferences)?);
        self.store.save().map_err(|cause| {
            Error::message(format!(
                "Your preferences could not be saved: {cause}. Your data is not affected."
            ))
        })
    }
}
