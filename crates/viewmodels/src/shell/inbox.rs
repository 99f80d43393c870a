//! Handles what the native window and the other windows send to a shell.

use std::path::PathBuf;

use kartei_core::{is_database, is_image};
use kartei_mvvm::{Cx, Result};
use tokio::sync::mpsc;

use super::actions::Actions;
use super::model::Shell;
use crate::app_state::{OpenRequest, WindowEvent, WindowMessage};
use crate::record::Form;
use crate::workspace::Workspace;

impl Shell {
    /// Runs the `receive` command for each message, without waiting for earlier messages.
    pub(super) fn listen_to(cx: &Cx<Self>, mut inbox: mpsc::UnboundedReceiver<WindowMessage>) {
        cx.spawn(async move |cx| {
            while let Some(message) = inbox.recv().await {
                cx.execute(Self::RECEIVE, message);
            }
            Ok(())
        });
    }

    pub(super) async fn handle_message(cx: &Cx<Self>, message: WindowMessage) -> Result<()> {
        match message {
            WindowMessage::Event(event) => Self::handle_event(cx, event).await?,
            WindowMessage::Open(open_requests) => Self::request(cx, open_requests).await?,
            WindowMessage::AskToSave(answer) => {
                let workspace = cx.read(Self::workspace)?;
                let form = workspace.and_then(|workspace| workspace.read(Workspace::form));
                let may_close = Form::ask_to_save(cx, form).await?;
                // Sending fails only if the requester has stopped waiting.
                answer.send(may_close).ok();
            }
            WindowMessage::ShutDown(answer) => {
                if let Some(workspace) = cx.read(Self::workspace)? {
                    Workspace::save_for_shutdown(&workspace).await;
                }
                answer.send(()).ok();
            }
        }
        Ok(())
    }

    async fn handle_event(cx: &Cx<Self>, event: WindowEvent) -> Result<()> {
        match event {
            WindowEvent::Dragging(paths) => {
                cx.update(|shell| shell.drop_hint = shell.drop_hint_for(&paths))?;
            }
            WindowEvent::Dropped(paths) => Self::handle_drop(cx, paths).await?,
            WindowEvent::Menu(id) => {
                let actions = cx.read(|shell| shell.actions.clone())?;
                actions.execute(Actions::RUN_FROM_MENU, id);
            }
            // The app's state keeps track of the focus.
            WindowEvent::Focused(_) => {}
        }
        Ok(())
    }

    /// A single image goes to the current record. Other files are opened or imported.
    async fn handle_drop(cx: &Cx<Self>, paths: Vec<PathBuf>) -> Result<()> {
        cx.update(|shell| shell.drop_hint = None)?;

        if let Some(workspace) = cx.read(Self::workspace)?
            && let [path] = &paths[..]
            && is_image(path)
        {
            return Workspace::drop_image(&workspace, path.clone()).await;
        }
        let open_requests = paths.into_iter().map(OpenRequest::from_path).collect();
        Self::request(cx, open_requests).await
    }

    /// Describes what [`handle_drop`](Self::handle_drop) would do with these files.
    fn drop_hint_for(&self, paths: &[PathBuf]) -> Option<String> {
        let hint = match (self.workspace(), paths) {
            (_, []) => return None,
            (Some(workspace), [path]) if is_image(path) => {
                match workspace.read(Workspace::image_target) {
                    Ok(target) => format!("Drop to make this the image of “{}”", target.title),
                    Err(reason) => reason.to_string(),
                }
            }
            (_, [path]) if is_database(path) => "Drop to open this database".to_owned(),
            _ => "Drop to import".to_owned(),
        };
        Some(hint)
    }
}
