//! The one copy of the preferences that all windows read, change and watch.

use std::sync::Arc;

use kartei_mvvm::Result;
use tokio::sync::watch;

use super::values::Preferences;

/// Persistent storage for the preferences. The native shell implements it.
pub trait PreferenceStore: Send + Sync {
    /// Returns the defaults if no preferences are stored, or if they cannot be read.
    fn load(&self) -> Preferences;
    fn save(&self, preferences: &Preferences) -> Result<()>;
}

/// A handle to the current preferences. Clones share them.
#[derive(Clone)]
pub(crate) struct SharedPreferences {
    current: watch::Sender<Preferences>,
    store: Arc<dyn PreferenceStore>,
}

impl SharedPreferences {
    pub(crate) fn load(store: Arc<dyn PreferenceStore>) -> Self {
        Self { current: watch::Sender::new(store.load()), store }
    }

    /// Returns a copy of the current preferences.
    pub(crate) fn get(&self) -> Preferences {
        self.current.borrow().clone()
    }

    pub(crate) fn subscribe(&self) -> watch::Receiver<Preferences> {
        self.current.subscribe()
    }

    /// Applies `change`. If the preferences differ afterwards, notifies the subscribers and saves.
    pub(crate) fn change(&self, change: impl FnOnce(&mut Preferences)) -> Result<()> {
        let has_changed = self.current.send_if_modified(|preferences| {
            let before = preferences.clone();
            change(preferences);
            *preferences != before
        });
        if has_changed {
            self.store.save(&self.get())?;
        }
        Ok(())
    }
}
