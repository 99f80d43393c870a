//! The state that all windows share. It opens windows, and ends the app.

use std::sync::Arc;
use std::time::Duration;

use kartei_mvvm::{Host, Result, Root};
use tokio::sync::{mpsc, oneshot};

use super::activation::Activation;
use super::open_request::OpenRequest;
use super::window_message::{WindowEvent, WindowMessage};
use super::window_registry::WindowRegistry;
use crate::database::OpenDatabases;
use crate::grid::CellClipboard;
use crate::preferences::SharedPreferences;
use crate::services::Services;

/// How long each window may take to save its unsaved input in a forced shutdown.
const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(3);

/// The running app: its windows, the databases that they have open, and the user's preferences.
///
/// [`AppState::start`] creates it. That function is in `shell/start.rs`, because it builds the
/// first window's shell, which this module does not know.
pub struct AppState {
    pub(crate) services: Services,
    pub(crate) databases: Arc<OpenDatabases>,
    pub(crate) preferences: SharedPreferences,
    pub(crate) clipboard: CellClipboard,
    pub(crate) windows: WindowRegistry,
    host: Host,
    /// Builds the root view-model of a new window. `start` passes `Shell::build_window`.
    build_window: fn(NewWindow) -> Root,
}

/// The arguments for building a new window's root view-model.
pub(crate) struct NewWindow {
    pub(crate) host: Host,
    pub(crate) app: Arc<AppState>,
    pub(crate) key: String,
    pub(crate) open_requests: Vec<OpenRequest>,
    pub(crate) inbox: mpsc::UnboundedReceiver<WindowMessage>,
}

pub(crate) enum WindowKind {
    Main,
    /// A smaller window, for the form of one record.
    Record,
}

impl AppState {
    /// Creates the state with no windows. `build_window` builds each new window's root view-model.
    pub(crate) fn new(
        host: &Host,
        services: Services,
        build_window: fn(NewWindow) -> Root,
    ) -> Arc<Self> {
        let preferences = SharedPreferences::load(services.preferences.clone());
        let notation = match preferences.get().notation {
            Some(chosen) => chosen,
            None => services.system.locale().notation(),
        };
        let databases =
            OpenDatabases::new(services.network.clone(), services.backups.clone(), notation);

        Arc::new(Self {
            databases: Arc::new(databases),
            preferences,
            clipboard: CellClipboard::new(services.system.clone()),
            windows: WindowRegistry::default(),
            services,
            host: host.clone(),
            build_window,
        })
    }

    /// Opens the files and URLs of a second launch, and brings a window to the front.
    pub fn activate(self: &Arc<Self>, activations: Vec<Activation>) -> Result<()> {
        let open_requests = activations.into_iter().map(OpenRequest::from).collect();
        let mut window = self.windows.latest_main_window();
        if window.is_none() && !self.supports_several_windows() {
            window = self.windows.latest();
        }

        match window {
            Some(key) => self.open_in_window(&key, open_requests),
            None => self.open_window(WindowKind::Main, open_requests)?,
        }
        Ok(())
    }

    /// Handles an event of the native window with this key.
    pub fn window_event(&self, key: &str, event: WindowEvent) {
        match event {
            WindowEvent::Focused(is_focused) => self.windows.set_focused(key, is_focused),
            event => self.windows.send(key, WindowMessage::Event(event)),
        }
    }

    /// Prepares for a forced exit, such as a logout. Input that cannot be saved is stored as
    /// drafts, which are offered at the next start. Then every database is closed.
    pub async fn shut_down(&self) {
        for inbox in self.windows.inboxes() {
            let (answer, is_done) = oneshot::channel();
            // A window that has closed has nothing unsaved. It drops `answer`, which ends the wait.
            inbox.send(WindowMessage::ShutDown(answer)).ok();
            if tokio::time::timeout(SHUTDOWN_TIMEOUT, is_done).await.is_err() {
                tracing::warn!("a window was still saving when the app had to end");
            }
        }
        self.databases.close_all().await;
    }

    /// Asks the user to save or discard every changed form, starting with the window that last had
    /// the focus. Returns false if the user wants to keep editing a form.
    pub(crate) async fn ask_to_save_all(&self) -> bool {
        for inbox in self.windows.inboxes().into_iter().rev() {
            let (answer, may_close) = oneshot::channel();
            let has_closed = inbox.send(WindowMessage::AskToSave(answer)).is_err();
            if has_closed {
                continue;
            }
            if may_close.await != Ok(true) {
                return false;
            }
        }
        true
    }

    pub(crate) fn supports_several_windows(&self) -> bool {
        self.services.record_windows.is_some()
    }

    /// Opens a new window, which then carries out the requests.
    pub(crate) fn open_window(
        self: &Arc<Self>,
        kind: WindowKind,
        open_requests: Vec<OpenRequest>,
    ) -> Result<()> {
        let (key_prefix, native_windows) = match (kind, &self.services.record_windows) {
            (WindowKind::Record, Some(record_windows)) => ("record", record_windows),
            _ => ("window", &self.services.windows),
        };
        let (sender, inbox) = mpsc::unbounded_channel();
        let route = open_requests.iter().find_map(OpenRequest::route);
        let key = self.windows.add(key_prefix, route, sender);

        let root = (self.build_window)(NewWindow {
            host: self.host.sibling(),
            app: self.clone(),
            key: key.clone(),
            open_requests,
            inbox,
        });
        native_windows.open(&key, root)
    }

    /// Sends the requests to an existing window, and brings that window to the front.
    pub(crate) fn open_in_window(&self, key: &str, open_requests: Vec<OpenRequest>) {
        self.windows.send(key, WindowMessage::Open(open_requests));
        self.services.windows.focus(key);
    }

    /// Shows `message` as a system notification, unless a Kartei window has the focus.
    pub(crate) fn notify_if_in_background(&self, message: &str) {
        if self.windows.has_focus() {
            return;
        }
        if let Err(error) = self.services.system.notify("Kartei", message) {
            tracing::warn!(%error, "a notification could not be shown");
        }
    }
}
