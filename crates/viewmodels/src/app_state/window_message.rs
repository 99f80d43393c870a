//! What is sent to a window, by the native shell or by another window.

use std::path::PathBuf;

use tokio::sync::oneshot;

use super::open_request::OpenRequest;

/// What happens to a native window.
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
    /// The window has the user save or discard a changed form. It answers false if they do neither.
    AskToSave(oneshot::Sender<bool>),
    /// The window saves the cell being typed and keeps all else as drafts, without asking. It
    /// answers when that is done.
    ShutDown(oneshot::Sender<()>),
}
