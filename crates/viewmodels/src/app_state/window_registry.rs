//! The list of open windows, with what each is showing.

use parking_lot::{Mutex, MutexGuard};
use tokio::sync::mpsc;

use super::window_message::WindowMessage;
use crate::routes::{AppRoute, DatabaseRoute};

/// The open windows, by their keys.
#[derive(Default)]
pub(crate) struct WindowRegistry {
    /// Ordered by when each window was opened or last gained the focus, with the latest at the end.
    windows: Mutex<Vec<RegisteredWindow>>,
}

/// What the other windows need to know of a window.
#[derive(Clone, PartialEq)]
pub(crate) struct WindowStatus {
    pub(crate) route: Option<AppRoute>,
    pub(crate) has_changed_form: bool,
}

struct RegisteredWindow {
    key: String,
    inbox: mpsc::UnboundedSender<WindowMessage>,
    status: WindowStatus,
    is_focused: bool,
}

impl WindowRegistry {
    /// Registers a window that is about to open on `route`, and returns its key, such as
    /// `window-2`.
    pub(super) fn add(
        &self,
        key_prefix: &str,
        route: Option<AppRoute>,
        inbox: mpsc::UnboundedSender<WindowMessage>,
    ) -> String {
        let mut windows = self.open_windows();
        let key = first_free_key(key_prefix, &windows);
        let status = WindowStatus { route, has_changed_form: false };
        windows.push(RegisteredWindow { key: key.clone(), inbox, status, is_focused: false });
        key
    }

    pub(super) fn send(&self, key: &str, message: WindowMessage) {
        let windows = self.windows.lock();
        let Some(window) = windows.iter().find(|window| window.key == key) else { return };
        // Sending fails only if the window has just closed, and then the message is not needed.
        window.inbox.send(message).ok();
    }

    /// The inboxes of all windows, ending with the window that last had the focus.
    pub(super) fn inboxes(&self) -> Vec<mpsc::UnboundedSender<WindowMessage>> {
        self.windows.lock().iter().map(|window| window.inbox.clone()).collect()
    }

    pub(super) fn set_focused(&self, key: &str, is_focused: bool) {
        let mut windows = self.windows.lock();
        let Some(index) = windows.iter().position(|window| window.key == key) else { return };
        windows[index].is_focused = is_focused;
        if is_focused {
            let window = windows.remove(index);
            windows.push(window);
        }
    }

    pub(crate) fn set_status(&self, key: &str, status: WindowStatus) {
        let mut windows = self.windows.lock();
        let Some(window) = windows.iter_mut().find(|window| window.key == key) else { return };
        window.status.has_changed_form = status.has_changed_form;
        // A window that has no page yet keeps the route that it was opened for.
        if status.route.is_some() {
            window.status.route = status.route;
        }
    }

    /// The key of the latest window, meaning the one most recently opened or focused.
    pub(super) fn latest(&self) -> Option<String> {
        self.find_latest(|_| true)
    }

    /// The key of the latest window that is not a record window.
    pub(super) fn latest_main_window(&self) -> Option<String> {
        self.find_latest(|window| !window.is_record_window())
    }

    /// The key of the latest window that shows this database and is not a record window.
    pub(crate) fn showing_database(&self, database_number: u32) -> Option<String> {
        self.find_latest(|window| {
            !window.is_record_window() && window.database_number() == Some(database_number)
        })
    }

    /// The key of the latest window that shows `route`, ignoring the window `except`.
    pub(super) fn showing_route(&self, route: &AppRoute, except: &str) -> Option<String> {
        self.find_latest(|window| {
            window.key != except && window.status.route.as_ref() == Some(route)
        })
    }

    pub(crate) fn has_other_than(&self, key: &str) -> bool {
        self.open_windows().iter().any(|window| window.key != key)
    }

    /// Whether any window has a form with unsaved changes.
    pub(crate) fn has_changed_form(&self) -> bool {
        self.open_windows().iter().any(|window| window.status.has_changed_form)
    }

    /// Whether any window has the focus.
    pub(super) fn has_focus(&self) -> bool {
        self.open_windows().iter().any(|window| window.is_focused)
    }

    fn find_latest(&self, predicate: impl Fn(&RegisteredWindow) -> bool) -> Option<String> {
        let windows = self.open_windows();
        let window = windows.iter().rfind(|window| predicate(window))?;
        Some(window.key.clone())
    }

    /// Locks the list, and removes the windows that have closed.
    fn open_windows(&self) -> MutexGuard<'_, Vec<RegisteredWindow>> {
        let mut windows = self.windows.lock();
        windows.retain(|window| !window.inbox.is_closed());
        windows
    }
}

/// Returns the unused key with the lowest number. Numbers are reused because a window's size and
/// position are remembered by its key.
fn first_free_key(prefix: &str, windows: &[RegisteredWindow]) -> String {
    let mut number = 1;
    loop {
        let key = format!("{prefix}-{number}");
        if windows.iter().all(|window| window.key != key) {
            return key;
        }
        number += 1;
    }
}

impl RegisteredWindow {
    /// Whether this is one of the smaller windows, which show the form of one record.
    fn is_record_window(&self) -> bool {
        matches!(
            self.status.route,
            Some(AppRoute::Database { page: DatabaseRoute::Record { .. }, .. })
        )
    }

    fn database_number(&self) -> Option<u32> {
        match self.status.route {
            Some(AppRoute::Database { number, .. }) => Some(number),
            Some(AppRoute::Welcome) | None => None,
        }
    }
}
