//! What all windows share. Each window has a host of its own, so they talk through channels.

mod activation;
mod library;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub use activation::Activation;
pub(crate) use activation::Address;
use kartei_core::Notation;
use kartei_mvvm::{Host, Result, Windows};
pub(crate) use library::Lease;
use library::Library;
use parking_lot::Mutex;
use tokio::sync::{mpsc, oneshot, watch};

use crate::grid::Copied;
use crate::routes::{AppRoute, DatabaseRoute};
use crate::shell::Opening;
use crate::{Preferences, Services, Shell};

/// How long a window may take to hand over what has been typed when the app is made to end.
const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(3);

/// The running app: its windows, the databases that they have open, and the user's preferences.
pub struct Desk {
    pub(crate) services: Services,
    pub(crate) library: Library,
    pub(crate) copied: Mutex<Option<Arc<Copied>>>,
    preferences: watch::Sender<Preferences>,
    /// The one that last had the focus comes last.
    windows: Mutex<Vec<Window>>,
    host: Host,
}

/// What happens to a native window.
#[derive(Debug)]
pub enum WindowEvent {
    Focused(bool),
    /// The files that are over it. None are once the drag has left.
    Dragging(Vec<PathBuf>),
    Dropped(Vec<PathBuf>),
    /// The id of an item in its menu bar.
    Menu(String),
}

pub(crate) enum Request {
    Event(WindowEvent),
    Open(Vec<Opening>),
    /// To have its form saved or discarded, and answer whether it was.
    Settle(oneshot::Sender<bool>),
    /// To save the cell being typed and keep all else as drafts, without asking, and answer then.
    ShutDown(oneshot::Sender<()>),
}

/// What the other windows need to know of one.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Status {
    pub(crate) route: Option<AppRoute>,
    pub(crate) has_unsaved: bool,
}

struct Window {
    key: String,
    inbox: mpsc::UnboundedSender<Request>,
    status: Status,
    is_focused: bool,
}

impl Desk {
    /// Opens the first window on `activations` or, without any, on the database that was open last time.
    pub fn start(
        host: &Host,
        services: Services,
        activations: Vec<Activation>,
    ) -> Result<Arc<Self>> {
        let preferences = services.preferences.load();
        let last =
            preferences.recent.first().filter(|_| preferences.reopen && activations.is_empty());
        let last =
            last.map(|recent| Opening::Database { path: recent.path.clone(), at_last_table: true });
        let notation = preferences.notation.unwrap_or_else(|| services.system.locale().notation());
        let desk = Arc::new(Self {
            library: Library::new(&services, notation),
            services,
            copied: Mutex::default(),
            preferences: watch::Sender::new(preferences),
            windows: Mutex::default(),
            host: host.clone(),
        });
        desk.open_window(false, activations.into_iter().map(Opening::from).chain(last).collect())?;
        Ok(desk)
    }

    /// Takes over what a second launch was asked to open, and comes to the front.
    pub fn activate(self: &Arc<Self>, activations: Vec<Activation>) -> Result<()> {
        let openings = activations.into_iter().map(Opening::from).collect();
        match self
            .find(|window| !window.status.is_at_record())
            .or_else(|| self.find(|_| !self.has_many_windows()))
        {
            Some(key) => self.hand_over(&key, openings),
            None => self.open_window(false, openings)?,
        }
        Ok(())
    }

    pub fn window_event(&self, key: &str, event: WindowEvent) {
        let mut windows = self.windows.lock();
        let Some(index) = windows.iter().position(|window| window.key == key) else { return };
        match event {
            WindowEvent::Focused(false) => windows[index].is_focused = false,
            WindowEvent::Focused(true) => {
                let window = windows.remove(index);
                windows.push(Window { is_focused: true, ..window });
            }
            event => windows[index].send(Request::Event(event)),
        }
    }

    /// For an end that cannot be refused, such as a logout. What cannot be saved is kept as a draft
    /// to offer at the next start, and each database is closed.
    pub async fn shut_down(&self) {
        let inboxes: Vec<_> =
            self.windows.lock().iter().map(|window| window.inbox.clone()).collect();
        for inbox in inboxes {
            let (answer, is_done) = oneshot::channel();
            inbox.send(Request::ShutDown(answer)).ok();
            // A window that has closed has nothing unsaved, and gives no answer.
            if tokio::time::timeout(SHUTDOWN_TIMEOUT, is_done).await.is_err() {
                tracing::warn!("a window was still saving when the app had to end");
            }
        }
        self.library.close_all().await;
    }

    pub(crate) fn notation(&self) -> Notation {
        self.library.notation()
    }

    pub(crate) fn set_notation(&self, notation: Notation) -> Result<()> {
        self.library.set_notation(notation);
        self.change_preferences(|preferences| preferences.notation = Some(notation))
    }

