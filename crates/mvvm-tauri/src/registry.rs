use std::collections::HashMap;
use std::sync::Arc;

use kartei_mvvm::bridge::{Connection, Patch, Snapshot};
use kartei_mvvm::{Refusal, Root};
use parking_lot::Mutex;
use tauri::ipc::Channel;

/// Each window's root view-model and its connection to it, by label.
///
/// View-models never run, and are never dropped, under this lock: their code may open windows.
#[derive(Default)]
pub(crate) struct Registry(Mutex<HashMap<String, Binding>>);

struct Binding {
    root: Root,
    connection: Option<Arc<Connection>>,
    is_closing: bool,
}

impl Registry {
    pub(crate) fn bind(&self, label: &str, root: Root) {
        let _replaced = self
            .0
            .lock()
            .insert(label.to_owned(), Binding { root, connection: None, is_closing: false });
    }

    pub(crate) fn is_bound(&self, label: &str) -> bool {
        self.0.lock().contains_key(label)
    }

    pub(crate) fn labels(&self) -> Vec<String> {
        self.0.lock().keys().cloned().collect()
    }

    pub(crate) fn connect(
        &self,
        label: &str,
        patches: Channel<Patch>,
    ) -> Result<Snapshot, Refusal> {
        let root =
            self.with(label, |binding| binding.root.clone()).ok_or(Refusal::UnknownViewModel)?;
        let (connection, snapshot) = Connection::open(&root, move |patch| {
            if let Err(error) = patches.send(patch) {
                tracing::warn!(%error, "a patch did not reach its webview");
            }
        });
        self.with(label, |binding| binding.connection.replace(Arc::new(connection)));
        Ok(snapshot)
    }

    pub(crate) fn connection(&self, label: &str) -> Result<Arc<Connection>, Refusal> {
        self.with(label, |binding| binding.connection.clone())
            .flatten()
            .ok_or(Refusal::Disconnected)
    }

    pub(crate) fn disconnect(&self, label: &str) {
        self.with(label, |binding| binding.connection.take());
    }

    pub(crate) fn forget(&self, label: &str) {
        let _removed = self.0.lock().remove(label);
    }

    /// Asks the window's guards, unless they are being asked already. If they agree, it is forgotten.
    pub(crate) async fn request_close(&self, label: &str) -> bool {
        let found = self.with(label, |binding| {
            (binding.root.clone(), std::mem::replace(&mut binding.is_closing, true))
        });
        let Some((root, false)) = found else { return found.is_none() };
        let is_allowed = root.request_close().await;
        self.with(label, |binding| binding.is_closing = false);
        if is_allowed {
            self.forget(label);
        }
        is_allowed
    }

    fn with<T>(&self, label: &str, access: impl FnOnce(&mut Binding) -> T) -> Option<T> {
        self.0.lock().get_mut(label).map(access)
    }
}
