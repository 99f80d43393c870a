//! Builds the `Services` that the view-models need.

use std::error::Error;
use std::path::PathBuf;
use std::sync::Arc;

use kartei_core::{Backups, Consents, Http, Network, Secrets};
use kartei_mvvm_tauri::MvvmExt;
use kartei_viewmodels::Services;
use tauri::{App, Manager};

use crate::picker::NativePicker;
use crate::preferences::StoredPreferences;
use crate::system::NativeSystem;

pub(crate) fn build(app: &App) -> Result<Services, Box<dyn Error>> {
    let home_folder = home_folder(app)?;
    let data_folder = app.path().app_local_data_dir()?;

    // `tauri.conf.json` describes the two kinds of window, in this order.
    let main_window_config = app.config().app.windows[0].clone();
    let record_windows = if cfg!(desktop) {
        let record_window_config = app.config().app.windows[1].clone();
        Some(app.view_model_windows(record_window_config))
    } else {
        None
    };

    Ok(Services {
        picker: Arc::new(NativePicker::new(app.handle().clone(), home_folder.clone())),
        preferences: Arc::new(StoredPreferences::open(app)?),
        system: Arc::new(NativeSystem::new(app.handle().clone())),
        windows: app.view_model_windows(main_window_config),
        record_windows,
        #[cfg(desktop)]
        updater: crate::desktop::updater(app.handle()),
        #[cfg(mobile)]
        updater: None,
        home_folder,
        log_folder: app.path().app_log_dir()?,
        backups: Backups::new(data_folder.join("backups")),
        network: Network {
            http: Http::default(),
            secrets: secrets(app),
            consents: Consents::new(data_folder.join("consents")),
        },
    })
}

/// The folder `Kartei` in the user's documents folder, or in their home folder if they have no
/// documents folder.
fn home_folder(app: &App) -> tauri::Result<PathBuf> {
    let parent = match app.path().document_dir() {
        Ok(documents) => documents,
        Err(_) => app.path().home_dir()?,
    };
    Ok(parent.join("Kartei"))
}

#[cfg(desktop)]
fn secrets(app: &App) -> Secrets {
    let keychain = crate::desktop::NativeKeychain::new(app.config().identifier.clone());
    Secrets::new(Arc::new(keychain))
}

/// On a phone, Kartei uses no keychain, so secrets last only until the app ends.
#[cfg(mobile)]
fn secrets(_: &App) -> Secrets {
    Secrets::default()
}
