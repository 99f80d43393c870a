use std::path::PathBuf;

use kartei_core::{Export, ExportFormat};
use kartei_mvvm::{Cx, Question, Result, Subscription, Toast, ViewModel, view_model};

use super::ExportWanted;
use crate::scope::{Scope, monitor};

/// Asks where an export is to go, and writes it.
#[derive(ViewModel)]
pub(crate) struct Exporter {
    scope: Scope,
    _wishes: Subscription,
}

#[view_model]
impl Exporter {
    pub(crate) fn new(cx: &Cx<Self>, scope: Scope) -> Self {
        let on_wish = |_: &mut Self, ExportWanted(export): &ExportWanted, cx: &Cx<Self>| {
            _ = cx.execute(Self::PLACE, export.clone())
        };
        Self { _wishes: scope.window.messenger.subscribe(cx, on_wish), scope }
    }

    #[command(internal, parallel)]
    async fn place(cx: Cx<Self>, mut export: Export) -> Result<()> {
        let window = cx.read(|own| own.scope.window.clone())?;
        let name =
            export.table.name.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), " ");
        let Some(mut path) = window
            .desk
            .services
            .picker
            .place_for(&format!("{name}.{}", export.format.extension()))
            .await?
        else {
            return Ok(());
        };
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
        let (scope, monitor) = (cx.read(|own| own.scope.clone())?, monitor(&cx));
        let done = format!(
            "Exported {} to “{}”",
            scope.notation().counted(export.rows.len(), "record"),
            file_name(&path)
        );
        let target = path.clone();
        let written =
            scope.database.read(move |reader| reader.export(&export, &target, &monitor)).await;
        scope.window.desk.announce(if written.is_ok() { &done } else { "The export has failed" });
        written?;
        scope.services().picker.saved(&path).await?;
        scope.window.toasts.show(Toast::info(done));
        Ok(())
    }
}

fn file_name(path: &std::path::Path) -> impl std::fmt::Display {
    path.file_name().unwrap_or_default().display()
}
