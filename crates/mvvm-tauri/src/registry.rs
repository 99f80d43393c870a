//! Stores each window's root view-model, and the connection of the window's webview.

use std::collections::HashMap;
use std::sync::Arc;

use kartei_mvvm::bridge::{Connection, Patch, Snapshot};
use kartei_mvvm::{Refusal, Root};
use parking_lot::Mutex;
use tauri::ipc::Channel;

/// The windows that are bound to a view-model.
///
/// A view-model's code may open a window, which needs this lock. So view-models never run and are
/// never dropped while the lock is held: each method binds a removed value to a variable such as
/// `_removed`, which is dropped only after unlocking.
#[derive(Default)]
pub(crate) struct Registry {
    bindings_by_label: Mutex<HashMap<String, Binding>>,
}

struct Binding {
    root: Root,
    /// `None` until the webview connects, and again while it reloads.
    connection: Option<Arc<Connection>>,
    /// Whether the close guards are being asked at this moment.
    is_closing: bool,
}

impl Registry {
    pub(crate) fn bind(&self, label: &str, root: Root) {
        let binding = Binding { root, connection: None, is_closing: false };
        let _replaced = self.bindings_by_label.lock().insert(label.to_owned(), binding);
    }

    pub(crate) fn unbind(&self, label: &str) {
        let _removed = self.bindings_by_label.lock().remove(label);
    }

    pub(crate) fn is_bound(&self, label: &str) -> bool {
        self.bindings_by_label.lock().contains_key(label)
    }

    pub(crate) fn labels(&self) -> Vec<String> {
        self.bindings_by_label.lock().keys().cloned().collect()
    }

    /// Connects a window's webview to the window's root. This ends any earlier connection.
    pub(crate) fn connect(
        &self,
        label: &str,
        patches: Channel<Patch>,
    ) -> Result<Snapshot, Refusal> {
        let Some(root) = self.with_binding(label, |binding| binding.root.clone()) else {
            return Err(Refusal::UnknownViewModel);
        };
        let (connection, snapshot) = Connection::open(&root, move |patch| {
            if let Err(error) = patches.send(patch) {
                tracing::warn!(%error, "a patch did not reach its webview");
            }
        });
        let connection = Arc::new(connection);
        let _replaced = self.with_binding(label, |binding| binding.connection.replace(connection));
        Ok(snapshot)
    }

    pub(crate) fn connection(&self, label: &str) -> Result<Arc<Connection>, Refusal> {
        let connection = self.with_binding(label, |binding| binding.connection.clone());
        connection.flatten().ok_or(Refusal::Disconnected)
    }

    pub(crate) fn disconnect(&self, label: &str) {
        let _removed = self.with_binding(label, |binding| binding.connection.take());
    }

    /// Asks a window's close guards, and unbinds the window if they agree. Returns whether the
    /// window may close.
    ///
    /// A window that is not bound may always close. While the guards are being asked, a second
    /// request is refused.
    pub(crate) async fn request_close(&self, label: &str) -> bool {
        let root = {
            let mut bindings = self.bindings_by_label.lock();
            let Some(binding) = bindings.get_mut(label) else {
                return true;
            };
            if binding.is_closing {
                return false;
            }
            binding.is_closing = true;
            binding.root.clone()
        };

        let may_close = root.request_close().await;
        self.with_binding(label, |binding| binding.is_closing = false);
        if may_close {
            self.unbind(label);
        }
        may_close
    }

    /// Calls `access` while the lock is held. Returns `None` if the window is not bound.
    fn with_binding<T>(&self, label: &str, access: impl FnOnce(&mut Binding) -> T) -> Option<T> {
        self.bindings_by_label.lock().get_mut(label).map(access)
    }
}
