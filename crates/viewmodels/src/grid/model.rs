//! The grid's view-model and its commands.
//!
//! - `layout`: the `RecordLayout` methods that the page calls, such as showing a new result.
//! - `typing`: queues the keys typed while a blank record is being added, and replays them.

mod layout;
mod typing;

use std::collections::HashSet;
use std::sync::Arc;

use kartei_core::{Edit, Field, FieldId, RowId, View};
use kartei_mvvm::{Cx, Error, Result, ViewModel, VirtualList, Vm, view_model};

use super::columns::Column;
use super::cursor::{CellRange, Cursor, Movement, Position};
use super::details::Details;
use super::editor::{EditTarget, Editor};
use super::listing::{Line, Listing, Pager};
use super::outline::{Entry, Outline};
use super::typed_ahead::{Keystroke, TypedAhead};
use crate::cells::{CellSaver, ShownCells};
use crate::input::InputServices;
use crate::query::QueryResult;
use crate::selection::{RecordSelection, Selected};
use crate::window::DatabaseScope;

/// Shows the records as lines and columns, with a cursor on one cell.
#[derive(ViewModel)]
pub(crate) struct Grid {
    #[observable]
    lines: VirtualList<Line>,
    #[observable]
    columns: Vec<Column>,
    #[observable]
    details: Option<Details>,
    #[observable]
    editor: Vm<Editor>,
    #[observable]
    saver: Vm<CellSaver>,
    /// Incremented to make the view scroll the cursor's cell into sight.
    #[observable]
    scroll_requests: u32,
    /// Incremented to make the view scroll to the cursor's line, but not sideways. Sorting by a
    /// column must not scroll that column out of sight.
    #[observable]
    line_scroll_requests: u32,
    /// False while the page shows another layout. The grid is empty then.
    is_shown: bool,
    cursor: Cursor,
    /// The cursor's column when the page switched to another layout.
    column_when_left: Option<u32>,
    listing: Listing,
    /// The view that `listing` was made for.
    listed_view: View,
    /// The keys of the groups that are collapsed.
    collapsed_groups: HashSet<u64>,
    /// The record whose details are open.
    expanded_record: Option<RowId>,
    typed_ahead: TypedAhead,
    /// The blank record that was just added, until the cursor leaves it. Tab and Enter treat it as
    /// the last record wherever it is sorted. Otherwise, typing the next record would overwrite the
    /// record below it.
    new_record: Option<RowId>,
    records: Vm<RecordSelection>,
    scope: DatabaseScope,
    cx: Cx<Self>,
}

