use std::cell::RefCell;
use std::thread::LocalKey;

/// Finds the view-models nested in a value or type. Neither serde nor specta passes a context down,
/// so handles report themselves to a list on the current thread.
pub(crate) struct Collector<T: 'static>(pub(crate) &'static LocalKey<RefCell<Option<Vec<T>>>>);

impl<T> Collector<T> {
    pub(crate) fn collect<R>(&self, work: impl FnOnce() -> R) -> (R, Vec<T>) {
        let outer = self.0.replace(Some(Vec::new()));
        let result = work();
        (result, self.0.replace(outer).unwrap_or_default())
    }

    /// Returns whether anybody is collecting.
    pub(crate) fn report(&self, found: T) -> bool {
        self.0.with_borrow_mut(|list| list.as_mut().map(|list| list.push(found)).is_some())
    }
}
