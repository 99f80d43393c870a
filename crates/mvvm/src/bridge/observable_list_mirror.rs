//! Stores an observable list as it was last sent to one view, and finds the changes since then.
//!
//! The list records its edits in a journal. Replaying the journal on the mirror yields the edits to
//! send to the view, and marks some indexes as dirty. Only the items at the dirty indexes are
//! serialised and compared.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::diff::{ChangedItems, Diff, SentValue};
use super::{Change, ListEdit};
use crate::Result;
use crate::list::{AnyObservableList, JournalEntry, move_within};

/// An observable list, as last sent to the view.
#[derive(Default)]
pub(super) struct ObservableListMirror {
    /// The identity of the journal that was last replayed. `None` before the first comparison.
    journal_identity: Option<Arc<()>>,
    /// The version up to which that journal has been replayed.
    journal_version: u64,
    /// An entry is `None` for an inserted item that has not been sent yet.
    items: Vec<Option<SentValue>>,
    unsent_edits: Vec<ListEdit>,
    /// The current indexes of the items that may differ from the view's.
    dirty_indexes: BTreeSet<usize>,
}

impl ObservableListMirror {
    /// Brings the mirror up to date with `list`, which is the property `name` of view-model `vm`.
    /// If the view needs a change, it is added to `diff`.
    pub(super) fn catch_up(
        &mut self,
        vm: u32,
        name: &'static str,
        list: &dyn AnyObservableList,
        diff: &mut Diff,
    ) -> Result<()> {
        // The first change is sent even for an empty list, because it creates the list in the view.
        let is_first_comparison = self.journal_identity.is_none();
        self.replay_journal(list, diff);
        let changed = self.compare_dirty_items(list, diff)?;

        if is_first_comparison || !self.unsent_edits.is_empty() || !changed.is_empty() {
            diff.changes.push(Change::List {
                vm,
                name,
                edits: std::mem::take(&mut self.unsent_edits),
                items: changed.by_index,
                nested: changed.contains_view_models,
            });
        }
        Ok(())
    }

    pub(super) fn into_items(self) -> impl Iterator<Item = SentValue> {
        self.items.into_iter().flatten()
    }

    /// Replays the journal's new entries. Marks every item as dirty instead if this is the first
    /// comparison, if the list was replaced, or if the journal has dropped entries that are needed.
    fn replay_journal(&mut self, list: &dyn AnyObservableList, diff: &mut Diff) {
        let journal = list.journal();
        if let Some(identity) = &self.journal_identity
            && Arc::ptr_eq(identity, &journal.identity)
            && let Some(entries) = journal.entries_since(self.journal_version)
        {
            for entry in entries {
                self.replay_entry(entry, diff);
            }
        } else {
            self.resize(list.count(), diff);
            self.dirty_indexes = (0..list.count()).collect();
        }
        self.journal_identity = Some(journal.identity.clone());
        self.journal_version = journal.version;
    }

    fn replay_entry(&mut self, entry: JournalEntry, diff: &mut Diff) {
        match entry {
            JournalEntry::Insert { at, count } => self.insert(at, count),
            JournalEntry::Remove { at, count } => self.remove(at, count, diff),
            JournalEntry::Move { from, to } => self.move_item(from, to),
            JournalEntry::Replace { at } => {
                self.dirty_indexes.insert(at);
            }
        }
    }

    /// Serialises the items at the dirty indexes, and returns the items that differ from the
    /// view's.
    fn compare_dirty_items(
        &mut self,
        list: &dyn AnyObservableList,
        diff: &mut Diff,
    ) -> Result<ChangedItems> {
        // All items are serialised before anything is changed. On an error, the unsent edits and
        // the dirty indexes thus stay for the next comparison.
        let current_items: Vec<_> =
            self.dirty_indexes.iter().map(|&index| list.encode(index)).collect::<Result<_>>()?;
        let indexes = std::mem::take(&mut self.dirty_indexes);

        let mut changed = ChangedItems::default();
        for (index, item) in indexes.into_iter().zip(current_items) {
            if self.items[index].as_ref().is_some_and(|sent| sent.json == item.json) {
                continue;
            }
            let sent = diff.add_value(item);
            changed.push(index as u32, &sent);
            if let Some(replaced) = self.items[index].replace(sent) {
                diff.remove_value(replaced);
            }
        }
        Ok(changed)
    }

    /// Inserts or removes items at the end, so that there are `new_length` of them.
    fn resize(&mut self, new_length: usize, diff: &mut Diff) {
        let old_length = self.items.len();
        if new_length > old_length {
            self.insert(old_length, new_length - old_length);
        } else if new_length < old_length {
            self.remove(new_length, old_length - new_length, diff);
        }
    }

    fn insert(&mut self, at: usize, count: usize) {
        self.items.splice(at..at, std::iter::repeat_with(|| None).take(count));
        self.shift_dirty_indexes_for_insert(at, count);
        self.dirty_indexes.extend(at..at + count);
        self.unsent_edits.push(ListEdit::Insert { at: at as u32, count: count as u32 });
    }

    fn remove(&mut self, at: usize, count: usize, diff: &mut Diff) {
        for removed in self.items.drain(at..at + count).flatten() {
            diff.remove_value(removed);
        }
        self.shift_dirty_indexes_for_remove(at, count);
        self.unsent_edits.push(ListEdit::Remove { at: at as u32, count: count as u32 });
    }

    fn move_item(&mut self, from: usize, to: usize) {
        move_within(&mut self.items, from, to);

        let was_dirty = self.dirty_indexes.contains(&from);
        self.shift_dirty_indexes_for_remove(from, 1);
        self.shift_dirty_indexes_for_insert(to, 1);
        if was_dirty {
            self.dirty_indexes.insert(to);
        }
        self.unsent_edits.push(ListEdit::Move { from: from as u32, to: to as u32 });
    }

    /// Adds `count` to each dirty index from `at` on, so that it still refers to the same item.
    fn shift_dirty_indexes_for_insert(&mut self, at: usize, count: usize) {
        for index in self.dirty_indexes.split_off(&at) {
            self.dirty_indexes.insert(index + count);
        }
    }

    /// Drops the dirty indexes of the removed items, and subtracts `count` from the later indexes.
    fn shift_dirty_indexes_for_remove(&mut self, at: usize, count: usize) {
        for index in self.dirty_indexes.split_off(&at) {
            if index >= at + count {
                self.dirty_indexes.insert(index - count);
            }
        }
    }
}
