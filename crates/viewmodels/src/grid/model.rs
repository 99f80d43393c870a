mod selection;
mod waiting;

use std::collections::HashSet;
use std::sync::Arc;

use kartei_core::{FieldId, Layout, RowId, View};
use kartei_mvvm::{Cx, Error, Result, ViewModel, VirtualList, Vm, view_model};

use super::columns::{CardPlan, Column};
use super::cursor::{CellRange, Cursor, Movement, Position};
use super::details::Details;
use super::editor::{Aim, Editor};
use super::listing::{Line, Listing, Pager, page_size};
use super::outline::Entry;
use super::saver::CellSaver;
use super::typed_ahead::TypedAhead;
use crate::helpers::Callback;
use crate::input::InputServices;
use crate::query::{QueryResult, query_of};
use crate::window::DatabaseScope;

/// What is listed, and where the user is in it.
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
    /// The record that the user is on. It may have no line: not yet, or not under this filter.
    #[observable(changed = current_changed)]
    current: Option<RowId>,
    /// Counts up whenever the cursor should be scrolled into sight.
    #[observable]
    reveals: u32,
    /// The same for its line alone. Sorting by a column must not scroll that away.
    #[observable]
    line_reveals: u32,
    /// Whether the cursor waits for `current` to be known and listed. Typing then goes there.
    is_waiting: bool,
    /// The field in which the waiting cursor is to appear, if not the first.
    awaited_field: Option<FieldId>,
    typed_ahead: TypedAhead,
    /// A record that was added blank, until the cursor leaves it. It counts as the last one wherever a
    /// sort puts it, or the next record that is typed would replace its neighbour.
    new_record: Option<RowId>,
    /// Whether the user has asked for another page, which waits for this one's saves.
    is_leaving: bool,
    cursor: Cursor,
    listing: Listing,
    view: View,
    collapsed: HashSet<u64>,
    expanded: Option<RowId>,
    page: GridCallbacks,
    cx: Cx<Self>,
}

/// What the grid tells its page.
pub(crate) struct GridCallbacks {
    pub(crate) record_chosen: Callback,
    pub(crate) needs_query: Callback,
    /// The cursor is waiting for a blank record, which is to be added now.
    pub(crate) needs_record: Callback,
}

#[view_model]
impl Grid {
    pub(crate) fn new(
        cx: &Cx<Self>,
        scope: &DatabaseScope,
        input_services: InputServices,
        empty: QueryResult,
        page: GridCallbacks,
    ) -> Self {
        let (view, collapsed) = (View::default(), HashSet::new());
        let grid = cx.clone();
        let unsaved_changed = Arc::new(move || drop(grid.execute(Self::SHOW_UNSAVED, ())));
        let saver = cx.create(|cx| CellSaver::new(cx, scope.clone(), unsaved_changed));
        let typed_ahead = TypedAhead::default();
        let grid = cx.clone();
        let typed_past_end = Arc::new(move || drop(grid.execute(Self::ADD_RECORD_PAST_END, ())));
        let editor = cx.create(|cx| {
            Editor::new(
                cx,
                scope.clone(),
                input_services,
                saver.clone(),
                typed_ahead.clone(),
                typed_past_end,
            )
        });
        Self {
            lines: VirtualList::default(),
            columns: Vec::new(),
            details: None,
            editor,
            saver,
            current: None,
            reveals: 0,
            line_reveals: 0,
            is_waiting: false,
            awaited_field: None,
            typed_ahead,
            new_record: None,
            is_leaving: false,
            cursor: Cursor::default(),
            listing: Listing::new(Arc::new(empty), &view, 1, &collapsed),
            view,
            collapsed,
            expanded: None,
            page,
            cx: cx.clone(),
        }
    }

    #[computed]
    fn cursor(&self) -> Option<Position> {
        self.cursor.position()
    }

    #[computed]
    pub(super) fn selection(&self) -> Option<CellRange> {
        self.cursor.range()
    }

    #[computed]
    pub(crate) fn selected_count(&self) -> u32 {
        self.selected_runs().map(<[_]>::len).sum::<usize>() as u32
    }

    #[computed]
    fn pager(&self) -> Option<Pager> {
        self.listing.pager
    }

    #[computed]
    fn card(&self) -> CardPlan {
        CardPlan::new(&self.columns)
    }

    /// The lines are those of an earlier query, or of a page that is being left. They take no edits:
    /// the user means those to come.
    #[computed]
    pub(super) fn is_outdated(&self) -> bool {
        self.is_leaving || self.has_other_query()
    }

    /// Saves the draft and moves. With `extend`, the cells passed over are selected.
    #[command]
    fn move_cursor(&mut self, movement: Movement, extend: bool) {
        if self.defer_move(movement, extend) {
            return;
        }
        if self.new_record.is_some() {
            self.steer(|cursor| cursor.go_as_in_last_line(movement, extend));
        } else {
            self.steer(|cursor| cursor.go(movement, extend));
        }
        self.reveals += 1;
    }