    pub(crate) fn preferences(&self) -> watch::Receiver<Preferences> {
        self.preferences.subscribe()
    }

    pub(crate) fn change_preferences(&self, change: impl FnOnce(&mut Preferences)) -> Result<()> {
        let has_changed = self.preferences.send_if_modified(|preferences| {
            let before = preferences.clone();
            change(preferences);
            *preferences != before
        });
        let preferences = self.preferences.borrow().clone();
        if has_changed { self.services.preferences.save(&preferences) } else { Ok(()) }
    }

    pub(crate) fn has_many_windows(&self) -> bool {
        self.services.record_windows.is_some()
    }

    /// Shows a page in a window of its own, or raises the one that has it and is not `asker`.
    pub(crate) fn show_apart(
        self: &Arc<Self>,
        asker: &str,
        lease: Lease,
        page: DatabaseRoute,
    ) -> Result<()> {
        let route = Some(lease.route(page.clone()));
        match self.find(|window| window.key != asker && window.status.route == route) {
            Some(key) => self.hand_over(&key, Vec::new()),
            None => self.open_window(
                matches!(page, DatabaseRoute::Record { .. }),
                vec![Opening::Page { lease, page: Some(page) }],
            )?,
        }
        Ok(())
    }

    /// The latest window that shows a table of this database.
    pub(crate) fn window_with(&self, database: u32) -> Option<String> {
        self.find(|Window { status, .. }| !status.is_at_record() && matches!(status.route, Some(AppRoute::Database { number, .. }) if number == database))
    }

    pub(crate) fn hand_over(&self, key: &str, openings: Vec<Opening>) {
        if let Some(window) = self.windows.lock().iter().find(|window| window.key == key) {
            window.send(Request::Open(openings));
        }
        self.services.windows.focus(key);
    }

    pub(crate) fn open_window(
        self: &Arc<Self>,
        is_for_record: bool,
        openings: Vec<Opening>,
    ) -> Result<()> {
        let (kind, windows): (_, &Arc<dyn Windows>) =
            match self.services.record_windows.as_ref().filter(|_| is_for_record) {
                Some(windows) => ("record", windows),
                None => ("window", &self.services.windows),
            };
        let (inbox, requests) = mpsc::unbounded_channel();
        // The lowest free number, so that a window gets back the place that its like had before.
        let mut keys = (1..).map(|number| format!("{kind}-{number}"));
        let key =
            keys.find(|key| self.find(|window| window.key == *key).is_none()).unwrap_or_default();
        let route = openings.iter().find_map(Opening::route);
        self.windows.lock().push(Window {
            key: key.clone(),
            inbox,
            status: Status { route, has_unsaved: false },
            is_focused: false,
        });
        windows.open(
            &key,
            Shell::start(&self.host.sibling(), self.clone(), key.clone(), openings, requests)
                .into(),
        )
    }

    pub(crate) fn set_status(&self, key: &str, status: Status) {
        if let Some(window) = self.windows.lock().iter_mut().find(|window| window.key == key) {
            // A window that is still on its way keeps the route that it was opened for.
            window.status = Status { route: status.route.or(window.status.route.take()), ..status };
        }
    }

    pub(crate) fn has_other_window(&self, key: &str) -> bool {
        self.find(|window| window.key != key).is_some()
    }

    pub(crate) fn has_unsaved(&self) -> bool {
        self.find(|window| window.status.has_unsaved).is_some()
    }

    /// Asks about every unsaved form before any window closes. False if the user wants to keep editing one.
    pub(crate) async fn settle_all(&self) -> bool {
        let inboxes: Vec<_> =
            self.windows.lock().iter().rev().map(|window| window.inbox.clone()).collect();
        for inbox in inboxes {
            let (answer, is_settled) = oneshot::channel();
            if inbox.send(Request::Settle(answer)).is_ok() && is_settled.await != Ok(true) {
                return false;
            }
        }
        true
    }

    /// Tells of finished work through the system, if the user is in another program.
    pub(crate) fn announce(&self, outcome: &str) {
        if self.find(|window| window.is_focused).is_none()
            && let Err(error) = self.services.system.notify("Kartei", outcome)
        {
            tracing::warn!(%error, "a notification could not be shown");
        }
    }

    fn find(&self, test: impl Fn(&Window) -> bool) -> Option<String> {
        let mut windows = self.windows.lock();
        windows.retain(|window| !window.inbox.is_closed());
        windows.iter().rfind(|window| test(window)).map(|window| window.key.clone())
    }
}

impl Window {
    fn send(&self, request: Request) {
        // It may have closed just now.
        self.inbox.send(request).ok();
    }
}

impl Status {
    fn is_at_record(&self) -> bool {
        matches!(self.route, Some(AppRoute::Database { page: DatabaseRoute::Record { .. }, .. }))
    }
}
