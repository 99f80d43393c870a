use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Weak};

use super::Change;
use super::mirror::{Diff, Sent};
use crate::Result;
use crate::list::EncodedSource;

/// A view that asks for more is not showing a window of the list but fetching all of it.
const MAX_ITEMS: u32 = 2_000;

/// The part of a virtual list that one view holds.
#[derive(Default)]
pub(super) struct Window {
    wanted: Range<u32>,
    source: Option<Weak<dyn EncodedSource>>,
    count: u32,
    held: Range<u32>,
    items: BTreeMap<u32, Sent>,
}

impl Window {
    pub(super) fn show(&mut self, start: u32, end: u32) {
        self.wanted = start..end.clamp(start, start.saturating_add(MAX_ITEMS));
    }

    pub(super) fn catch_up(
        &mut self,
        vm: u32,
        name: &'static str,
        source: &Arc<dyn EncodedSource>,
        diff: &mut Diff,
    ) -> Result<()> {
        let count = u32::try_from(source.count())?;
        let range = self.wanted.start.min(count)..self.wanted.end.min(count);
        let is_same_source =
            self.source.as_ref().is_some_and(|sent| sent.ptr_eq(&Arc::downgrade(source)));
        let unread = if is_same_source { outside(&range, &self.held) } else { range.clone() };
        let read = if unread.is_empty() {
            Vec::new()
        } else {
            source.encode(unread.start as usize..unread.end as usize)?
        };

        let (mut items, mut nested) = (Vec::new(), false);
        for (index, item) in unread.zip(read) {
            if self.items.get(&index).is_none_or(|sent| sent.json != item.json) {
                let sent = diff.send(item);
                nested |= !sent.children.is_empty();
                items.push((index, sent.json.clone()));
                diff.forget(self.items.insert(index, sent));
            }
        }
        diff.forget(
            self.items.extract_if(.., |index, _| !range.contains(index)).map(|(_, sent)| sent),
        );

        if self.source.is_none() || !items.is_empty() || count != self.count || range != self.held {
            diff.changes.push(Change::Window {
                vm,
                name,
                count,
                start: range.start,
                end: range.end,
                items,
                nested,
            });
        }
        (self.source, self.count, self.held) = (Some(Arc::downgrade(source)), count, range);
        Ok(())
    }

    pub(super) fn into_items(self) -> impl Iterator<Item = Sent> {
        self.items.into_values()
    }
}

/// The shortest range that covers what `range` has and `held` has not.
fn outside(range: &Range<u32>, held: &Range<u32>) -> Range<u32> {
    let start = if held.contains(&range.start) { held.end } else { range.start };
    let end = if held.start < range.end && range.end <= held.end { held.start } else { range.end };
    start..end.max(start)
}
