use std::path::{Path, PathBuf};

use async_trait::async_trait;
use kartei_core::EXTENSION;
use kartei_viewmodels::FilePicker;
use tauri::{AppHandle, Manager, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, FilePath};
use tokio::sync::oneshot;

type Answer = Box<dyn FnOnce(Option<FilePath>) + Send>;

pub(crate) struct NativePicker(pub(crate) AppHandle);

impl NativePicker {
    async fn ask(
        &self,
        title: &str,
        show: impl FnOnce(FileDialogBuilder<Wry>, Answer),
    ) -> Option<PathBuf> {
        // Out of the command's first turn: this waits for the main thread, which may want a turn too.
        tokio::task::yield_now().await;
        let window = self.0.get_webview_window(crate::window::LABEL)?;
        let (answer, picked) = oneshot::channel();
        // The command that asked may have been cancelled meanwhile.
        show(
            window.dialog().file().set_title(title).set_parent(&window),
            Box::new(|path| drop(answer.send(path))),
        );
        picked.await.ok()??.into_path().ok()
    }
}

#[async_trait]
impl FilePicker for NativePicker {
    async fn database_to_open(&self) -> Option<PathBuf> {
        self.ask("Open database", |dialog, answer| {
            dialog.add_filter("Kartei databases", &[EXTENSION]).pick_file(answer)
        })
        .await
    }

    async fn database_to_create(&self, suggestion: &Path) -> Option<PathBuf> {
        self.ask("New database", |mut dialog, answer| {
            if let Some(folder) = suggestion.ancestors().skip(1).find(|folder| folder.is_dir()) {
                dialog = dialog.set_directory(folder);
            }
            let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
            dialog
                .add_filter("Kartei databases", &[EXTENSION])
                .set_file_name(name)
                .save_file(answer);
        })
        .await
    }

    async fn file_to_import(&self) -> Option<PathBuf> {
        self.ask("Import", |dialog, answer| {
            dialog
                .add_filter("CSV and text files", &["csv", "tsv", "txt", "CSV", "TSV", "TXT"])
                .add_filter("All files", &["*"])
                .pick_file(answer);
        })
        .await
    }
}
