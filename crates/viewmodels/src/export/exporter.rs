//! Asks where to save an export, and writes it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kartei_core::{Export, ExportFormat};
use kartei_mvvm::{Cx, Question, Result, Subscription, Toast, ViewModel, view_model};

use crate::helpers::monitor;
use crate::services::FilePicker;
use crate::window::{DatabaseScope, WindowManager};

/// A page sends this message to ask the workspace's [`Exporter`] to run an export.
pub(crate) struct ExportRequested(pub(crate) Export);

/// Asks where to save an export, and writes it.
#[derive(ViewModel)]
pub(crate) struct Exporter {
    scope: DatabaseScope,
    picker: Arc<dyn FilePicker>,
    windows: Arc<dyn WindowManager>,
    _requests: Subscription,
}

#[view_model]
impl Exporter {
    pub(crate) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        picker: Arc<dyn FilePicker>,
        windows: Arc<dyn WindowManager>,
    ) -> Self {
        let on_request =
            |_: &mut Self, ExportRequested(export): &ExportRequested, cx: &Cx<Self>| {
                cx.execute(Self::CHOOSE_FILE, export.clone());
            };
        let _requests = scope.window.messenger.subscribe(cx, on_request);
        Self { scope, picker, windows, _requests }
    }

    /// Asks for the file, and then starts `write`. The extension that the user types decides the
    /// format.
    #[command(internal, parallel)]
    async fn choose_file(cx: Cx<Self>, mut export: Export) -> Result<()> {
        let picker = cx.read(|exporter| exporter.picker.clone())?;
        let suggestion = suggested_file_name(&export);
        let Some(mut path) = picker.place_for(&suggestion).await? else { return Ok(()) };

        if let Some(format) = ExportFormat::of_path(&path) {
            export.format = format;
        } else {
            path.add_extension(export.format.extension());
            // The system's dialog checked for an existing file only under the name without this
            // extension.
            if path.exists() && !Self::confirm_replace(&cx, &path).await? {
                return Ok(());
            }
        }
        cx.execute(Self::WRITE, (export, path));
        Ok(())
    }

    #[command(internal, parallel)]
    async fn write(cx: Cx<Self>, export: Export, path: PathBuf) -> Result<()> {
        let scope = cx.read(|exporter| exporter.scope.clone())?;
        let picker = cx.read(|exporter| exporter.picker.clone())?;
        let windows = cx.read(|exporter| exporter.windows.clone())?;
        let records = scope.notation().counted(export.rows.len(), "record");

        let monitor = monitor(&cx);
        let target = path.clone();
        let writing = scope
            .database
            .read(move |reader| kartei_core::write_export(reader, &export, &target, &monitor));
        if let Err(error) = writing.await {
            windows.notify_if_in_background("The export has failed");
            return Err(error.into());
        }

        let message = format!("Exported {records} to “{}”", file_name(&path));
        windows.notify_if_in_background(&message);
        picker.saved(&path).await?;
        scope.window.toasts.show(Toast::info(message));
        Ok(())
    }

    async fn confirm_replace(cx: &Cx<Self>, path: &Path) -> Result<bool> {
        let dialogs = cx.read(|exporter| exporter.scope.window.dialogs.clone())?;
        let question = Question::new(format!("Replace “{}”?", file_name(path)))
            .message("A file of that name is there already.")
            .accept("Replace")
            .destructive();
        Ok(dialogs.confirm(cx, question).await)
    }
}

/// The table's name plus the format's extension. Characters that some systems forbid in file names
/// are replaced by spaces.
fn suggested_file_name(export: &Export) -> String {
    let is_forbidden =
        |character: char| character.is_control() || r#"/\:*?"<>|"#.contains(character);
    let stem = export.table.name.replace(is_forbidden, " ");
    format!("{stem}.{}", export.format.extension())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}
