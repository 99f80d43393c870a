//! The view of a table's page, and the commands that change it.

use std::num::NonZeroU32;
use std::sync::Arc;

use kartei_core::{
    Aggregate, Direction, FieldId, FieldType, Layout, Reader, SortKey, Table, Total, View,
};
use kartei_mvvm::{Cx, Error, Result, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;

use super::filter::FilterBuilder;
use super::inapplicable_parts::InapplicableParts;
use crate::grid::{WIDTHS, fit_widths};
use crate::helpers::Callback;
use crate::query::QueryResult;

/// How the user wants to see a table: its [`View`], and the commands that change the view.
#[derive(ViewModel)]
pub(crate) struct Arrangement {
    #[observable]
    pub(crate) filter: Vm<FilterBuilder>,
    table: Arc<Table>,
    /// The view. Its search and filters are not kept up to date here; `filter` holds them.
    view: View,
    inapplicable: InapplicableParts,
    changed: Callback,
}

/// A field's entry in the panels for fields, filters and sorting.
#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
struct FieldEntry {
    id: FieldId,
    name: String,
    kind: FieldType,
    is_hidden: bool,
}

#[view_model]
impl Arrangement {
    pub(crate) fn new(
        cx: &Cx<Self>,
        table: Arc<Table>,
        reader: Reader,
        mut view: View,
        changed: Callback,
    ) -> Self {
        let filter = cx.create(|cx| {
            FilterBuilder::new(cx, table.clone(), reader, &view.query, changed.clone())
        });
        let inapplicable = InapplicableParts::take_from(&mut view, &table);
        Self { filter, table, view, inapplicable, changed }
    }

    #[computed]
    fn fields(&self) -> Vec<FieldEntry> {
        let entries = self.table.fields.iter().map(|field| FieldEntry {
            id: field.id,
            name: field.name.clone(),
            kind: field.kind(),
            is_hidden: self.view.hidden.contains(&field.id),
        });
        entries.collect()
    }

    #[computed]
    fn layout(&self) -> Layout {
        self.view.layout
    }

    #[computed]
    fn sort(&self) -> Vec<SortKey> {
        self.view.query.sort.clone()
    }

    #[computed]
    fn group(&self) -> Option<SortKey> {
        self.view.query.group
    }

    /// Whether the first column stays in place while the grid scrolls sideways.
    #[computed]
    fn is_frozen(&self) -> bool {
        !self.view.is_unfrozen
    }

    #[computed]
    fn page_size(&self) -> Option<NonZeroU32> {
        self.view.page_size
    }

    #[command]
    pub(crate) fn set_layout(&mut self, layout: Layout) {
        self.change(|view| view.layout = layout);
    }

    /// Cycles a field through ascending, descending and unsorted. Unless `keep_other_keys` is set,
    /// the sort keys of all other fields are removed.
    #[command]
    fn toggle_sort(&mut self, field: FieldId, keep_other_keys: bool) {
        self.change(|view| {
            let keys = &mut view.query.sort;
            if !keep_other_keys {
                keys.retain(|key| key.field == field);
            }
            let Some(index) = keys.iter().position(|key| key.field == field) else {
                keys.push(SortKey { field, direction: Direction::Ascending });
                return;
            };
            if keys[index].direction == Direction::Ascending {
                keys[index].direction = Direction::Descending;
            } else {
                keys.remove(index);
            }
        });
    }

    /// Appends an ascending sort key for the first field that has no sort key yet.
    #[command(can_execute = has_unsorted_field)]
    fn add_sort(&mut self) {
        if let Some(field) = self.first_unsorted_field() {
            let key = SortKey { field, direction: Direction::Ascending };
            self.change(|view| view.query.sort.push(key));
        }
    }

    /// Replaces the sort key at `index`, or removes it if `key` is null. Any other sort key for the
    /// same field is removed.
    #[command]
    fn set_sort(&mut self, index: u32, key: Option<SortKey>) {
        let new_field = key.map(|key| key.field);
        let mut keys = Vec::new();
        for (old_index, &old_key) in (0..).zip(&self.view.query.sort) {
            if old_index != index && Some(old_key.field) != new_field {
                keys.push(old_key);
            } else if old_index == index
                && let Some(key) = key
            {
                keys.push(key);
            }
        }
        self.change(|view| view.query.sort = keys);
    }

    #[command]
    fn sort_by(&mut self, key: SortKey) {
        self.change(|view| view.query.sort = vec![key]);
    }

    #[command]
    fn set_group(&mut self, key: Option<SortKey>) {
        self.change(|view| view.query.group = key);
    }

    /// Sets the field's total, or removes it if `aggregate` is null.
    #[command]
    fn set_total(&mut self, field: FieldId, aggregate: Option<Aggregate>) {
        self.change(|view| {
            view.query.totals.retain(|total| total.field != field);
            if let Some(aggregate) = aggregate {
                view.query.totals.push(Total { field, aggregate });
            }
        });
    }

    #[command]
    fn set_hidden(&mut self, field: FieldId, is_hidden: bool) -> Result<()> {
        let mut hidden = self.view.hidden.clone();
        if is_hidden {
            hidden.insert(field);
        } else {
            hidden.remove(&field);
        }
        if self.table.fields.iter().all(|field| hidden.contains(&field.id)) {
            return Err(Error::message("At least one field has to be shown."));
        }
        self.change(|view| view.hidden = hidden);
        Ok(())
    }

    #[command]
    fn resize_column(&mut self, field: FieldId, width: u32) {
        let width = width.clamp(*WIDTHS.start(), *WIDTHS.end());
        self.change(|view| {
            view.widths.insert(field, width);
        });
    }

    #[command]
    fn set_frozen(&mut self, is_frozen: bool) {
        self.change(|view| view.is_unfrozen = !is_frozen);
    }

    /// Sets the number of records on a page. Null turns paging off.
    #[command]
    fn set_page_size(&mut self, size: Option<NonZeroU32>) {
        self.change(|view| view.page_size = size);
    }

    /// Returns the view without the parts that do not apply to the table's current fields.
    pub(crate) fn view(&self) -> View {
        let mut view = self.view.clone();
        self.filter.read(|filter| filter.apply_to(&mut view.query));
        view
    }

    /// Returns the view including its inapplicable parts, whose fields were deleted or retyped.
    pub(super) fn view_with_inapplicable_parts(&self) -> View {
        let mut view = self.view();
        self.inapplicable.put_back(&mut view);
        self.filter.read(|filter| view.query.conditions.extend_from_slice(filter.inapplicable()));
        view
    }

    pub(crate) fn set_view(&mut self, mut view: View) {
        self.filter.update(|filter| filter.load(&view.query));
        self.inapplicable = InapplicableParts::take_from(&mut view, &self.table);
        self.view = view;
        (self.changed)();
    }

    pub(crate) fn table(&self) -> Arc<Table> {
        self.table.clone()
    }

    /// Updates the table's definition, and the user's notation from `reader`.
    pub(crate) fn set_table(&mut self, table: Arc<Table>, reader: Reader) {
        self.filter.update(|filter| filter.set_table(table.clone(), reader));
        if table != self.table {
            self.inapplicable.put_back(&mut self.view);
            self.inapplicable = InapplicableParts::take_from(&mut self.view, &table);
            self.table = table;
        }
    }

    /// Sets a width for each column that has none, based on its values. Returns the updated view.
    pub(crate) fn fit_columns(&mut self, query_result: &QueryResult) -> Result<View> {
        fit_widths(query_result, &mut self.view.widths)?;
        Ok(self.view())
    }

    /// Applies a change that the user has made to the view, and notifies the page.
    fn change(&mut self, change: impl FnOnce(&mut View)) {
        let before = self.view.clone();
        change(&mut self.view);
        self.view.fit_to(&self.table);
        self.inapplicable.drop_replaced(&before, &self.view);
        (self.changed)();
    }

    fn first_unsorted_field(&self) -> Option<FieldId> {
        let is_sorted = |field| self.view.query.sort.iter().any(|key| key.field == field);
        self.table.fields.iter().map(|field| field.id).find(|&field| !is_sorted(field))
    }

    fn has_unsorted_field(&self) -> bool {
        self.first_unsorted_field().is_some()
    }
}
