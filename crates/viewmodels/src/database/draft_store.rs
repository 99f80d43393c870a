//! Stores unsaved input in the database as drafts. If the app exits without asking, as at a logout
//! or in a crash, the drafts are offered when the database is next opened.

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
    pub(crate) from_earlier_run: Vec<Draft>,
    /// The drafts of the open windows, by the windows' keys.
    by_window: BTreeMap<String, Vec<Draft>>,
}

impl DraftStore {
    /// Loads the drafts of an earlier run. Skips a draft if the database is read-only or the
    /// draft's table has been deleted, since it could not be saved.
    pub(crate) fn load(database: Database) -> Result<Self> {
        let is_writable = database.read_only().is_none();
        let mut from_earlier_run = kartei_core::drafts::read(&database.reader())?;
        from_earlier_run.retain(|draft| is_writable && database.table(draft.table).is_ok());

        let drafts = Drafts { from_earlier_run, by_window: BTreeMap::new() };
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

    /// Removes a draft of an earlier run.
    pub(crate) fn forget(&self, draft: &Draft) {
        self.change(|all| all.from_earlier_run.retain(|other| other != draft));
    }

    pub(crate) fn subscribe(&self) -> watch::Receiver<Drafts> {
        self.drafts.subscribe()
    }

    /// Applies `change`. If the drafts differ afterwards, stores them and notifies the subscribers.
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
        let window_drafts = drafts.by_window.values().flatten();
        let all = drafts.from_earlier_run.iter().chain(window_drafts).cloned().collect();
        // The write runs without being awaited. If it fails, core logs that, and the user's next
        // save shows the cause.
        let writing = kartei_core::drafts::keep(&self.database, all);
        drop(writing);
    }
}
