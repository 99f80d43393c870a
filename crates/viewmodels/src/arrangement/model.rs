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

/// How the user wants to see a table: its [`View`], and the commands that change that.
#[derive(ViewModel)]
pub(crate) struct Arrangement {
    #[observable]
    pub(crate) filter: Vm<FilterBuilder>,
    table: Arc<Table>,
    /// Without what the filter holds.
    view: View,
    inapplicable: InapplicableParts,
    changed: Callback,
}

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

    /// Goes from ascending to descending to unsorted. With `add`, the other sort fields stay.
    #[command]
    fn toggle_sort(&mut self, field: FieldId, add: bool) {
        self.change(|View { query, .. }| {
            query.sort.retain(|key| add || key.field == field);
            match query.sort.iter_mut().find(|key| key.field == field) {
                None => query.sort.push(SortKey { field, direction: Direction::Ascending }),
                Some(key) if key.direction == Direction::Ascending => {
                    key.direction = Direction::Descending
                }
                Some(_) => query.sort.retain(|key| key.field != field),
            }
        });
    }

    /// Sorts by the first field that is not sorted by yet, after the others.
    #[command(can_execute = has_unsorted_field)]
    fn add_sort(&mut self) {
        if let Some(field) = self.unsorted_field() {
            self.toggle_sort(field, true);
        }
    }

    /// Replaces one sort key, or with null removes it.
    #[command]
    fn set_sort(&mut self, index: u32, key: Option<SortKey>) {
        self.change(|View { query, .. }| {
            let keys = (0..).zip(&query.sort).filter_map(|(place, &old)| {
                if place == index {
                    key
                } else {
                    Some(old).filter(|old| key.is_none_or(|key| key.field != old.field))
                }
            });
            query.sort = keys.collect();
        });
    }

    #[command]
    fn sort_by(&mut self, key: SortKey) {
        self.change(|view| view.query.sort = vec![key]);
    }

    #[command]
    fn set_group(&mut self, key: Option<SortKey>) {
        self.change(|view| view.query.group = key);
    }

    #[command]
    fn set_total(&mut self, field: FieldId, aggregate: Option<Aggregate>) {
        self.change(|View { query, .. }| {
            query.totals.retain(|total| total.field != field);
            query.totals.extend(aggregate.map(|aggregate| Total { field, aggregate }));
        });
    }

    #[command]
    fn set_hidden(&mut self, field: FieldId, is_hidden: bool) -> Result<()> {
        let is_shown = |other: FieldId| other != field && !self.view.hidden.contains(&other);
        if is_hidden && !self.table.fields.iter().any(|other| is_shown(other.id)) {
            return Err(Error::message("At least one field has to be shown."));
        }
        self.change(|view| {
            _ = if is_hidden { view.hidden.insert(field) } else { view.hidden.remove(&field) }
        });
        Ok(())
    }

    #[command]
    fn resize_column(&mut self, field: FieldId, width: u32) {
        self.change(|view| {
            _ = view.widths.insert(field, width.clamp(*WIDTHS.start(), *WIDTHS.end()))
        });
    }

    #[command]
    fn set_frozen(&mut self, is_frozen: bool) {
        self.change(|view| view.is_unfrozen = !is_frozen);
    }

    /// With null, the grid scrolls through all records.
    #[command]
    fn set_page_size(&mut self, size: Option<NonZeroU32>) {
        self.change(|view| view.page_size = size);
    }

    pub(crate) fn view(&self) -> View {
        let mut view = self.view.clone();
        self.filter.read(|filter| filter.apply_to(&mut view.query));
        view
    }

    /// The view with the parts that wait for their fields to come back.
    pub(super) fn whole_view(&self) -> View {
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

    /// `reader` has the present notation.
    pub(crate) fn set_table(&mut self, table: Arc<Table>, reader: Reader) {
        self.filter.update(|filter| filter.set_table(table.clone(), reader));
        if table != self.table {
            self.inapplicable.put_back(&mut self.view);
            self.inapplicable = InapplicableParts::take_from(&mut self.view, &table);
            self.table = table;
        }
    }

    /// Gives the columns that have no width yet one that suits their values.
    pub(crate) fn fit_columns(&mut self, query_result: &QueryResult) -> Result<View> {
        fit_widths(query_result, &mut self.view.widths)?;
        Ok(self.view())
    }

    fn change(&mut self, change: impl FnOnce(&mut View)) {
        let before = self.view.clone();
        change(&mut self.view);
        self.view.fit_to(&self.table);
        self.inapplicable.give_way(&before, &self.view);
        (self.changed)();
    }

    fn unsorted_field(&self) -> Option<FieldId> {
        let mut fields = self.table.fields.iter().map(|field| field.id);
        fields.find(|&field| self.view.query.sort.iter().all(|key| key.field != field))
    }

    fn has_unsorted_field(&self) -> bool {
        self.unsorted_field().is_some()
    }
}
