//! Toasts: short messages that need no answer.

use std::time::Duration;

use serde::Serialize;
use specta::Type;

use crate::{Cx, ViewModel, Vm, view_model};

const MAX_SHOWN: usize = 3;
/// How long an info toast is shown.
const INFO_LIFETIME: Duration = Duration::from_secs(5);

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
    /// A toast that disappears by itself after five seconds.
    pub fn info(message: impl Into<String>) -> Self {
        Self::new(Tone::Info, message.into(), Some(INFO_LIFETIME))
    }

    /// A warning, which stays until it is dismissed.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Tone::Warning, message.into(), None)
    }

    /// An error, which stays until it is dismissed.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Tone::Error, message.into(), None)
    }

    /// Adds lines below the message.
    pub fn details(self, details: impl IntoIterator<Item = impl ToString>) -> Self {
        let details = details.into_iter().map(|detail| detail.to_string()).collect();
        Self { details, ..self }
    }

    fn new(tone: Tone, message: String, lifetime: Option<Duration>) -> Self {
        // The toast gets its real id when it is shown.
        Self { id: 0, tone, message, details: Vec::new(), lifetime }
    }
}

/// A window's toasts. Only the latest three are kept, and no message appears twice.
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

    /// Dismisses all toasts.
    pub fn clear(&mut self) {
        self.items.clear();
    }

    fn add(&mut self, toast: Toast, cx: &Cx<Self>) {
        self.last_id += 1;
        let id = self.last_id;
        if let Some(lifetime) = toast.lifetime {
            cx.spawn(async move |cx| {
                tokio::time::sleep(lifetime).await;
                cx.update(|toasts| toasts.dismiss(id))?;
                Ok(())
            });
        }

        self.items.retain(|shown| shown.message != toast.message);
        self.items.push(Toast { id, ..toast });
        if self.items.len() > MAX_SHOWN {
            self.items.remove(0);
        }
    }
}

impl Vm<Toasts> {
    /// Shows a toast.
    pub fn show(&self, toast: Toast) {
        self.update(|toasts| toasts.add(toast, &self.cx()));
    }

    /// Sets the host's [failure handler](crate::Host::on_failure) to show each failure as a toast.
    pub fn show_failures(&self) {
        let cx = self.cx();
        self.node.host.on_failure(move |failure| {
            let toast = Toast::error(failure.error.to_string());
            // Once the window and its toasts have gone, the failure appears only in the log.
            cx.update(|toasts| toasts.add(toast, &cx)).ok();
        });
    }
}
