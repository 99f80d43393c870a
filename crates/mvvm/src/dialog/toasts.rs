use std::time::Duration;

use serde::Serialize;
use specta::Type;

use crate::{Cx, ViewModel, Vm, view_model};

const MAX_SHOWN: usize = 3;

/// A message that needs no answer.
#[derive(Debug, Clone, Serialize, Type)]
pub struct Toast {
    id: u32,
    tone: Tone,
    message: String,
    details: Vec<String>,
    #[serde(skip)]
    lifetime: Option<Duration>,
}

#[derive(Debug, Clone, Serialize, Type)]
#[serde(rename_all = "camelCase")]
enum Tone {
    Info,
    Warning,
    Error,
}

impl Toast {
    /// Goes by itself after five seconds.
    pub fn info(message: impl Into<String>) -> Self {
        Self {
            id: 0,
            tone: Tone::Info,
            message: message.into(),
            details: Vec::new(),
            lifetime: Some(Duration::from_secs(5)),
        }
    }

    /// Stays until it is dismissed.
    pub fn warning(message: impl Into<String>) -> Self {
        Self { tone: Tone::Warning, lifetime: None, ..Self::info(message) }
    }

    /// Stays until it is dismissed.
    pub fn error(message: impl Into<String>) -> Self {
        Self { tone: Tone::Error, ..Self::warning(message) }
    }

    /// Adds lines below the message.
    pub fn details(self, details: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { details: details.into_iter().map(|detail| detail.to_string()).collect(), ..self }
    }
}

/// A window's toasts: the latest three, each message once.
#[derive(ViewModel, Default)]
pub struct Toasts {
    #[observable]
    items: Vec<Toast>,
    last_id: u32,
}

#[view_model]
impl Toasts {
    #[command]
    fn dismiss(&mut self, id: u32) {
        self.items.retain(|toast| toast.id != id);
    }

    /// Dismisses them all.
    pub fn clear(&mut self) {
        self.items.clear();
    }

    fn add(&mut self, toast: Toast, cx: &Cx<Self>) {
        self.last_id += 1;
        let id = self.last_id;
        if let Some(lifetime) = toast.lifetime {
            cx.spawn(async move |cx| {
                tokio::time::sleep(lifetime).await;
                Ok(cx.update(|toasts| toasts.dismiss(id))?)
            });
        }
        self.items.retain(|shown| shown.message != toast.message);
        self.items.drain(..self.items.len().saturating_sub(MAX_SHOWN - 1));
        self.items.push(Toast { id, ..toast });
    }
}

impl Vm<Toasts> {
    /// Shows a toast.
    pub fn show(&self, toast: Toast) {
        self.update(|toasts| toasts.add(toast, &self.cx()));
    }

    /// Makes these toasts the host's [failure handler](crate::Host::on_failure), for as long as they live.
    pub fn show_failures(&self) {
        let cx = self.cx();
        self.0.host.on_failure(move |failure| {
            // Once the window has gone, only the log has the failure.
            cx.update(|toasts| toasts.add(Toast::error(failure.error.to_string()), &cx)).ok();
        });
    }
}
