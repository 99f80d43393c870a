//! The system's file dialogs. On a phone they give content URIs and not paths, so what is picked is
//! copied in, and what is saved is copied out.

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

/// What a dialog calls when it closes. It passes `None` if the user has dismissed the dialog.
type DialogCallback<T> = Box<dyn FnOnce(Option<T>) + Send>;

pub(crate) struct NativePicker {
    app: AppHandle,
    home_folder: PathBuf,
    /// For each temporary file that is being written, the content URI that it is to be copied to.
    destinations: Mutex<HashMap<PathBuf, FilePath>>,
}

impl NativePicker {
    pub(crate) fn new(app: AppHandle, home_folder: PathBuf) -> Self {
        Self { app, home_folder, destinations: Mutex::default() }
    }

    /// Waits for what the user picks in a dialog. `show` sets the dialog's options and opens it.
    async fn run_dialog<T: Send + 'static>(
        &self,
        title: &str,
        show: impl FnOnce(FileDialogBuilder<Wry>, DialogCallback<T>),
    ) -> Option<T> {
        // A command holds the view-models' turn until its first `await`. The code below waits for the
        // main thread, which may be waiting for that turn, so the turn has to end first.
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

    /// The path at which a picked file can be read. A file that has only a content URI is copied
    /// into `folder` first.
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
        // SQLite needs a folder for its log, and on a phone only the app's own folder will do.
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

/// Has a dialog show only the files with these extensions.
fn with_filter(
    dialog: FileDialogBuilder<Wry>,
    name: &str,
    extensions: &[&str],
) -> FileDialogBuilder<Wry> {
    // Phones filter by media type, and some of these extensions have none.
    if cfg!(mobile) {
        return dialog;
    }

    // GTK tells capitals from small letters, and some programs write extensions in capitals.
    let in_capitals: Vec<_> = extensions.iter().map(|extension| extension.to_uppercase()).collect();
    let mut all_spellings = extensions.to_vec();
    all_spellings.extend(in_capitals.iter().map(String::as_str));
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
