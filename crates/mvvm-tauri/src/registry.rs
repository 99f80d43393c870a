use std::collections::HashMap;
use std::sync::Arc;

use kartei_mvvm::bridge::{Connection, Patch, Snapshot};
use kartei_mvvm::{Refusal, ViewModel, Vm};
use parking_lot::Mutex;
use tauri::ipc::Channel;

type Connect = Arc<dyn Fn(Channel<Patch>) -> (Connection, Snapshot) + Send + Sync>;

/// Each webview's root view-model and its connection to it, by label.
///
/// View-models never run under this lock: their code may open or close windows.
#[derive(Default)]
pub(crate) struct Registry(Mutex<HashMap<String, Binding>>);

struct Binding {
    connect: Connect,
    connection: Option<Arc<Connection>>,
}

impl Registry {
    pub(crate) fn bind<T: ViewModel>(&self, label: &str, root: Vm<T>) {
        let connect = Arc::new(move |patches: Channel<Patch>| {
            Connection::open(&root, move |patch| {
                if let Err(error) = patches.send(patch) {
                    tracing::warn!(%error, "a patch did not reach its webview");
                }
            })
        });
        let _replaced =
            self.0.lock().insert(label.to_owned(), Binding { connect, connection: None });
    }

    pub(crate) fn connect(
        &self,
        label: &str,
        patches: Channel<Patch>,
    ) -> Result<Snapshot, Refusal> {
        let connect = self.0.lock().get(label).ok_or(Refusal::UnknownViewModel)?.connect.clone();
        let (connection, snapshot) = connect(patches);
        self.set_connection(label, Some(Arc::new(connection)));
        Ok(snapshot)
    }

    pub(crate) fn connection(&self, label: &str) -> Result<Arc<Connection>, Refusal> {
        self.0
            .lock()
            .get(label)
            .and_then(|binding| binding.connection.clone())
            .ok_or(Refusal::Disconnected)
    }

    pub(crate) fn disconnect(&self, label: &str) {
        self.set_connection(label, None);
    }

    pub(crate) fn forget(&self, label: &str) {
        let _removed = self.0.lock().remove(label);
    }

    fn set_connection(&self, label: &str, connection: Option<Arc<Connection>>) {
        let _replaced = self
            .0
            .lock()
            .get_mut(label)
            .map(|binding| std::mem::replace(&mut binding.connection, connection));
    }
}