#[view_model]
impl Grid {
    pub(crate) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        input_services: InputServices,
        records: Vm<RecordSelection>,
        saver: Vm<CellSaver>,
    ) -> Self {
        let typed_ahead = TypedAhead::default();
        let grid = cx.clone();
        let typed_past_end = Arc::new(move || {
            grid.execute(Self::ADD_RECORD_PAST_END, ());
        });
        let editor = cx.create(|cx| {
            let typed_ahead = typed_ahead.clone();
            Editor::new(
                cx,
                scope.clone(),
                input_services,
                saver.clone(),
                typed_ahead,
                typed_past_end,
            )
        });

        let view = View::default();
        let cells = ShownCells::new(records.read(RecordSelection::query_result), &view, Vec::new());
        Self {
            lines: VirtualList::default(),
            columns: Vec::new(),
            details: None,
            editor,
            saver,
            scroll_requests: 0,
            line_scroll_requests: 0,
            is_shown: false,
            cursor: Cursor::default(),
            column_when_left: None,
            listing: Listing::new(cells, &view, 1, &HashSet::new()),
            listed_view: view,
            collapsed_groups: HashSet::new(),
            expanded_record: None,
            typed_ahead,
            new_record: None,
            records,
            scope,
            cx: cx.clone(),
        }
    }

    #[computed]
    fn cursor(&self) -> Option<Position> {
        self.cursor.position()
    }

    #[computed]
    fn selection(&self) -> Option<CellRange> {
        self.cursor.range()
    }

    /// Null while all records are on one page.
    #[computed]
    fn pager(&self) -> Option<Pager> {
        self.listing.pager
    }

    /// Saves the draft and moves the cursor. With `extend`, extends the selection to the new cell.
    #[command]
    fn move_cursor(&mut self, movement: Movement, extend: bool) {
        if self.queue_move_if_waiting(movement, extend) {
            return;
        }
        if self.new_record.is_some() {
            self.change_cursor(|cursor| cursor.go_as_in_last_line(movement, extend));
        } else {
            self.change_cursor(|cursor| cursor.go(movement, extend));
        }
        self.scroll_requests += 1;
    }

    /// With `extend`, all lines from the selection's start to `line` are selected.
    #[command]
    fn select_line(&mut self, line: u32, extend: bool) {
        let first_cell = Position { row: line, column: 0 };
        if !self.queue_move_if_waiting(Movement::To(first_cell), extend) {
            self.change_cursor(|cursor| cursor.select_line(line, extend));
        }
    }

    #[command]
    fn select_all(&mut self) {
        if !self.queue_move_if_waiting(Movement::To(Position::default()), false) {
            self.change_cursor(Cursor::select_all);
        }
    }

    /// Collapses or expands a group, or shows or hides a record's details.
    #[command]
    fn toggle_line(&mut self, line: u32) -> Result<()> {
        self.editor.update(Editor::commit);
        if let Some(Entry::Header { group, .. }) = self.listing.outline.entry(line as usize) {
            let key = self.listing.query_result().selection.groups[group].key;
            let was_collapsed = self.collapsed_groups.remove(&key);
            if !was_collapsed {
                self.collapsed_groups.insert(key);
            }
        } else {
            let row = self.listing.row_at(line);
            self.expanded_record = if self.expanded_record == row { None } else { row };
        }

        self.list_page(self.listing.page())?;
        self.move_to_line(line);
        Ok(())
    }

    #[command]
    fn collapse_all(&mut self) -> Result<()> {
        let groups = &self.listing.query_result().selection.groups;
        self.collapsed_groups = groups.iter().map(|group| group.key).collect();
        self.turn_to(self.listing.page())
    }

    #[command]
    fn expand_all(&mut self) -> Result<()> {
        self.collapsed_groups.clear();
        self.turn_to(self.listing.page())
    }

    /// Goes to the first line of a page. Pages count from 1.
    #[command]
    fn turn_to(&mut self, page: u32) -> Result<()> {
        self.list_page(page)?;
        self.move_to_line(0);
        Ok(())
    }

    /// Opens the editor on the oldest value that could not be saved.
    #[command(can_execute = can_edit_unsaved)]
    fn edit_unsaved(&mut self) -> Result<()> {
        let edit = self.saver.read(|saver| saver.unsaved()[0].edit().clone());
        let Some(position) = self.position_of(edit.row, edit.field) else {
            return Err(Error::message(
                "That cell is not in this view. It may be filtered out, hidden or deleted.",
            ));
        };
        self.move_cursor(Movement::To(position), false);
        self.editor.update(Editor::begin)
    }

    /// Adds a blank record, and puts the cursor in it. If the cursor is already waiting for another
    /// record, this request is queued behind the keys typed so far.
    #[command(internal, parallel)]
    async fn add_record(cx: Cx<Self>) -> Result<()> {
        let is_queued = cx.update(|grid| {
            grid.editor.update(Editor::commit);
            if grid.is_waiting() {
                grid.typed_ahead.push(Keystroke::NewRecord);
                return true;
            }
            grid.start_waiting(None);
            false
        })?;
        if is_queued {
            return Ok(());
        }
        Self::add_awaited_record(cx).await
    }

    /// Adds the blank record. The caller must have called `start_waiting`.
    #[command(internal, parallel)]
    async fn add_awaited_record(cx: Cx<Self>) -> Result<()> {
        let writing = cx.read(|grid| {
            let table = grid.listing.query_result().table.id;
            grid.scope.write(Edit::AddBlankRecord { table })
        })?;
        let written = writing.await;
        let added = written.as_ref().ok().and_then(|written| written.added.first().copied());

        let records = cx.update(|grid| {
            grid.new_record = if grid.is_waiting() { added } else { None };
            grid.records.clone()
        })?;
        RecordSelection::resume_cursor(&records, added);
        written?;
        Ok(())
    }

    /// Adds a record for the text that the user types after Tab or Enter has moved past the last
    /// record.
    #[command(internal)]
    fn add_record_past_end(&mut self) {
        let Some(column) = self.cursor.column_past_end() else { return };
        self.start_waiting(self.listing.cells.field_at(column));
        self.cx.execute(Self::ADD_AWAITED_RECORD, ());
    }

    pub(crate) fn editor(&self) -> Vm<Editor> {
        self.editor.clone()
    }

    pub(super) fn is_shown(&self) -> bool {
        self.is_shown
    }

    /// Returns the visible fields, starting at the first selected column.
    pub(super) fn fields_from_selection(&self) -> Vec<Field> {
        let first_column = self.selection().map_or(0, |range| range.first.column);
        self.listing.cells.fields().skip(first_column as usize).cloned().collect()
    }

    /// Returns up to `count` rows, starting at the first selected line. Continues across pages, and
    /// skips collapsed groups. Returns `None` if there are records, but the selection does not
    /// start on a record.
    pub(super) fn rows_from_selection(&self, count: usize) -> Option<Vec<RowId>> {
        let found = &self.listing.query_result().selection;
        if found.rows.is_empty() {
            return Some(Vec::new());
        }
        let line_on_page = self.selection()?.first.row as usize;
        let first_place = self.listing.outline.place(line_on_page)?;

        let all_pages = Outline::new(0..found.rows.len(), &found.groups, &self.collapsed_groups);
        let first_line = all_pages.line_of(first_place)?;
        let places = all_pages.places(first_line..all_pages.len()).flatten();
        Some(places.take(count).map(|place| found.rows[place]).collect())
    }

    fn can_edit_unsaved(&self) -> bool {
        self.saver.read(CellSaver::has_unsaved)
    }

    /// Whether the cursor is hidden until a record appears in the result. See the `layout` module.
    fn is_waiting(&self) -> bool {
        self.is_shown && self.records.read(RecordSelection::is_waiting)
    }

    fn position_of(&self, row: RowId, field: FieldId) -> Option<Position> {
        let line = self.listing.line_of(row)?;
        let column = self.listing.cells.column_of(field)?;
        Some(Position { row: line, column })
    }

    /// Moves the cursor up or down within its column.
    fn move_to_line(&mut self, line: u32) {
        let column = self.cursor().unwrap_or_default().column;
        self.move_cursor(Movement::To(Position { row: line, column }), false);
    }

    /// Saves the draft, and then lets `change` move the cursor.
    fn change_cursor(&mut self, change: impl FnOnce(&mut Cursor)) {
        self.editor.update(Editor::commit);
        if self.is_shown {
            change(&mut self.cursor);
            self.make_cursor_record_current();
            self.report_cursor();
        }
    }

    fn make_cursor_record_current(&mut self) {
        let row = self.cursor().and_then(|cursor| self.listing.row_at(cursor.row));
        if self.new_record != row {
            self.new_record = None;
        }
        self.records.update(|records| records.set_current(row));
    }

    /// Updates the shared selection and the editor's target to match the cursor.
    fn report_cursor(&self) {
        let selected = self.selected_cells();
        self.records.update(|records| records.select(selected));
        self.retarget_editor();
    }

    fn selected_cells(&self) -> Selected {
        let (Some(cursor), Some(range)) = (self.cursor(), self.selection()) else {
            return Selected::default();
        };
        let cells = &self.listing.cells;
        let fields = cells.fields().take(range.last.column as usize + 1);
        let fields = fields.skip(range.first.column as usize).map(|field| field.id);
        let lines = range.first.row as usize..range.last.row as usize + 1;
        Selected {
            places: self.listing.outline.joined_places(lines),
            fields: Some(fields.collect()),
            cursor_field: cells.field_at(cursor.column),
        }
    }

    fn retarget_editor(&self) {
        let target = self.edit_target();
        self.editor.update(|editor| editor.set_target(target));
    }

    fn edit_target(&self) -> EditTarget {
        if self.is_waiting() {
            return EditTarget::AwaitedRecord;
        }
        if self.records.read(RecordSelection::is_outdated) {
            return EditTarget::Nothing;
        }
        let Some(cursor) = self.cursor() else { return EditTarget::Nothing };
        let Some(row) = self.listing.row_at(cursor.row) else { return EditTarget::Nothing };
        EditTarget::Cell {
            query_result: self.listing.query_result().clone(),
            row,
            index: self.listing.cells.field_index(cursor.column),
            is_past_end: self.cursor.column_past_end().is_some(),
        }
    }

    /// Lists `page` of the current result, or the nearest page that exists.
    fn list_page(&mut self, page: u32) -> Result<()> {
        self.list(self.listing.query_result().clone(), page)
    }

    fn list(&mut self, query_result: Arc<QueryResult>, page: u32) -> Result<()> {
        let unsaved = self.saver.read(|saver| saver.unsaved().to_vec());
        let cells = ShownCells::new(query_result, &self.listed_view, unsaved);
        self.listing = Listing::new(cells, &self.listed_view, page, &self.collapsed_groups);
        self.lines = VirtualList::new(self.listing.clone());
        self.describe_columns();
        self.cursor.set_size(self.lines.count(), self.columns.len());

        self.details = match self.expanded_record {
            Some(row) => Details::of(row, &self.listing)?,
            None => None,
        };
        Ok(())
    }

    fn describe_columns(&mut self) {
        let query_result = self.listing.query_result();
        let fields = self.listing.cells.fields();
        self.columns = self.records.read(|records| {
            fields.map(|field| Column::new(field, records.view(), query_result)).collect()
        });
    }
}
