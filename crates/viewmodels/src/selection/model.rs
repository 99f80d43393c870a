//! The state that a table's layouts share.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use kartei_core::{FieldId, Query, RowId, Table, View};
use kartei_mvvm::{Cx, ViewModel, view_model};

use super::layout::LayoutHandle;
use crate::helpers::Callback;
use crate::query::QueryResult;

/// A page's query result, its current record and its selected records.
#[derive(ViewModel)]
pub(crate) struct RecordSelection {
    /// The record that the user is on. It may be missing from the result, because the query has not
    /// run again yet or the filter excludes it.
    #[observable(changed = current_changed)]
    pub(super) current: Option<RowId>,
    pub(super) selected: Selected,
    pub(super) query_result: Arc<QueryResult>,
    pub(super) view: View,
    /// The query that the layout needs for `view`. `query_result` may still be from an earlier
    /// query.
    pub(super) wanted_query: Query,
    /// Whether the cursor is hidden until `current` is known and is in the result.
    pub(super) is_waiting: bool,
    /// The field in which the waiting cursor is to appear, in a layout that has a cursor on cells.
    pub(super) awaited_field: Option<FieldId>,
    /// Whether navigation to another page is waiting for this page's saves to finish.
    pub(super) is_leaving: bool,
    pub(super) layout: LayoutHandle,
    pub(super) callbacks: SelectionCallbacks,
}

/// What a layout's cursor covers.
#[derive(Default)]
pub(crate) struct Selected {
    /// The selected records, as ranges of indexes into the result's rows.
    pub(crate) places: Vec<Range<usize>>,
    /// The selected fields. `None` in a layout that selects whole records.
    pub(crate) fields: Option<Vec<FieldId>>,
    /// The field that the cursor is in, in a layout that has a cursor on cells.
    pub(crate) cursor_field: Option<FieldId>,
}

/// The callbacks through which the selection notifies its page.
pub(crate) struct SelectionCallbacks {
    pub(crate) current_changed: Callback,
    pub(crate) needs_query: Callback,
}

#[view_model]
impl RecordSelection {
    pub(crate) fn new(empty: QueryResult, view: View, callbacks: SelectionCallbacks) -> Self {
        Self {
            current: None,
            selected: Selected::default(),
            query_result: Arc::new(empty),
            view,
            wanted_query: Query::default(),
            is_waiting: false,
            awaited_field: None,
            is_leaving: false,
            layout: LayoutHandle::default(),
            callbacks,
        }
    }

    /// How many records are selected.
    #[computed]
    pub(crate) fn count(&self) -> u32 {
        let count: usize = self.selected_places().iter().map(Range::len).sum();
        count as u32
    }

    /// The field that the cursor is in. Null in a layout that selects whole records.
    #[computed]
    pub(crate) fn current_field(&self) -> Option<FieldId> {
        self.selected.cursor_field
    }

    /// Whether the result is from an earlier query, or the page is being left. Edits are then
    /// disabled, because the user intends them for the records that are about to appear.
    #[computed]
    pub(crate) fn is_outdated(&self) -> bool {
        self.is_leaving || self.is_result_outdated()
    }

    pub(crate) fn current(&self) -> Option<RowId> {
        self.current
    }

    pub(crate) fn query_result(&self) -> Arc<QueryResult> {
        self.query_result.clone()
    }

    pub(crate) fn view(&self) -> &View {
        &self.view
    }

    pub(crate) fn wanted_query(&self) -> &Query {
        &self.wanted_query
    }

    pub(crate) fn layout(&self) -> LayoutHandle {
        self.layout.clone()
    }

    pub(crate) fn is_waiting(&self) -> bool {
        self.is_waiting
    }

    pub(crate) fn awaited_field(&self) -> Option<FieldId> {
        self.awaited_field
    }

    pub(crate) fn selected_rows(&self) -> Vec<RowId> {
        let all_rows = &self.query_result.selection.rows;
        let mut rows = Vec::with_capacity(self.count() as usize);
        for places in self.selected_places() {
            rows.extend_from_slice(&all_rows[places.clone()]);
        }
        rows
    }

    /// The table with only the fields that are shown.
    pub(crate) fn shown_table(&self) -> Table {
        self.query_result.table.only(|field| !self.view.hidden.contains(&field.id))
    }

    /// The table with only the selected fields. `None` in a layout that selects whole records.
    pub(crate) fn selected_table(&self) -> Option<Table> {
        let fields = self.selected.fields.as_ref()?;
        Some(self.query_result.table.only(|field| fields.contains(&field.id)))
    }

    /// Returns the record that the next result must include even if it does not match, so that the
    /// current record does not disappear when the user edits it.
    pub(crate) fn record_to_keep(&self) -> Option<RowId> {
        let stays_in_sight = self.has_visible_cursor() && !self.is_result_outdated();
        if self.is_waiting || stays_in_sight { self.current } else { None }
    }

    pub(crate) fn has_visible_cursor(&self) -> bool {
        !self.selected.places.is_empty()
    }

    /// Sets the column widths that were fitted to a new result. Called before the result is shown.
    pub(crate) fn set_column_widths(&mut self, widths: BTreeMap<FieldId, u32>) {
        self.view.widths = widths;
    }

    /// Called by a layout when its cursor moves to a line. Makes `row` the current record and ends
    /// any waiting. `row` is `None` if the line has no record.
    pub(crate) fn set_current(&mut self, row: Option<RowId>) {
        self.current = row;
        self.is_waiting = false;
        self.awaited_field = None;
    }

    /// Called by a layout when its selected records or fields change.
    pub(crate) fn select(&mut self, selected: Selected) {
        self.selected = selected;
    }

    /// Clears the selection and starts waiting for a record. The caller hides the layout's cursor.
    pub(crate) fn start_waiting(&mut self, awaited_field: Option<FieldId>) {
        self.current = None;
        self.selected = Selected::default();
        self.is_waiting = true;
        self.awaited_field = awaited_field;
    }

    pub(super) fn is_result_outdated(&self) -> bool {
        self.query_result.query.as_ref() != Some(&self.wanted_query)
    }

    fn selected_places(&self) -> &[Range<usize>] {
        if self.is_outdated() { &[] } else { &self.selected.places }
    }

    fn current_changed(&mut self, _: &Option<RowId>, _: &Option<RowId>, _: &Cx<Self>) {
        (self.callbacks.current_changed)();
    }
}
