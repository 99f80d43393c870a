//! The grid as a [`RecordLayout`]: how it lists a query's result, and places its cursor in it.
//!
//! The grid is *waiting* while the selection waits for a record that is not in the result yet, such
//! as a record that is being added. Keys that are typed meanwhile are queued.

use std::sync::Arc;

use kartei_core::{FieldId, Query, RowId, View};
use kartei_mvvm::{Execution, Result};

use super::Grid;
use crate::cells::ShownCells;
use crate::grid::Editor;
use crate::grid::cursor::Position;
use crate::grid::listing::{Listing, page_size};
use crate::query::QueryResult;
use crate::selection::{CursorTarget, Placement, RecordLayout, RecordSelection, Typing};

impl RecordLayout for Grid {
    fn query_for(&self, view: &View) -> Query {
        view.query.clone()
    }

    fn show(&mut self, placement: Placement) -> Result<()> {
        self.is_shown = true;
        let cursor_before = self.cursor();
        let was_waiting = self.is_waiting();

        self.list_new_result(placement)?;
        if placement.is_new_query {
            self.cursor.return_from_past_end();
        }
        self.place_cursor(placement.target, cursor_before);
        self.report_cursor();

        if placement.is_new_query || self.cursor() != cursor_before {
            self.line_scroll_requests += 1;
        }
        if was_waiting && !self.is_waiting() {
            self.scroll_requests += 1;
        }
        self.replay_queued_keys()
    }

    fn reload(&mut self) -> Result<()> {
        self.list_page(self.listing.page())?;
        self.retarget_editor();
        Ok(())
    }

    fn apply_view_change(&mut self) -> bool {
        self.describe_columns();
        self.retarget_editor();

        let listed = &self.listed_view;
        self.records.read(|records| {
            let view = records.view();
            view.hidden != listed.hidden || view.page_size != listed.page_size
        })
    }

    fn move_to_record(&mut self, row: RowId) -> bool {
        let Some(line) = self.listing.line_of(row) else { return false };
        self.move_to_line(line);
        true
    }

    fn hide_cursor(&mut self) {
        self.cursor.hide();
        self.retarget_editor();
    }

    fn waiting_stopped(&mut self) {
        self.drop_queued_keys();
    }

    fn leave(&mut self) {
        self.editor.update(Editor::commit);
        self.is_shown = false;
        self.column_when_left = self.cursor().map(|cursor| cursor.column);
        self.hide_cursor();

        // A hidden grid gets no new results, and must not keep the old one's rows in memory.
        let old_result = self.listing.query_result();
        let empty = QueryResult::empty(old_result.reader.clone(), old_result.table.clone());
        let cells = ShownCells::new(Arc::new(empty), &self.listed_view, Vec::new());
        self.listing = Listing::new(cells, &self.listed_view, 1, &self.collapsed_groups);
        self.lines = Default::default();
        self.details = None;
    }

    fn is_editing(&self) -> bool {
        self.editor.read(Editor::is_open)
    }

    fn commit_draft(&mut self) {
        self.editor.update(Editor::commit);
    }

    fn has_queued_keys(&self) -> bool {
        self.is_waiting() && !self.typed_ahead.is_empty()
    }

    fn wait_for_queued_keys(&self) -> Typing {
        let typed_ahead = self.typed_ahead.clone();
        Box::pin(async move { typed_ahead.until_empty().await })
    }

    fn add_record_in_place(&self) -> Option<Execution<()>> {
        Some(self.cx.execute(Self::ADD_RECORD, ()))
    }
}

impl Grid {
    /// Lists the selection's result. If `placement` targets a specific record, turns to that
    /// record's page and expands its group.
    fn list_new_result(&mut self, placement: Placement) -> Result<()> {
        let query_result = self.records.read(RecordSelection::query_result);
        self.listed_view = self.records.read(|records| records.view().clone());
        if grouped_field(&query_result) != grouped_field(self.listing.query_result()) {
            self.collapsed_groups.clear();
        }

        let page = match placement.target {
            CursorTarget::Place(place) => {
                self.expand_group_at(place, &query_result);
                page_size(&self.listed_view).map_or(1, |size| (place / size) as u32 + 1)
            }
            _ if placement.is_new_query => 1,
            _ => self.listing.page(),
        };
        self.list(query_result, page)
    }

    fn expand_group_at(&mut self, place: usize, query_result: &QueryResult) {
        let groups = &query_result.selection.groups;
        let index = groups.partition_point(|group| group.range.end <= place);
        if let Some(group) = groups.get(index) {
            self.collapsed_groups.remove(&group.key);
        }
    }

    fn place_cursor(&mut self, target: CursorTarget, cursor_before: Option<Position>) {
        let before = cursor_before.unwrap_or_default();
        let line = match target {
            CursorTarget::Place(place) => self.listing.outline.line_of(place).unwrap_or(0) as u32,
            CursorTarget::Start => 0,
            CursorTarget::SameLine => before.row,
            CursorTarget::Hidden => {
                self.cursor.hide();
                return;
            }
        };

        let awaited_field = self.records.read(RecordSelection::awaited_field);
        let awaited_column = awaited_field.and_then(|field| self.listing.cells.column_of(field));
        let column_when_left = self.column_when_left.take();
        let column = awaited_column.or(column_when_left).unwrap_or(before.column);

        self.cursor.follow_cell(Position { row: line, column });
        self.make_cursor_record_current();
    }
}

fn grouped_field(query_result: &QueryResult) -> Option<FieldId> {
    let key = query_result.query.as_ref()?.group?;
    Some(key.field)
}
