//! The system's file dialogs. On a phone they return content URIs instead of paths. So a picked
//! file is copied to a local path, and a saved file is written locally and then copied to its URI.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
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

/// Called when a dialog closes, with `None` if the user dismissed it.
type DialogCallback<T> = Box<dyn FnOnce(Option<T>) + Send>;

pub(crate) struct NativePicker {
    app: AppHandle,
    home_folder: PathBuf,
    /// Maps each temporary file that is being written to its destination's content URI.
    destinations: Mutex<HashMap<PathBuf, FilePath>>,
}

impl NativePicker {
    pub(crate) fn new(app: AppHandle, home_folder: PathBuf) -> Self {
        Self { app, home_folder, destinations: Mutex::default() }
    }

    /// Shows a dialog and returns the user's pick. `show` sets the dialog's options and opens it.
    async fn run_dialog<T: Send + 'static>(
        &self,
        title: &str,
        show: impl FnOnce(FileDialogBuilder<Wry>, DialogCallback<T>),
    ) -> Option<T> {
        // A command holds the view-models' turn (their lock) until its first `await`. The code
        // below waits for the main thread, which may be waiting for the turn. Yielding first
        // releases the turn and so avoids a deadlock.
        tokio::task::yield_now().await;

        let dialog = self.app.dialog().file().set_title(title);
        #[cfg(desktop)]
        let dialog = match self.focused_window() {
            Some(window) => dialog.set_parent(&window),
            None => dialog,
        };

        let (sender, receiver) = oneshot::channel();
        let on_close = |picked| {
            // Sending fails only if the command that asked has been cancelled meanwhile.
            sender.send(picked).ok();
        };
        show(dialog, Box::new(on_close));
        receiver.await.unwrap_or(None)
    }

    #[cfg(desktop)]
    fn focused_window(&self) -> Option<tauri::WebviewWindow> {
        let windows = self.app.webview_windows();
        windows.into_values().find(|window| window.is_focused().unwrap_or(false))
    }

    /// Returns a readable path for a picked file. A file that has only a content URI is copied into
    /// `folder` first.
    async fn readable_path(&self, picked: FilePath, folder: &Path) -> Result<PathBuf> {
        if let Ok(path) = picked.clone().into_path() {
            return Ok(path);
        }

        let name = self.app.path().file_name(&picked.to_string()).unwrap_or_else(|| "File".into());
        let path = free_path(folder, Path::new(&name));
        fs::create_dir_all(folder)?;

        let app = self.app.clone();
        let target = path.clone();
        let copied = spawn_blocking(move || copy_from_uri(&app, picked, &target)).await?;
        copied?;
        Ok(path)
    }

    /// The folder for the copies of files that have no path.
    fn scratch_folder(&self) -> Result<PathBuf> {
        Ok(self.app.path().app_cache_dir()?.join("files"))
    }
}

#[async_trait]
impl FilePicker for NativePicker {
    async fn database_to_open(&self) -> Result<Option<PathBuf>> {
        let picking = self.run_dialog("Open database", |mut dialog, on_close| {
            if self.home_folder.is_dir() {
                dialog = dialog.set_directory(&self.home_folder);
            }
            with_filter(dialog, "Kartei databases", &[EXTENSION]).pick_file(on_close);
        });
        let Some(picked) = picking.await else { return Ok(None) };

        let path = self.readable_path(picked, &self.home_folder).await?;
        Ok(Some(path))
    }

    async fn database_to_create(&self, suggestion: &Path) -> Result<Option<PathBuf>> {
        // SQLite creates its log beside the database, and on a phone it can do so only in the app's
        // own folder.
        if cfg!(mobile) {
            fs::create_dir_all(&self.home_folder)?;
            return Ok(Some(suggestion.to_owned()));
        }

        let picking = self.run_dialog("New database", |mut dialog, on_close| {
            // The suggested folder may not exist yet.
            let nearest_folder = suggestion.ancestors().skip(1).find(|folder| folder.is_dir());
            if let Some(folder) = nearest_folder {
                dialog = dialog.set_directory(folder);
            }
            let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
            dialog
                .add_filter("Kartei databases", &[EXTENSION])
                .set_file_name(name)
                .save_file(on_close);
        });
        let Some(picked) = picking.await else { return Ok(None) };
        Ok(Some(picked.into_path()?))
    }

