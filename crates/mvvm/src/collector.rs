//! Finds the view-models that are nested in a value or a type.

use std::cell::RefCell;
use std::thread::LocalKey;

/// A thread-local list that is `Some` while a collection is in progress.
type FoundList<T> = LocalKey<RefCell<Option<Vec<T>>>>;

/// Collects the items that nested calls report while [`collect`](Self::collect) runs.
///
/// Neither serde nor specta passes a context down to nested values. So a `Vm` that is being
/// serialised or described reports itself to a list on the current thread.
pub(crate) struct Collector<T: 'static> {
    found: &'static FoundList<T>,
}

impl<T> Collector<T> {
    pub(crate) const fn new(found: &'static FoundList<T>) -> Self {
        Self { found }
    }

    /// Runs `work`, and returns its result with everything that was reported meanwhile.
    pub(crate) fn collect<R>(&self, work: impl FnOnce() -> R) -> (R, Vec<T>) {
        let outer_collection = self.found.replace(Some(Vec::new()));
        let result = work();
        let found = self.found.replace(outer_collection);
        (result, found.unwrap_or_default())
    }

    /// Adds `item` to the collection in progress. Returns false if there is none.
    pub(crate) fn report(&self, item: T) -> bool {
        self.found.with_borrow_mut(|found| {
            let Some(found) = found else {
                return false;
            };
            found.push(item);
            true
        })
    }
}
