//! Stores a virtual list as it was last sent to one view, and finds the changes since then.
//!
//! A view has only a *window* of a virtual list: the range of items that it has asked for.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Weak};

use super::Change;
use super::diff::{ChangedItems, Diff, SentValue};
use crate::Result;
use crate::list::AnyListSource;

/// The most items in a window. Longer requests are truncated, so that a view cannot fetch the whole
/// list at once.
const MAX_WINDOW_LENGTH: u32 = 2_000;

/// A virtual list, as last sent to the view.
#[derive(Default)]
pub(super) struct VirtualListMirror {
    /// The window that the view has asked for. It may reach past the end of the list.
    requested_window: Range<u32>,
    /// The source that the items were read from. `None` before the first comparison.
    source: Option<Weak<dyn AnyListSource>>,
    /// The length of the whole list.
    count: u32,
    /// The window that the view has been sent.
    sent_window: Range<u32>,
    /// The items of `sent_window`, by their index in the whole list.
    items: BTreeMap<u32, SentValue>,
}

impl VirtualListMirror {
    pub(super) fn request_window(&mut self, start: u32, end: u32) {
        let max_end = start.saturating_add(MAX_WINDOW_LENGTH);
        self.requested_window = start..end.clamp(start, max_end);
    }

    /// Brings the mirror up to date with `source`, which is the source of the property `name` of
    /// view-model `vm`. If the view needs a change, it is added to `diff`.
    pub(super) fn catch_up(
        &mut self,
        vm: u32,
        name: &'static str,
        source: &Arc<dyn AnyListSource>,
        diff: &mut Diff,
    ) -> Result<()> {
        let count = u32::try_from(source.count())?;
        // Clamp the requested window to the length of the list.
        let window = self.requested_window.start.min(count)..self.requested_window.end.min(count);

        // A source's items never change. If the source is the same, only the items that the view
        // lacks are read. A new source is read for the whole window.
        let range_to_read = if self.was_read_from(source) {
            missing_range(&window, &self.sent_window)
        } else {
            window.clone()
        };
        let changed = self.compare_items(source.as_ref(), range_to_read, diff)?;
        for (_, item) in self.items.extract_if(.., |index, _| !window.contains(index)) {
            diff.remove_value(item);
        }

        let is_first_comparison = self.source.is_none();
        let has_new_bounds = count != self.count || window != self.sent_window;
        if is_first_comparison || has_new_bounds || !changed.is_empty() {
            diff.changes.push(Change::Window {
                vm,
                name,
                count,
                start: window.start,
                end: window.end,
                items: changed.by_index,
                nested: changed.contains_view_models,
            });
        }

        self.source = Some(Arc::downgrade(source));
        self.count = count;
        self.sent_window = window;
        Ok(())
    }

    pub(super) fn into_items(self) -> impl Iterator<Item = SentValue> {
        self.items.into_values()
    }

    fn was_read_from(&self, source: &Arc<dyn AnyListSource>) -> bool {
        self.source.as_ref().is_some_and(|previous| previous.ptr_eq(&Arc::downgrade(source)))
    }

    /// Reads the items in `range`, and returns the items that the view lacks or that differ.
    fn compare_items(
        &mut self,
        source: &dyn AnyListSource,
        range: Range<u32>,
        diff: &mut Diff,
    ) -> Result<ChangedItems> {
        let mut changed = ChangedItems::default();
        if range.is_empty() {
            return Ok(changed);
        }

        let current_items = source.encode(range.start as usize..range.end as usize)?;
        for (index, item) in range.zip(current_items) {
            if self.items.get(&index).is_some_and(|sent| sent.json == item.json) {
                continue;
            }
            let sent = diff.add_value(item);
            changed.push(index, &sent);
            if let Some(replaced) = self.items.insert(index, sent) {
                diff.remove_value(replaced);
            }
        }
        Ok(changed)
    }
}

/// The shortest range that covers every index that is in `wanted` but not in `sent`.
fn missing_range(wanted: &Range<u32>, sent: &Range<u32>) -> Range<u32> {
    let starts_in_sent = sent.contains(&wanted.start);
    let ends_in_sent = sent.start < wanted.end && wanted.end <= sent.end;
    let start = if starts_in_sent { sent.end } else { wanted.start };
    let end = if ends_in_sent { sent.start } else { wanted.end };
    start..end.max(start)
}
