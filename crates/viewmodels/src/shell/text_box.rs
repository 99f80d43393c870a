//! Forwards the menu bar's Undo, Copy and Paste to the text box that has the focus.
//!
//! The system draws the menu bar, so the page gets no event for a click on it. Such a command is
//! therefore sent to the view as a [`TextRequest`], which the view applies to its text box.

use std::sync::Arc;

use kartei_mvvm::{Cx, Result, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::services::System;

/// An action that has a meaning of its own in a text box.
#[derive(Clone, Copy, Serialize, Type)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TextCommand {
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Clear,
}

/// A proxy for whichever text box has the focus.
#[derive(ViewModel)]
pub(crate) struct TextBox {
    /// Whether any text box has the focus. The view keeps this up to date.
    #[observable(two_way)]
    has_focus: bool,
    /// The latest command for the view to apply to the text box.
    #[observable]
    request: Option<TextRequest>,
    system: Arc<dyn System>,
}

#[derive(Serialize, Type)]
struct TextRequest {
    /// A sequence number, so that the view notices when the same command comes twice.
    number: u32,
    command: TextCommand,
    /// The text to paste. It is empty for other commands.
    text: String,
}

#[view_model]
impl TextBox {
    pub(super) fn new(system: Arc<dyn System>) -> Self {
        Self { has_focus: false, request: None, system }
    }

    /// Puts the text that the view has cut or copied on the clipboard.
    #[command(parallel)]
    async fn copy(cx: Cx<Self>, text: String) -> Result<()> {
        let system = cx.read(|text_box| text_box.system.clone())?;
        system.copy(text).await
    }

    /// Asks the view to apply a command to the text box.
    #[command(internal, parallel)]
    pub(super) async fn apply(cx: Cx<Self>, command: TextCommand) -> Result<()> {
        let system = cx.read(|text_box| text_box.system.clone())?;
        let text = match command {
            TextCommand::Paste => system.paste().await?,
            _ => String::new(),
        };

        cx.update(|text_box| {
            let number = match &text_box.request {
                Some(previous) => previous.number + 1,
                None => 0,
            };
            text_box.request = Some(TextRequest { number, command, text });
        })?;
        Ok(())
    }

    /// Returns the text command that replaces the action with this id, if a text box has the focus.
    pub(super) fn command_for(&self, action_id: &str) -> Option<TextCommand> {
        if !self.has_focus {
            return None;
        }
        match action_id {
            "undo" => Some(TextCommand::Undo),
            "redo" => Some(TextCommand::Redo),
            "cut" => Some(TextCommand::Cut),
            "copy" => Some(TextCommand::Copy),
            "paste" => Some(TextCommand::Paste),
            "clear" => Some(TextCommand::Clear),
            _ => None,
        }
    }
}
