//! The ready-made dialog for alerts and confirmations.

use super::{Closer, Dialog};
use crate::{ViewModel, view_model};

/// The texts of an alert or a confirmation.
#[derive(Debug, Clone)]
pub struct Question {
    title: String,
    message: String,
    accept_label: String,
    cancel_label: String,
    is_destructive: bool,
}

impl Question {
    /// A question with only a title. Its buttons are "OK" and, in a confirmation, "Cancel".
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            message: String::new(),
            accept_label: "OK".into(),
            cancel_label: "Cancel".into(),
            is_destructive: false,
        }
    }

    /// Sets the text below the title.
    pub fn message(self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self }
    }

    /// Names the button that says yes.
    pub fn accept(self, label: impl Into<String>) -> Self {
        Self { accept_label: label.into(), ..self }
    }

    /// Names the button that says no.
    pub fn cancel(self, label: impl Into<String>) -> Self {
        Self { cancel_label: label.into(), ..self }
    }

    /// Marks the accept button as destructive, as for "Delete".
    pub fn destructive(self) -> Self {
        Self { is_destructive: true, ..self }
    }
}

/// An alert or a confirmation, for which the app supplies one view.
#[derive(ViewModel)]
pub struct Prompt {
    #[observable]
    pub(crate) title: String,
    #[observable]
    message: String,
    #[observable]
    accept_label: String,
    /// Null in an alert, which has no button to cancel.
    #[observable]
    cancel_label: Option<String>,
    #[observable]
    is_destructive: bool,
    closer: Closer<()>,
}

#[view_model]
impl Prompt {
    pub(super) fn confirmation(question: Question, closer: Closer<()>) -> Self {
        Self {
            title: question.title,
            message: question.message,
            accept_label: question.accept_label,
            cancel_label: Some(question.cancel_label),
            is_destructive: question.is_destructive,
            closer,
        }
    }

    pub(super) fn alert(question: Question, closer: Closer<()>) -> Self {
        Self { cancel_label: None, ..Self::confirmation(question, closer) }
    }

    #[command]
    pub(crate) fn accept(&mut self) {
        self.closer.close(());
    }

    #[command]
    pub(crate) fn cancel(&mut self) {
        self.closer.cancel();
    }
}

impl Dialog for Prompt {
    type Result = ();
}
