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

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Drafts {
    /// Those that an earlier run of the app has left behind.
    pub(crate) left_behind: Vec<Draft>,
    by_window: BTreeMap<String, Vec<Draft>>,
}

impl DraftStore {
    pub(crate) fn load(database: Database) -> Result<Self> {
        let mut left_behind = kartei_core::drafts::read(&database.reader())?;
        left_behind
            .retain(|draft| database.read_only().is_none() && database.table(draft.table).is_ok());
        let drafts = watch::Sender::new(Drafts { left_behind, ..Drafts::default() });
        Ok(Self { database, drafts })
    }

    /// Replaces the drafts of a window.
    pub(crate) fn keep(&self, window: &str, drafts: Vec<Draft>) {
        self.change(|all| {
            if drafts.is_empty() {
                all.by_window.remove(window);
            } else {
                all.by_window.insert(window.to_owned(), drafts);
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

    fn change(&self, change: impl FnOnce(&mut Drafts)) {
        self.drafts.send_if_modified(|drafts| {
            let before = drafts.clone();
            change(drafts);
            let has_changed = *drafts != before;
            if has_changed {
                let all = drafts.left_behind.iter().chain(drafts.by_window.values().flatten());
                // Nobody waits for this. The writer logs a failure, and the user's next save shows its cause.
                drop(kartei_core::drafts::keep(&self.database, all.cloned().collect()));
            }
            has_changed
        });
    }
}
