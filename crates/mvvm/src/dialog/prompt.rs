use super::{Closer, Dialog};
use crate::{ViewModel, view_model};

/// The words of an alert or a confirmation.
#[derive(Debug, Clone)]
pub struct Question {
    title: String,
    message: String,
    accept: String,
    cancel: String,
    is_destructive: bool,
}

impl Question {
    /// With the buttons "OK" and, in a confirmation, "Cancel".
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            message: String::new(),
            accept: "OK".into(),
            cancel: "Cancel".into(),
            is_destructive: false,
        }
    }

    /// Sets the text below the title.
    pub fn message(self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self }
    }

    /// Names the button that says yes.
    pub fn accept(self, label: impl Into<String>) -> Self {
        Self { accept: label.into(), ..self }
    }

    /// Names the button that says no.
    pub fn cancel(self, label: impl Into<String>) -> Self {
        Self { cancel: label.into(), ..self }
    }

    /// Marks yes as an answer that destroys something.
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
    /// Null in an alert.
    #[observable]
    cancel_label: Option<String>,
    #[observable]
    is_destructive: bool,
    closer: Closer<()>,
}

#[view_model]
impl Prompt {
    pub(super) fn confirmation(
        Question { title, message, accept, cancel, is_destructive }: Question,
        closer: Closer<()>,
    ) -> Self {
        Self {
            title,
            message,
            accept_label: accept,
            cancel_label: Some(cancel),
            is_destructive,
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
