//! How a dialog ends itself.

use tokio::sync::oneshot;

/// Ends the dialog that it was given to. Dropping the closer cancels the dialog.
pub struct Closer<R> {
    /// `None` once the dialog has ended.
    result_sender: Option<oneshot::Sender<R>>,
    /// `None` once the dialog has ended.
    remove_on_drop: Option<RemoveOnDrop>,
}

impl<R> Closer<R> {
    pub(super) fn new(result_sender: oneshot::Sender<R>, remove_on_drop: RemoveOnDrop) -> Self {
        Self { result_sender: Some(result_sender), remove_on_drop: Some(remove_on_drop) }
    }

    /// Closes the dialog with a result.
    pub fn close(&mut self, result: R) {
        if let Some(sender) = self.result_sender.take() {
            // Sending fails if the code that opened the dialog has stopped waiting for it.
            sender.send(result).ok();
        }
        self.remove_on_drop = None;
    }

    /// Closes the dialog without a result.
    pub fn cancel(&mut self) {
        self.result_sender = None;
        self.remove_on_drop = None;
    }
}

/// A guard that takes a dialog off the stack when the guard is dropped.
pub(super) struct RemoveOnDrop {
    remove: Option<Box<dyn FnOnce() + Send>>,
}

impl RemoveOnDrop {
    pub(super) fn new(remove: impl FnOnce() + Send + 'static) -> Self {
        Self { remove: Some(Box::new(remove)) }
    }
}

impl Drop for RemoveOnDrop {
    fn drop(&mut self) {
        if let Some(remove) = self.remove.take() {
            remove();
        }
    }
}
