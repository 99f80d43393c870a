//! The composition root: it makes the services, gives them to the view-models, and opens the window.

mod picker;
mod preferences;
mod window;

use std::path::PathBuf;
use std::sync::Arc;

use kartei_mvvm_tauri::MvvmExt;
use kartei_viewmodels::{Services, Shell};
use tauri::{App, Manager};

use crate::picker::NativePicker;
use crate::preferences::StoredPreferences;

/// Runs the app, opening or importing `paths`.
pub fn run(paths: Vec<PathBuf>) -> tauri::Result<()> {
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(tracing::Level::WARN)
        .init();
    tauri::Builder::default()
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_store::Builder::new().build())
        .plugin(kartei_mvvm_tauri::init())
        .setup(|app| {
            let shell = Shell::start(&app.mvvm(), services(app)?, paths);
            Ok(window::open(app, shell)?)
        })
        .run(tauri::generate_context!())
}

fn services(app: &App) -> Result<Services, Box<dyn std::error::Error>> {
    let documents = app.path().document_dir().or_else(|_| app.path().home_dir())?;
    Ok(Services {
        picker: Arc::new(NativePicker(app.handle().clone())),
        preferences: Arc::new(StoredPreferences::open(app)?),
        home_folder: documents.join("Kartei"),
    })
}