    #[command]
    fn select_line(&mut self, line: u32, extend: bool) {
        if !self.defer_move(Movement::To(Position { row: line, column: 0 }), extend) {
            self.steer(|cursor| cursor.select_line(line, extend));
        }
    }

    #[command]
    fn select_all(&mut self) {
        if !self.defer_move(Movement::To(Position::default()), false) {
            self.steer(Cursor::select_all);
        }
    }

    /// Collapses or expands a group, or shows or hides a record's details.
    #[command]
    fn toggle_line(&mut self, line: u32) -> Result<()> {
        self.editor.update(Editor::commit);
        if let Some(Entry::Header { group, .. }) = self.listing.outline.entry(line as usize) {
            let key = self.listing.query_result.selection.groups[group].key;
            if !self.collapsed.remove(&key) {
                self.collapsed.insert(key);
            }
        } else {
            self.expanded = self.listing.row_at(line).filter(|&row| self.expanded != Some(row));
        }
        let column = self.cursor().unwrap_or_default().column;
        self.turn(self.page(), Position { row: line, column })
    }

    #[command]
    fn collapse_all(&mut self, collapse: bool) -> Result<()> {
        let groups = self.listing.query_result.selection.groups.iter();
        self.collapsed = groups.filter(|_| collapse).map(|group| group.key).collect();
        self.turn_to(self.page())
    }

