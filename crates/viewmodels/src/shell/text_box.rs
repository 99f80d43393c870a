use std::sync::Arc;

use kartei_mvvm::{Cx, Result, ViewModel, view_model};
use serde::de::value::{Error, StrDeserializer};
use serde::{Deserialize, Serialize};
use specta::Type;

use crate::services::System;

/// The actions that mean something else in a text box, by their ids.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TextCommand {
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Clear,
}

/// Whichever text box has the focus. The menu bar is outside the page, so its commands get there this way.
#[derive(ViewModel)]
pub(crate) struct TextBox {
    #[observable(two_way)]
    has_focus: bool,
    /// The latest thing for the view to do.
    #[observable]
    request: Option<TextRequest>,
    system: Arc<dyn System>,
}

#[derive(Serialize, Type)]
struct TextRequest {
    /// Tells it from the same one before.
    number: u32,
    command: TextCommand,
    /// To paste.
    text: String,
}

#[view_model]
impl TextBox {
    pub(super) fn new(system: Arc<dyn System>) -> Self {
        Self { has_focus: false, request: None, system }
    }

    #[command(parallel)]
    async fn copy(cx: Cx<Self>, text: String) -> Result<()> {
        cx.read(|own| own.system.clone())?.copy(text).await
    }

    #[command(internal, parallel)]
    pub(super) async fn ask(cx: Cx<Self>, command: TextCommand) -> Result<()> {
        let system = cx.read(|own| own.system.clone())?;
        let text =
            if command == TextCommand::Paste { system.paste().await? } else { String::new() };
        Ok(cx.update(|own| {
            let number = own.request.as_ref().map_or(0, |last| last.number + 1);
            own.request = Some(TextRequest { number, command, text });
        })?)
    }

    /// The action with this id, if it is the box's.
    pub(super) fn takes(&self, id: &str) -> Option<TextCommand> {
        TextCommand::deserialize(StrDeserializer::<Error>::new(id)).ok().filter(|_| self.has_focus)
    }
}
