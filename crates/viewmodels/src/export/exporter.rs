//! Asks where an export is to go, and writes it.

use std::path::PathBuf;
use std::sync::Arc;

use kartei_core::{Export, ExportFormat};
use kartei_mvvm::{Cx, Question, Result, Subscription, Toast, ViewModel, view_model};

use crate::helpers::monitor;
use crate::services::FilePicker;
use crate::window::{DatabaseScope, WindowManager};

/// The message by which a page has the workspace's [`Exporter`] run an export.
pub(crate) struct ExportWanted(pub(crate) Export);

/// Asks where an export is to go, and writes it.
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
        let on_request = |_: &mut Self, ExportWanted(export): &ExportWanted, cx: &Cx<Self>| {
            cx.execute(Self::PLACE, export.clone());
        };
        let _requests = scope.window.messenger.subscribe(cx, on_request);
        Self { scope, picker, windows, _requests }
    }

    #[command(internal, parallel)]
    async fn place(cx: Cx<Self>, mut export: Export) -> Result<()> {
        let window = cx.read(|own| own.scope.window.clone())?;
        let picker = cx.read(|own| own.picker.clone())?;
        let name =
            export.table.name.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), " ");
        let suggestion = format!("{name}.{}", export.format.extension());
        let Some(mut path) = picker.place_for(&suggestion).await? else { return Ok(()) };
        if let Some(format) = ExportFormat::of_path(&path) {
            export.format = format;
        } else {
            // The system's dialog has asked only about the name as it was typed.
            path.add_extension(export.format.extension());
            let question = Question::new(format!("Replace “{}”?", file_name(&path)))
                .message("A file of that name is there already.");
            if path.exists()
                && !window.dialogs.confirm(&cx, question.accept("Replace").destructive()).await
            {
                return Ok(());
            }
        }
        cx.execute(Self::WRITE, (export, path));
        Ok(())
    }

    #[command(internal, parallel)]
    async fn write(cx: Cx<Self>, export: Export, path: PathBuf) -> Result<()> {
        let scope = cx.read(|own| own.scope.clone())?;
        let picker = cx.read(|own| own.picker.clone())?;
        let windows = cx.read(|own| own.windows.clone())?;
        let monitor = monitor(&cx);
        let done = format!(
            "Exported {} to “{}”",
            scope.notation().counted(export.rows.len(), "record"),
            file_name(&path)
        );
        let target = path.clone();
        let written = scope
            .database
            .read(move |reader| kartei_core::write_export(reader, &export, &target, &monitor))
            .await;
        windows.notify_if_in_background(if written.is_ok() {
            &done
        } else {
            "The export has failed"
        });
        written?;
        picker.saved(&path).await?;
        scope.window.toasts.show(Toast::info(done));
        Ok(())
    }
}

fn file_name(path: &std::path::Path) -> impl std::fmt::Display {
    path.file_name().unwrap_or_default().display()
}