    async fn file_to_import(&self) -> Result<Option<PathBuf>> {
        let paths = self.files_to_import().await?;
        Ok(paths.into_iter().next())
    }

    async fn files_to_import(&self) -> Result<Vec<PathBuf>> {
        let picking = self.run_dialog("Import", |dialog, on_close| {
            with_filter(dialog, "Tables and workbooks", IMPORT_FILE_EXTENSIONS)
                .add_filter("All files", &["*"])
                .pick_files(on_close);
        });
        let picked_files = picking.await.unwrap_or_default();

        let mut paths = Vec::new();
        for picked in picked_files {
            let path = self.readable_path(picked, &self.scratch_folder()?).await?;
            paths.push(path);
        }
        Ok(paths)
    }

    async fn image_to_add(&self) -> Result<Option<PathBuf>> {
        let picking = self.run_dialog("Choose an image", |dialog, on_close| {
            with_filter(dialog, "Images", &IMAGE_EXTENSIONS).pick_file(on_close);
        });
        let Some(picked) = picking.await else { return Ok(None) };

        let path = self.readable_path(picked, &self.scratch_folder()?).await?;
        Ok(Some(path))
    }

    async fn place_for(&self, name: &str) -> Result<Option<PathBuf>> {
        let picking = self.run_dialog("Save", |dialog, on_close| {
            dialog.set_file_name(name).save_file(on_close);
        });
        let Some(picked) = picking.await else { return Ok(None) };
        if let Ok(path) = picked.clone().into_path() {
            return Ok(Some(path));
        }

        // The caller writes a temporary file, which `saved` copies to the content URI.
        let folder = self.scratch_folder()?;
        fs::create_dir_all(&folder)?;
        let temporary_path = folder.join(name);
        self.destinations.lock().await.insert(temporary_path.clone(), picked);
        Ok(Some(temporary_path))
    }

    async fn saved(&self, path: &Path) -> Result<()> {
        let destination = self.destinations.lock().await.remove(path);
        let Some(destination) = destination else { return Ok(()) };

        let app = self.app.clone();
        let path = path.to_owned();
        let moved = spawn_blocking(move || move_to_uri(&app, &path, destination)).await?;
        Ok(moved?)
    }
}

/// Limits a dialog to files with these extensions, except on phones.
fn with_filter(
    dialog: FileDialogBuilder<Wry>,
    name: &str,
    extensions: &[&str],
) -> FileDialogBuilder<Wry> {
    // Phones filter by media type, and some of these extensions have none.
    if cfg!(mobile) {
        return dialog;
    }

    // GTK's filters are case-sensitive, and some programs write extensions in upper case.
    let upper_case: Vec<_> = extensions.iter().map(|extension| extension.to_uppercase()).collect();
    let mut all_spellings = extensions.to_vec();
    all_spellings.extend(upper_case.iter().map(String::as_str));
    dialog.add_filter(name, &all_spellings)
}

/// The path for `file_name` in `folder`, with a number before the extension if that name is taken.
fn free_path(folder: &Path, file_name: &Path) -> PathBuf {
    let stem = file_name.file_stem().unwrap_or_default().to_string_lossy();
    let extension = file_name.extension().unwrap_or_default();
    let path_for = |stem: &str| folder.join(stem).with_added_extension(extension);

    let free_stem = free_name(&stem, |candidate| path_for(candidate).exists());
    path_for(&free_stem)
}

fn copy_from_uri(app: &AppHandle, uri: FilePath, path: &Path) -> io::Result<()> {
    let mut options = OpenOptions::new();
    options.read(true);
    let mut source = app.fs().open(uri, options)?;
    let mut target = File::create_new(path)?;
    io::copy(&mut source, &mut target)?;
    Ok(())
}

fn move_to_uri(app: &AppHandle, path: &Path, uri: FilePath) -> io::Result<()> {
    let mut options = OpenOptions::new();
    options.write(true).truncate(true);
    let mut target = app.fs().open(uri, options)?;
    let mut source = File::open(path)?;
    io::copy(&mut source, &mut target)?;
    fs::remove_file(path)
}
