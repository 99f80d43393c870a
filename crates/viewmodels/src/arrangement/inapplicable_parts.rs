//! The parts of a view whose fields have been deleted or retyped. They are restored if that change
//! is undone.

use kartei_core::{SortKey, Table, Total, View};

/// A view's sort keys, grouping and totals that do not apply to the table's current fields.
#[derive(Default)]
pub(super) struct InapplicableParts {
    sort: Vec<RankedSortKey>,
    group: Option<SortKey>,
    totals: Vec<Total>,
}

struct RankedSortKey {
    /// The key's position among all the view's sort keys.
    index: usize,
    key: SortKey,
}

impl InapplicableParts {
    /// Removes from `view` the parts that do not apply to `table`, and returns them.
    pub(super) fn take_from(view: &mut View, table: &Table) -> Self {
        let original = view.query.clone();
        view.fit_to(table);
        let fitted = &view.query;

        let mut parts = Self::default();
        for (index, key) in original.sort.into_iter().enumerate() {
            if !fitted.sort.contains(&key) {
                parts.sort.push(RankedSortKey { index, key });
            }
        }
        if fitted.group.is_none() {
            parts.group = original.group;
        }
        parts.totals = original.totals;
        parts.totals.retain(|total| !fitted.totals.contains(total));
        parts
    }

    pub(super) fn put_back(&self, view: &mut View) {
        let query = &mut view.query;
        for &RankedSortKey { index, key } in &self.sort {
            query.sort.insert(index.min(query.sort.len()), key);
        }
        if query.group.is_none() {
            query.group = self.group;
        }
        query.totals.extend(self.totals.iter().cloned());
    }

    /// Drops the parts that the user has replaced by changing the view from `before` to `after`.
    pub(super) fn drop_replaced(&mut self, before: &View, after: &View) {
        if before.query.sort != after.query.sort {
            self.sort.clear();
        }
        if before.query.group != after.query.group {
            self.group = None;
        }
        let has_new_total = |field| after.query.totals.iter().any(|total| total.field == field);
        self.totals.retain(|total| !has_new_total(total.field));
    }
}
