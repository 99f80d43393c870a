//! The parts of a view whose fields have been deleted or retyped. They return if that is undone.

use kartei_core::{SortKey, Table, Total, View};

#[derive(Default)]
pub(super) struct InapplicableParts {
    /// Each with its place among the sort keys.
    sort: Vec<(usize, SortKey)>,
    group: Option<SortKey>,
    totals: Vec<Total>,
}

impl InapplicableParts {
    /// Fits `view` to `table`, and keeps what that drops.
    pub(super) fn take_from(view: &mut View, table: &Table) -> Self {
        let whole = view.query.clone();
        view.fit_to(table);
        let fitted = &view.query;
        let sort = whole.sort.into_iter().enumerate();
        Self {
            sort: sort.filter(|(_, key)| !fitted.sort.contains(key)).collect(),
            group: whole.group.filter(|_| fitted.group.is_none()),
            totals: whole
                .totals
                .into_iter()
                .filter(|total| !fitted.totals.contains(total))
                .collect(),
        }
    }

    pub(super) fn put_back(&self, View { query, .. }: &mut View) {
        for &(place, key) in &self.sort {
            query.sort.insert(place.min(query.sort.len()), key);
        }
        query.group = query.group.or(self.group);
        query.totals.extend(self.totals.iter().cloned());
    }

    /// Drops what the user has replaced by changing the view from `before` to `after`.
    pub(super) fn give_way(&mut self, before: &View, after: &View) {
        let (before, after) = (&before.query, &after.query);
        if before.sort != after.sort {
            self.sort.clear();
        }
        if before.group != after.group {
            self.group = None;
        }
        self.totals.retain(|old| after.totals.iter().all(|new| new.field != old.field));
    }
}
