use std::collections::VecDeque;
use std::ops::{Deref, Range};
use std::sync::Arc;

use serde::Serialize;
use specta::{Type, Types};

use crate::Result;
use crate::property::{Content, Encoded, Observable, Observer, Shape};

/// A view that is further behind than this is compared with the list item by item.
const JOURNAL_LENGTH: usize = 4_096;

/// A list that tells views what was done to it, so that a change costs the same at any length.
///
/// It reads as a slice. Like those of `Vec`, its methods panic on an index out of bounds.
pub struct ObservableList<T> {
    items: Vec<T>,
    journal: Journal,
}

/// The latest edits, without their items: those are read when a patch is made.
#[derive(Default)]
pub(crate) struct Journal {
    /// Tells this list from one that is assigned in its place.
    pub(crate) identity: Arc<()>,
    pub(crate) version: u64,
    entries: VecDeque<Entry>,
}

#[derive(Clone, Copy)]
pub(crate) enum Entry {
    Insert { at: usize, count: usize },
    Remove { at: usize, count: usize },
    Move { from: usize, to: usize },
    Replace { at: usize },
}

impl Journal {
    /// None if some of them have been forgotten.
    pub(crate) fn since(&self, version: u64) -> Option<impl Iterator<Item = Entry>> {
        let start =
            self.entries.len().checked_sub(usize::try_from(self.version - version).ok()?)?;
        Some(self.entries.range(start..).copied())
    }

    fn note(&mut self, entry: Entry) {
        if matches!(entry, Entry::Insert { count: 0, .. } | Entry::Remove { count: 0, .. }) {
            return;
        }
        if self.entries.len() == JOURNAL_LENGTH {
            self.entries.pop_front();
        }
        self.entries.push_back(entry);
        self.version += 1;
    }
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

    /// Takes an item out.
    pub fn remove(&mut self, at: usize) -> T {
        let item = self.items.remove(at);
        self.journal.note(Entry::Remove { at, count: 1 });
        item
    }

    /// Takes a range out and puts `items` in its place, each as one change. Either may be empty.
    pub fn splice(&mut self, range: Range<usize>, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let (at, items) = (range.start, Vec::from_iter(items));
        let count = items.len();
        let removed: Vec<_> = self.items.splice(range, items).collect();
        self.journal.note(Entry::Remove { at, count: removed.len() });
        self.journal.note(Entry::Insert { at, count });
        removed
    }

    /// Moves an item so that it ends up at index `to`.
    pub fn move_item(&mut self, from: usize, to: usize) {
        move_within(&mut self.items, from, to);
        if from != to {
            self.journal.note(Entry::Move { from, to });
        }
    }

    /// Borrows an item to change or replace it. It is sent again if it then differs.
    pub fn get_mut(&mut self, at: usize) -> Option<&mut T> {
        self.items.get_mut(at).inspect(|_| self.journal.note(Entry::Replace { at }))
    }

    /// Takes out the items that `keep` rejects.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        let verdicts: Vec<bool> = self.items.iter().map(keep).collect();
        let mut at = 0;
        for run in verdicts.chunk_by(PartialEq::eq) {
            if run[0] {
                at += run.len()
            } else {
                self.journal.note(Entry::Remove { at, count: run.len() })
            }
        }
        let mut verdicts = verdicts.into_iter();
        self.items.retain(|_| verdicts.next() == Some(true));
    }

    /// Takes out all items.
    pub fn clear(&mut self) {
        self.splice(0..self.len(), []);
    }
}

pub(crate) fn move_within<T>(items: &mut [T], from: usize, to: usize) {
    if from < to { items[from..=to].rotate_left(1) } else { items[to..=from].rotate_right(1) }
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
        observer.0(Content::List(self))
    }

    fn shape(types: &mut Types) -> Shape {
        Shape { data: T::definition(types), wrapper: Some("ObservableList") }
    }
}

/// An [`ObservableList`] with its item type erased.
pub(crate) trait Journaled {
    fn journal(&self) -> &Journal;
    fn count(&self) -> usize;
    fn encode(&self, index: usize) -> Result<Encoded>;
}

impl<T: Serialize> Journaled for ObservableList<T> {
    fn journal(&self) -> &Journal {
        &self.journal
    }

    fn count(&self) -> usize {
        self.len()
    }

    fn encode(&self, index: usize) -> Result<Encoded> {
        Encoded::new(&self.items[index])
    }
}
