//! The system's file dialogs. On a phone they give content URIs and not paths, so what is picked is
//! copied in, and what is saved is copied out.

use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use async_trait::async_trait;
use kartei_core::{EXTENSION, IMAGE_EXTENSIONS, IMPORT_FILE_EXTENSIONS, free_name};
use kartei_mvvm::Result;
use kartei_viewmodels::FilePicker;
use tauri::async_runtime::spawn_blocking;
use tauri::{AppHandle, Manager, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, FilePath};
use tauri_plugin_fs::{FsExt, OpenOptions};
use tokio::sync::{Mutex, oneshot};

type Answer<T> = Box<dyn FnOnce(Option<T>) + Send>;

pub(crate) struct NativePicker {
    app: AppHandle,
    home_folder: PathBuf,
    /// For each stand-in that is being written, where it is to go.
    destinations: Mutex<HashMap<PathBuf, FilePath>>,
}

impl NativePicker {
    pub(crate) fn new(app: AppHandle, home_folder: PathBuf) -> Self {
        Self { app, home_folder, destinations: Mutex::default() }
    }

    async fn ask<T: Send + 'static>(
        &self,
        title: &str,
        show: impl FnOnce(FileDialogBuilder<Wry>, Answer<T>),
    ) -> Option<T> {
        // Out of the command's first turn: this waits for the main thread, which may want a turn too.
        tokio::task::yield_now().await;
        let dialog = self.app.dialog().file().set_title(title);
        #[cfg(desktop)]
        let dialog = match self
            .app
            .webview_windows()
            .into_values()
            .find(|window| window.is_focused().unwrap_or(false))
        {
            Some(window) => dialog.set_parent(&window),
            None => dialog,
        };
        let (answer, picked) = oneshot::channel();
        // The command that asked may have been cancelled meanwhile.
        show(dialog, Box::new(|path| drop(answer.send(path))));
        picked.await.ok()?
    }

    /// A file that has no path is copied into `folder`, under a name that is free there.
    async fn fetch(&self, picked: Option<FilePath>, folder: &Path) -> Result<Option<PathBuf>> {
        let Some(picked) = picked else { return Ok(None) };
        if let Ok(path) = picked.clone().into_path() {
            return Ok(Some(path));
        }
        let name = PathBuf::from(
            self.app.path().file_name(&picked.to_string()).unwrap_or_else(|| "File".into()),
        );
        let (stem, extension) = (
            name.file_stem().unwrap_or_default().to_string_lossy(),
            name.extension().unwrap_or_default(),
        );
        let path = |stem: &str| folder.join(stem).with_added_extension(extension);
        let (app, path) = (self.app.clone(), path(&free_name(&stem, |stem| path(stem).exists())));
        fs::create_dir_all(folder)?;
        let copying = spawn_blocking(move || {
            let mut source = app.fs().open(picked, OpenOptions::new().read(true).clone())?;
            std::io::copy(&mut source, &mut File::create_new(&path)?).map(|_| Some(path))
        });
        Ok(copying.await??)
    }

    fn scratch_folder(&self) -> Result<PathBuf> {
        Ok(self.app.path().app_cache_dir()?.join("files"))
    }
}

#[async_trait]
impl FilePicker for NativePicker {
    async fn database_to_open(&self) -> Result<Option<PathBuf>> {
        let picked = self.ask("Open database", |dialog, answer| {
            let dialog = if self.home_folder.is_dir() {
                dialog.set_directory(&self.home_folder)
            } else {
                dialog
            };
            filtered(dialog, "Kartei databases", &[EXTENSION]).pick_file(answer);
        });
        self.fetch(picked.await, &self.home_folder).await
    }

    async fn database_to_create(&self, suggestion: &Path) -> Result<Option<PathBuf>> {
        // SQLite needs a folder for its log, and on a phone only the app's own will do.
        if cfg!(mobile) {
            fs::create_dir_all(&self.home_folder)?;
            return Ok(Some(suggestion.to_owned()));
        }
        let picked = self.ask("New database", |mut dialog, answer| {
            if let Some(folder) = suggestion.ancestors().skip(1).find(|folder| folder.is_dir()) {
                dialog = dialog.set_directory(folder);
            }
            let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
            dialog
                .add_filter("Kartei databases", &[EXTENSION])
                .set_file_name(name)
                .save_file(answer);
        });
        Ok(picked.await.map(FilePath::into_path).transpose()?)
    }

    async fn file_to_import(&self) -> Result<Option<PathBuf>> {
        Ok(self.files_to_import().await?.into_iter().next())
    }

    async fn files_to_import(&self) -> Result<Vec<PathBuf>> {
        let picked = self.ask("Import", |dialog, answer| {
            filtered(dialog, "Tables and workbooks", IMPORT_FILE_EXTENSIONS)
                .add_filter("All files", &["*"])
                .pick_files(answer);
        });
        let mut paths = Vec::new();
        for file in picked.await.unwrap_or_default() {
            paths.extend(self.fetch(Some(file), &self.scratch_folder()?).await?);
        }
        Ok(paths)
    }

    async fn image_to_add(&self) -> Result<Option<PathBuf>> {
        let picked = self.ask("Choose an image", |dialog, answer| {
            filtered(dialog, "Images", &IMAGE_EXTENSIONS).pick_file(answer)
        });
        self.fetch(picked.await, &self.scratch_folder()?).await
    }

    async fn place_for(&self, name: &str) -> Result<Option<PathBuf>> {
        let Some(picked) =
            self.ask("Save", |dialog, answer| dialog.set_file_name(name).save_file(answer)).await
        else {
            return Ok(None);
        };
        if let Ok(path) = picked.clone().into_path() {
            return Ok(Some(path));
        }
        fs::create_dir_all(self.scratch_folder()?)?;
        let stand_in = self.scratch_folder()?.join(name);
        self.destinations.lock().await.insert(stand_in.clone(), picked);
        Ok(Some(stand_in))
    }

    async fn saved(&self, path: &Path) -> Result<()> {
        let Some((path, destination)) = self.destinations.lock().await.remove_entry(path) else {
            return Ok(());
        };
        let app = self.app.clone();
        let copying = spawn_blocking(move || {
            let mut target = app
                .fs()
                .open(destination, OpenOptions::new().write(true).truncate(true).clone())?;
            std::io::copy(&mut File::open(&path)?, &mut target).and_then(|_| fs::remove_file(path))
        });
        Ok(copying.await??)
    }
}

/// GTK matches extensions by case, and some programs write capitals. Phones go by media types, which ours lack.
fn filtered(
    dialog: FileDialogBuilder<Wry>,
    name: &str,
    extensions: &[&str],
) -> FileDialogBuilder<Wry> {
    let capitals: Vec<_> = extensions.iter().map(|extension| extension.to_uppercase()).collect();
    let both: Vec<_> =
        extensions.iter().copied().chain(capitals.iter().map(String::as_str)).collect();
    if cfg!(mobile) { dialog } else { dialog.add_filter(name, &both) }
}
