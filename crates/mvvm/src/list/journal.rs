//! The log of edits to an [`ObservableList`](super::ObservableList).

use std::collections::VecDeque;
use std::sync::Arc;

/// The most entries stored. If a view falls further behind, the bridge compares every item instead.
const MAX_ENTRIES: usize = 4_096;

/// The latest edits of a list. Entries hold only indexes. The items are read from the list when a
/// patch is built.
#[derive(Default)]
pub(crate) struct Journal {
    /// Identifies the list by pointer. The bridge compares it to detect that a property was
    /// assigned a different list.
    pub(crate) identity: Arc<()>,
    /// How many entries have ever been recorded.
    pub(crate) version: u64,
    entries: VecDeque<JournalEntry>,
}

#[derive(Clone, Copy)]
pub(crate) enum JournalEntry {
    Insert { at: usize, count: usize },
    Remove { at: usize, count: usize },
    Move { from: usize, to: usize },
    Replace { at: usize },
}

impl Journal {
    /// The entries that were recorded after `version`, or `None` if some of them have been dropped.
    pub(crate) fn entries_since(&self, version: u64) -> Option<impl Iterator<Item = JournalEntry>> {
        let newer_count = usize::try_from(self.version - version).ok()?;
        let start = self.entries.len().checked_sub(newer_count)?;
        Some(self.entries.range(start..).copied())
    }

    pub(super) fn record(&mut self, entry: JournalEntry) {
        if let JournalEntry::Insert { count: 0, .. } | JournalEntry::Remove { count: 0, .. } = entry
        {
            return;
        }
        if self.entries.len() == MAX_ENTRIES {
            self.entries.pop_front();
        }
        self.entries.push_back(entry);
        self.version += 1;
    }
}
