use std::collections::BTreeSet;
use std::sync::Arc;

use super::mirror::{Diff, Sent};
use super::{Change, ListEdit};
use crate::Result;
use crate::list::{Entry, Journaled, move_within};

/// What one view holds of an observable list.
#[derive(Default)]
pub(super) struct ListMirror {
    identity: Option<Arc<()>>,
    version: u64,
    /// None for a place that has been made but not filled yet.
    items: Vec<Option<Sent>>,
    edits: Vec<ListEdit>,
    /// Where the items now are that may differ from the view's.
    suspects: BTreeSet<usize>,
}

impl ListMirror {
    pub(super) fn catch_up(
        &mut self,
        vm: u32,
        name: &'static str,
        list: &dyn Journaled,
        diff: &mut Diff,
    ) -> Result<()> {
        let (journal, is_first) = (list.journal(), self.identity.is_none());
        let is_same_list =
            self.identity.as_ref().is_some_and(|known| Arc::ptr_eq(known, &journal.identity));
        match is_same_list.then(|| journal.since(self.version)).flatten() {
            Some(entries) => entries.for_each(|entry| self.replay(entry, diff)),
            None => self.suspect_all(list.count(), diff),
        }
        (self.identity, self.version) = (Some(journal.identity.clone()), journal.version);

        // All or nothing: on an error, the edits and suspects wait for the next look.
        let encoded =
            self.suspects.iter().map(|&index| list.encode(index)).collect::<Result<Vec<_>>>()?;
        let (mut items, mut nested) = (Vec::new(), false);
        for (index, item) in std::mem::take(&mut self.suspects).into_iter().zip(encoded) {
            if self.items[index].as_ref().is_none_or(|sent| sent.json != item.json) {
                let sent = diff.send(item);
                nested |= !sent.children.is_empty();
                items.push((index as u32, sent.json.clone()));
                diff.forget(self.items[index].replace(sent));
            }
        }
        if is_first || !self.edits.is_empty() || !items.is_empty() {
            diff.changes.push(Change::List {
                vm,
                name,
                edits: std::mem::take(&mut self.edits),
                items,
                nested,
            });
        }
        Ok(())
    }

    pub(super) fn into_items(self) -> impl Iterator<Item = Sent> {
        self.items.into_iter().flatten()
    }

    fn suspect_all(&mut self, count: usize, diff: &mut Diff) {
        let held = self.items.len();
        if count > held {
            self.replay(Entry::Insert { at: held, count: count - held }, diff);
        } else if count < held {
            self.replay(Entry::Remove { at: count, count: held - count }, diff);
        }
        self.suspects = (0..count).collect();
    }

    fn replay(&mut self, entry: Entry, diff: &mut Diff) {
        match entry {
            Entry::Replace { at } => _ = self.suspects.insert(at),
            Entry::Insert { at, count } => {
                self.items.splice(at..at, std::iter::repeat_with(|| None).take(count));
                self.shift_suspects(at, |index| Some(index + count));
                self.suspects.extend(at..at + count);
                self.edits.push(ListEdit::Insert { at: at as u32, count: count as u32 });
            }
            Entry::Remove { at, count } => {
                diff.forget(self.items.drain(at..at + count).flatten());
                self.shift_suspects(at, |index| (index >= at + count).then(|| index - count));
                self.edits.push(ListEdit::Remove { at: at as u32, count: count as u32 });
            }
            Entry::Move { from, to } => {
                move_within(&mut self.items, from, to);
                let was_suspect = self.suspects.contains(&from);
                self.shift_suspects(from, |index| (index > from).then(|| index - 1));
                self.shift_suspects(to, |index| Some(index + 1));
                self.suspects.extend(was_suspect.then_some(to));
                self.edits.push(ListEdit::Move { from: from as u32, to: to as u32 });
            }
        }
    }

    fn shift_suspects(&mut self, start: usize, shift: impl FnMut(usize) -> Option<usize>) {
        let later = self.suspects.split_off(&start);
        self.suspects.extend(later.into_iter().filter_map(shift));
    }
}
