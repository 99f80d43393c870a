//! How a change to a view-model reaches the views that depend on it.
//!
//! For each view, the bridge has one mirror per view-model, and each mirror has a [`Watcher`].
//! While the bridge refreshes a mirror, the watcher is registered with every view-model that is
//! read, such as the ones that a computed property reads. When any of these view-models is updated,
//! the watcher adds its mirror's id to the view's [`StaleSet`]. The next patch compares only the
//! mirrors in that set.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use tokio::sync::Notify;

/// The ids of the view-models whose mirrors may be out of date, for one view.
#[derive(Default)]
pub(crate) struct StaleSet {
    ids: Mutex<BTreeSet<u32>>,
    wakeup: Notify,
}

impl StaleSet {
    /// Adds a view-model to the set, and wakes the task that waits on the set.
    pub(crate) fn mark(&self, id: u32) {
        self.ids.lock().insert(id);
        self.wake();
    }

    /// Empties the set, and returns what was in it.
    pub(crate) fn take(&self) -> BTreeSet<u32> {
        std::mem::take(&mut self.ids.lock())
    }

    /// Ends the current [`wait`](Self::wait) or, if no task is waiting, the next one.
    pub(crate) fn wake(&self) {
        self.wakeup.notify_one();
    }

    pub(crate) async fn wait(&self) {
        self.wakeup.notified().await;
    }
}

/// Marks the mirror of view-model `vm_id` as stale when a view-model that it depends on changes.
pub(crate) struct Watcher {
    pub(crate) vm_id: u32,
    pub(crate) stale: Arc<StaleSet>,
}

impl Watcher {
    /// A watcher that belongs to no view, for code that only waits until something has changed.
    pub(crate) fn without_view() -> Arc<Self> {
        // No view-model has the id 0, and nobody reads the ids in this set.
        Arc::new(Self { vm_id: 0, stale: Arc::default() })
    }
}

/// The watchers that have read one view-model since its last update.
///
/// A watcher is notified once, and is registered again at its next read. So if there are many
/// updates between two patches, only the first update has watchers to notify.
#[derive(Default)]
pub(crate) struct Watchers {
    /// Keyed by the watcher's address, so that each watcher is stored only once.
    by_address: Mutex<HashMap<usize, Weak<Watcher>>>,
}

impl Watchers {
    pub(crate) fn add(&self, watcher: &Arc<Watcher>) {
        let mut watchers = self.by_address.lock();
        // Dropped watchers are cleared out before the map grows, or they would pile up in a
        // view-model that is never updated.
        if watchers.len() == watchers.capacity() {
            watchers.retain(|_, watcher| watcher.strong_count() > 0);
        }
        watchers.insert(Arc::as_ptr(watcher).addr(), Arc::downgrade(watcher));
    }

    /// Notifies each watcher of a change, and unregisters them all.
    pub(crate) fn notify(&self) {
        for (_, watcher) in self.by_address.lock().drain() {
            if let Some(watcher) = watcher.upgrade() {
                watcher.stale.mark(watcher.vm_id);
            }
        }
    }
}
