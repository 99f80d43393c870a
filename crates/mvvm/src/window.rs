use std::sync::Arc;

use crate::bridge::Bindable;
use crate::{Host, Result, ViewModel, Vm};

/// The view-model at the top of a window, of any type.
#[derive(Clone)]
pub struct Root {
    pub(crate) node: Arc<dyn Bindable>,
    pub(crate) host: Host,
}

impl<T: ViewModel> From<Vm<T>> for Root {
    fn from(vm: Vm<T>) -> Self {
        Self { host: vm.0.host.clone(), node: vm.0 }
    }
}

impl Root {
    /// Asks the root's [close guards](crate::Cx::on_close), and so those of its pages.
    ///
    /// After `true` the pages have been left, and the window has to close.
    pub async fn request_close(&self) -> bool {
        self.node.clone().request_close().await
    }
}

/// The app's native windows, as a service for view-models. Each has a key of the app's choosing.
pub trait Windows: Send + Sync {
    /// Brings a window to the front. Returns whether there is one with this key.
    fn focus(&self, key: &str) -> bool;

    /// Opens a window that holds `root` until it closes. The UI picks the view by the root's type.
    fn open(&self, key: &str, root: Root) -> Result<()>;

    /// Starts to close a window as the user would, so its guards are asked.
    fn close(&self, key: &str);
}

impl dyn Windows {
    /// Brings the window with this key to the front, or opens one on the view-model from `build`.
    pub fn show<T: ViewModel>(&self, key: &str, build: impl FnOnce() -> Vm<T>) -> Result<()> {
        if self.focus(key) { Ok(()) } else { self.open(key, build().into()) }
    }
}