    #[command]
    fn turn_to(&mut self, page: u32) -> Result<()> {
        self.turn(page, Position { row: 0, ..self.cursor().unwrap_or_default() })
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

    fn can_edit_unsaved(&self) -> bool {
        self.saver.read(CellSaver::has_unsaved)
    }

    #[command(internal)]
    fn show_unsaved(&mut self) -> Result<()> {
        self.relist(self.page())
    }

    /// Adds a record for what is being typed after Tab or Enter has led past the last one.
    #[command(internal)]
    fn add_record_past_end(&mut self) {
        let Some(column) = self.cursor.column_past_end() else { return };
        self.awaited_field = self.field_at(column);
        self.start_waiting();
        (self.page.needs_record)();
    }

    /// Takes up a new arrangement as far as that goes without a query. Returns whether one is needed.
    pub(crate) fn arrange(&mut self, view: View) -> bool {
        let needs_lines =
            view.hidden != self.view.hidden || page_size(&view) != page_size(&self.view);
        let was_outdated = self.has_other_query();
        if let Some(position) = self.cursor().filter(|_| view.layout != self.view.layout) {
            self.cursor.go(Movement::To(position), false);
        }
        self.view = view;
        self.describe_columns();
        self.aim_editor();
        needs_lines || was_outdated || self.has_other_query()
    }

    pub(crate) fn is_other_search(&self, view: &View) -> bool {
        let (old, new) = (&self.view.query, &view.query);
        (&old.search, &old.conditions) != (&new.search, &new.conditions)
    }

    /// The cursor stays on its record. After a new query it does so only with `holds_on`.
    pub(crate) fn show(
        &mut self,
        query_result: QueryResult,
        view: View,
        holds_on: bool,
    ) -> Result<()> {
        let (old, new) = (
            self.listing.query_result.query.clone().unwrap_or_default(),
            query_result.query.clone().unwrap_or_default(),
        );
        if old.group.map(|key| key.field) != new.group.map(|key| key.field) {
            self.collapsed.clear();
        }
        let is_new = kartei_core::Query { totals: new.totals.clone(), ..old } != new;
        if is_new {
            self.cursor.return_from_past_end();
        }
        let follows = !is_new || holds_on || self.is_waiting || self.editor.read(Editor::is_open);
        let (followed, before, was_waiting) =
            (self.current.filter(|_| follows), self.cursor(), self.is_waiting);
        (self.listing.query_result, self.view) = (Arc::new(query_result), view);

        let place = followed.and_then(|row| self.listing.place_of(row));
        let page = place.map(|place| self.uncover(place));
        self.relist(page.unwrap_or(if is_new { 1 } else { self.page() }))?;
        let line =
            place.and_then(|place| self.listing.outline.line_of(place)).map(|line| line as u32);
        let is_deleted = match followed.filter(|_| line.is_none()) {
            Some(row) => self.listing.query_result.record(row)?.is_deleted,
            None => false,
        };
        if is_deleted {
            self.stop_waiting();
        }
        let is_filtered_out = holds_on && followed.is_some() && !is_deleted;
        if line.is_none() && (self.is_waiting || is_filtered_out) {
            self.cursor.hide();
        } else {
            let Position { row, column } = before.unwrap_or_default();
            let row = line.unwrap_or(if is_new { 0 } else { row });
            let awaited = self.awaited_field.and_then(|field| self.column_of(field));
            self.cursor.carry(Position { row, column: awaited.unwrap_or(column) });
            self.arrive();
        }
        self.aim_editor();
        self.line_reveals += u32::from(is_new || self.cursor() != before);
        self.reveals += u32::from(was_waiting && !self.is_waiting);
        self.catch_up_with_typing()
    }

    pub(crate) fn set_leaving(&mut self, is_leaving: bool) {
        self.stop_waiting();
        self.is_leaving = is_leaving;
        self.aim_editor();
    }

    /// The record that must not vanish from under the user because of an edit.
    pub(crate) fn kept_record(&self) -> Option<RowId> {
        self.current
            .filter(|_| self.is_waiting || (self.cursor().is_some() && !self.has_other_query()))
    }

    pub(crate) fn current(&self) -> Option<RowId> {
        self.current
    }

    pub(crate) fn query_result(&self) -> Arc<QueryResult> {
        self.listing.query_result.clone()
    }

    pub(crate) fn editor(&self) -> Vm<Editor> {
        self.editor.clone()
    }

    pub(crate) fn saver(&self) -> Vm<CellSaver> {
        self.saver.clone()
    }

    /// The field that the cursor is in.
    pub(crate) fn current_field(&self) -> Option<FieldId> {
        self.field_at(self.cursor()?.column)
    }

    pub(crate) fn layout(&self) -> Layout {
        self.view.layout
    }

    fn has_other_query(&self) -> bool {
        self.listing.query_result.query.as_ref() != Some(&query_of(&self.view))
    }

    fn field_at(&self, column: u32) -> Option<FieldId> {
        self.listing.fields().nth(column as usize).map(|field| field.id)
    }

    fn position_of(&self, row: RowId, field: FieldId) -> Option<Position> {
        Some(Position { row: self.listing.line_of(row)?, column: self.column_of(field)? })
    }

    fn column_of(&self, field: FieldId) -> Option<u32> {
        self.listing.fields().position(|shown| shown.id == field).map(|column| column as u32)
    }

    fn steer(&mut self, steer: impl FnOnce(&mut Cursor)) {
        self.editor.update(Editor::commit);
        steer(&mut self.cursor);
        self.arrive();
        self.aim_editor();
    }

    fn turn(&mut self, page: u32, position: Position) -> Result<()> {
        self.relist(page)?;
        self.move_cursor(Movement::To(position), false);
        Ok(())
    }

    fn arrive(&mut self) {
        self.current = self.cursor().and_then(|cursor| self.listing.row_at(cursor.row));
        self.new_record = self.new_record.filter(|&row| self.current == Some(row));
        self.is_waiting = false;
        self.awaited_field = None;
    }

    /// Expands the group that a place is in, and gives its page.
    fn uncover(&mut self, place: usize) -> u32 {
        let groups = &self.listing.query_result.selection.groups;
        if let Some(group) = groups.get(groups.partition_point(|group| group.range.end <= place)) {
            self.collapsed.remove(&group.key);
        }
        page_size(&self.view).map_or(1, |size| (place / size) as u32 + 1)
    }

    fn page(&self) -> u32 {
        self.listing.pager.map_or(1, |pager| pager.page)
    }

    fn relist(&mut self, page: u32) -> Result<()> {
        self.listing = Listing::new(self.query_result(), &self.view, page, &self.collapsed);
        self.listing.unsaved = self.saver.read(|saver| saver.unsaved().to_vec());
        self.lines = VirtualList::new(self.listing.clone());
        self.describe_columns();
        self.cursor.set_size(self.lines.count(), self.columns.len());
        self.details = self.expanded.map_or(Ok(None), |row| Details::of(row, &self.listing))?;
        Ok(())
    }

    fn describe_columns(&mut self) {
        self.columns = self
            .listing
            .fields()
            .map(|field| Column::new(field, &self.view, &self.listing.query_result))
            .collect();
    }

    fn aim_editor(&self) {
        let cursor = self.cursor().filter(|_| !self.is_outdated());
        let aim = match cursor
            .and_then(|cursor| Some((self.listing.row_at(cursor.row)?, cursor.column)))
        {
            Some((row, column)) => Aim::Cell {
                query_result: self.query_result(),
                row,
                index: self.listing.columns[column as usize],
                is_past_end: self.cursor.column_past_end().is_some(),
            },
            None if self.is_waiting => Aim::Coming,
            None => Aim::Nothing,
        };
        self.editor.update(|editor| editor.aim(aim));
    }

    fn current_changed(&mut self, _: &Option<RowId>, _: &Option<RowId>, _: &Cx<Self>) {
        (self.page.record_chosen)();
    }
}
