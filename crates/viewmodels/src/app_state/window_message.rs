//! The messages that a window receives from the native shell or from another window.

use std::path::PathBuf;

use tokio::sync::oneshot;

use super::open_request::OpenRequest;

/// An event of a native window.
#[derive(Debug)]
pub enum WindowEvent {
    /// The window has gained the focus (true) or lost it (false).
    Focused(bool),
    /// The files that are being dragged over the window. The list is empty once the drag has left.
    Dragging(Vec<PathBuf>),
    /// The files that have been dropped on the window.
    Dropped(Vec<PathBuf>),
    /// The id of the item that was chosen in the window's menu bar.
    Menu(String),
}

/// An entry in a window's inbox.
pub(crate) enum WindowMessage {
    Event(WindowEvent),
    Open(Vec<OpenRequest>),
    /// Asks the user to save or discard a changed form. The reply is false if they do neither.
    AskToSave(oneshot::Sender<bool>),
    /// Saves the cell being edited and stores all other unsaved input as drafts, without asking.
    /// The window replies when it has finished.
    ShutDown(oneshot::Sender<()>),
}
