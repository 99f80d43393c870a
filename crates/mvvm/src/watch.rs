//! How a change to a view-model reaches the views that depend on it.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use tokio::sync::Notify;

/// The view-models that one view has an old copy of.
#[derive(Default)]
pub(crate) struct Stale {
    ids: Mutex<BTreeSet<u32>>,
    pub(crate) wake: Notify,
}

impl Stale {
    pub(crate) fn mark(&self, id: u32) {
        self.ids.lock().insert(id);
        self.wake.notify_one();
    }

    pub(crate) fn take(&self) -> BTreeSet<u32> {
        std::mem::take(&mut self.ids.lock())
    }
}

/// One view's interest in the things that its copy of view-model `id` was made from.
pub(crate) struct Watcher {
    pub(crate) id: u32,
    pub(crate) stale: Arc<Stale>,
}

/// Watchers fire once and sign up again at their next read, so a flood of updates between two
/// patches finds nobody to tell.
#[derive(Default)]
pub(crate) struct Watchers(Mutex<HashMap<usize, Weak<Watcher>>>);

impl Watchers {
    pub(crate) fn add(&self, watcher: &Arc<Watcher>) {
        let mut watchers = self.0.lock();
        if watchers.len() == watchers.capacity() {
            watchers.retain(|_, watcher| watcher.strong_count() > 0);
        }
        watchers.insert(Arc::as_ptr(watcher).addr(), Arc::downgrade(watcher));
    }

    pub(crate) fn fire(&self) {
        for watcher in self.0.lock().drain().filter_map(|(_, weak)| weak.upgrade()) {
            watcher.stale.mark(watcher.id);
        }
    }
}
