//! A list that sends its edits to views, instead of all of its items.

use std::ops::{Deref, Range};

use serde::Serialize;
use specta::{Type, Types};

use super::journal::{Journal, JournalEntry};
use crate::Result;
use crate::property::{EncodedValue, Observable, Observer, PropertyValue, Shape};

/// A list that sends only its edits to views, so sending a change costs the same at any length.
///
/// It can be read as a slice. Its methods panic on an index out of bounds, as `Vec`'s do.
pub struct ObservableList<T> {
    items: Vec<T>,
    journal: Journal,
}

impl<T> ObservableList<T> {
    /// Adds an item at the end.
    pub fn push(&mut self, item: T) {
        self.insert(self.len(), item);
    }

    /// Adds an item before index `at`.
    pub fn insert(&mut self, at: usize, item: T) {
        self.splice(at..at, [item]);
    }

    /// Removes an item, and returns it.
    pub fn remove(&mut self, at: usize) -> T {
        let item = self.items.remove(at);
        self.journal.record(JournalEntry::Remove { at, count: 1 });
        item
    }

    /// Replaces the items in `range` with `items`, and returns the removed items. Both the range
    /// and `items` may be empty. A view gets the removal as one edit and the insertion as another.
    pub fn splice(&mut self, range: Range<usize>, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let at = range.start;
        let inserted = Vec::from_iter(items);
        let inserted_count = inserted.len();
        let removed: Vec<_> = self.items.splice(range, inserted).collect();

        self.journal.record(JournalEntry::Remove { at, count: removed.len() });
        self.journal.record(JournalEntry::Insert { at, count: inserted_count });
        removed
    }

    /// Moves an item so that it ends up at index `to`.
    pub fn move_item(&mut self, from: usize, to: usize) {
        move_within(&mut self.items, from, to);
        if from != to {
            self.journal.record(JournalEntry::Move { from, to });
        }
    }

    /// Borrows an item to change or replace it. Views are sent the item again if it then differs.
    pub fn get_mut(&mut self, at: usize) -> Option<&mut T> {
        let item = self.items.get_mut(at)?;
        self.journal.record(JournalEntry::Replace { at });
        Some(item)
    }

    /// Removes the items for which `keep` returns false.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        let keep_flags: Vec<bool> = self.items.iter().map(keep).collect();

        // Neighbouring items that are removed together make one journal entry.
        let mut kept_count = 0;
        for group in keep_flags.chunk_by(|a, b| a == b) {
            let is_kept = group[0];
            if is_kept {
                kept_count += group.len();
            } else {
                self.journal.record(JournalEntry::Remove { at: kept_count, count: group.len() });
            }
        }

        let mut keep_flags = keep_flags.into_iter();
        self.items.retain(|_| keep_flags.next() == Some(true));
    }

    /// Removes all items.
    pub fn clear(&mut self) {
        self.splice(0..self.len(), []);
    }
}

/// Moves the item at index `from` to index `to`, and shifts the items in between by one.
pub(crate) fn move_within<T>(items: &mut [T], from: usize, to: usize) {
    if from < to {
        items[from..=to].rotate_left(1);
    } else {
        items[to..=from].rotate_right(1);
    }
}

impl<T> Deref for ObservableList<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> Default for ObservableList<T> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl<T> FromIterator<T> for ObservableList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self { items: Vec::from_iter(items), journal: Journal::default() }
    }
}

impl<T> Extend<T> for ObservableList<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.splice(self.len()..self.len(), items);
    }
}

impl<T: Serialize + Type> Observable for ObservableList<T> {
    fn observe(&self, observer: Observer) -> Result<()> {
        observer.receive(PropertyValue::ObservableList(self))
    }

    fn shape(types: &mut Types) -> Shape {
        Shape { data: T::definition(types), wrapper: Some("ObservableList") }
    }
}

/// An [`ObservableList`] with its item type erased.
pub(crate) trait AnyObservableList {
    fn journal(&self) -> &Journal;
    fn count(&self) -> usize;
    fn encode(&self, index: usize) -> Result<EncodedValue>;
}

impl<T: Serialize> AnyObservableList for ObservableList<T> {
    fn journal(&self) -> &Journal {
        &self.journal
    }

    fn count(&self) -> usize {
        self.len()
    }

    fn encode(&self, index: usize) -> Result<EncodedValue> {
        EncodedValue::new(&self.items[index])
    }
}
