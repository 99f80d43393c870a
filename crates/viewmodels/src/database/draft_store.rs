//! What has been entered but not saved is kept in the database as drafts. If the app ends without
//! asking, as at a logout or in a crash, they are offered when the database is next opened.

use std::collections::BTreeMap;

use kartei_core::{Database, Draft, Result};
use tokio::sync::watch;

/// The drafts of one database, from all its windows. Clones share them.
#[derive(Clone)]
pub(crate) struct DraftStore {
    database: Database,
    drafts: watch::Sender<Drafts>,
}

/// All the drafts that are stored in one database.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Drafts {
    /// The drafts that an earlier run of the app has left behind.
    pub(crate) left_behind: Vec<Draft>,
    /// The drafts of the open windows, by the windows' keys.
    by_window: BTreeMap<String, Vec<Draft>>,
}

impl DraftStore {
    /// Reads the drafts that were left behind, apart from those that could not be saved anyway.
    pub(crate) fn load(database: Database) -> Result<Self> {
        let is_writable = database.read_only().is_none();
        let mut left_behind = kartei_core::drafts::read(&database.reader())?;
        left_behind.retain(|draft| is_writable && database.table(draft.table).is_ok());

        let drafts = Drafts { left_behind, by_window: BTreeMap::new() };
        Ok(Self { database, drafts: watch::Sender::new(drafts) })
    }

    /// Replaces the drafts of the window with this key.
    pub(crate) fn keep(&self, window_key: &str, drafts: Vec<Draft>) {
        self.change(|all| {
            if drafts.is_empty() {
                all.by_window.remove(window_key);
            } else {
                all.by_window.insert(window_key.to_owned(), drafts);
            }
        });
    }

    /// Drops a draft that was left behind.
    pub(crate) fn forget(&self, draft: &Draft) {
        self.change(|all| all.left_behind.retain(|other| other != draft));
    }

    pub(crate) fn subscribe(&self) -> watch::Receiver<Drafts> {
        self.drafts.subscribe()
    }

    /// Applies `change`. If that makes a difference, stores the result and tells the subscribers.
    fn change(&self, change: impl FnOnce(&mut Drafts)) {
        self.drafts.send_if_modified(|drafts| {
            let before = drafts.clone();
            change(drafts);
            let has_changed = *drafts != before;
            if has_changed {
                self.queue_write(drafts);
            }
            has_changed
        });
    }

    fn queue_write(&self, drafts: &Drafts) {
        let of_open_windows = drafts.by_window.values().flatten();
        let all = drafts.left_behind.iter().chain(of_open_windows).cloned().collect();
        // The write runs without being awaited. If it fails, core logs that, and the user's next
        // save shows the cause.
        let writing = kartei_core::drafts::keep(&self.database, all);
        drop(writing);
    }
}
