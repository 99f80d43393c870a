//! Native windows as view-models see them: a window's [`Root`], and the [`Windows`] service.

use std::sync::Arc;

use crate::any_node::AnyNode;
use crate::{Host, Result, ViewModel, Vm};

/// The view-model at the top of a window, of any type.
#[derive(Clone)]
pub struct Root {
    pub(crate) node: Arc<dyn AnyNode>,
    pub(crate) host: Host,
}

impl<T: ViewModel> From<Vm<T>> for Root {
    fn from(vm: Vm<T>) -> Self {
        Self { host: vm.node.host.clone(), node: vm.node }
    }
}

impl Root {
    /// Runs the root's [close guards](crate::Cx::on_close) and then the guards of its pages, and
    /// returns whether all of them agreed.
    ///
    /// If they did, the pages have already been left, so the caller has to close the window.
    pub async fn request_close(&self) -> bool {
        self.node.clone().request_close().await
    }
}

/// The app's native windows, as a service for view-models. Each has a key of the app's choosing.
pub trait Windows: Send + Sync {
    /// Brings a window to the front. Returns whether there is one with this key.
    fn focus(&self, key: &str) -> bool;

    /// Opens a window, which keeps `root` alive until it closes. The UI picks the view by the
    /// root's type.
    fn open(&self, key: &str, root: Root) -> Result<()>;

    /// Starts to close a window as the user would, so its close guards run first.
    fn close(&self, key: &str);
}

impl dyn Windows {
    /// Brings the window with this key to the front. If there is none, opens a window whose root is
    /// the view-model from `build`.
    pub fn show<T: ViewModel>(&self, key: &str, build: impl FnOnce() -> Vm<T>) -> Result<()> {
        let is_open = self.focus(key);
        if is_open {
            return Ok(());
        }
        self.open(key, build().into())
    }
}
