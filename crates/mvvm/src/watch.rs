//! How a change to a view-model reaches the views that depend on it.
//!
//! While a view's copy of a view-model is being made, every view-model that is read remembers the
//! copy's [`Watcher`]. When one of them is updated, the watcher puts the copy into the view's
//! [`StaleSet`], and the next patch compares only the copies in that set.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use tokio::sync::Notify;

/// The ids of the view-models of which one view may have an outdated copy.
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

/// Marks a view's copy of one view-model as stale when anything that was read for it changes.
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
/// A watcher is notified once, and signs up again at its next read. So of a flood of updates between
/// two patches, only the first has anybody to notify.
#[derive(Default)]
pub(crate) struct Watchers {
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

    /// Tells each watcher of a change, and forgets them all.
    pub(crate) fn notify(&self) {
        for (_, watcher) in self.by_address.lock().drain() {
            if let Some(watcher) = watcher.upgrade() {
                watcher.stale.mark(watcher.vm_id);
            }
        }
    }
}
