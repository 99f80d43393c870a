//! What all view-models of one window share.

use std::sync::Arc;

use kartei_mvvm::{Cx, Dialogs, Messenger, Navigator, Toasts, Vm, Windows};

use super::activity::UserActivity;
use super::any_dialog::AnyDialog;
use crate::routes::AppRoute;

/// A window's navigator, dialogs, toasts and messenger. Clones refer to the same window.
#[derive(Clone)]
pub(crate) struct WindowScope {
    /// The window's name in the native shell, such as `window-1`.
    pub(crate) key: String,
    pub(crate) navigator: Cx<Navigator<AppRoute>>,
    pub(crate) dialogs: Vm<Dialogs<AnyDialog>>,
    pub(crate) toasts: Vm<Toasts>,
    pub(crate) messenger: Messenger,
    pub(crate) activity: UserActivity,
    native_windows: Arc<dyn Windows>,
}

impl WindowScope {
    pub(crate) fn new(
        key: String,
        navigator: Cx<Navigator<AppRoute>>,
        dialogs: Vm<Dialogs<AnyDialog>>,
        toasts: Vm<Toasts>,
        native_windows: Arc<dyn Windows>,
    ) -> Self {
        Self {
            key,
            messenger: Messenger::new(navigator.host()),
            navigator,
            dialogs,
            toasts,
            activity: UserActivity::default(),
            native_windows,
        }
    }

    /// Brings the window to the front. Call this before asking the user a question.
    pub(crate) fn focus(&self) {
        self.native_windows.focus(&self.key);
    }

    /// Closes the window as the user would, so its page may still refuse.
    pub(crate) fn close(&self) {
        self.native_windows.close(&self.key);
    }
}
