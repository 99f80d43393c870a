use std::sync::Arc;

use kartei_core::{CellEdit, Database, FieldId, FieldType, Origin, RowId, Table};
use kartei_mvvm::{Cx, Execution, Result, ViewModel, VirtualList, Vm, view_model};
use serde::Serialize;
use specta::Type;

use super::cursor::{Movement, Position};
use super::rows::{Row, Rows};

/// The records of a view, with a cursor on one cell and an editor for it.
#[derive(ViewModel)]
pub(crate) struct Grid {
    #[observable]
    rows: VirtualList<Row>,
    #[observable]
    cursor: Option<Position>,
    /// Counts up whenever the cursor should be scrolled into sight.
    #[observable]
    reveals: u32,
    /// The text in the open editor. Setting it opens the editor; null closes it without saving.
    #[observable(two_way, changed = draft_changed)]
    draft: Option<String>,
    /// The rows are those of an earlier query. They take no edits: the user means the rows to come.
    #[observable]
    pub(super) is_outdated: bool,
    editing: Option<Editing>,
    /// The column in which tabbing along a record began, and to which Enter returns.
    entry_column: Option<u32>,
    /// The row at the other end of the selection.
    anchor: u32,
    /// Writes keep their order, so when this one has ended, all have.
    last_save: Option<Execution<()>>,
    source: Rows,
    /// A record that the cursor goes to once it is listed.
    awaited: Option<RowId>,
}

/// The cell that the draft is for. It stays the same even if the rows move beneath the editor.
struct Editing {
    row: RowId,
    field: FieldId,
    /// What the editor was opened with. Saving it would only respell the cell.
    unchanged: Option<String>,
}

/// Rows from `first` to `last`.
#[derive(Serialize, Type)]
struct RowRange {
    first: u32,
    last: u32,
}

#[view_model]
impl Grid {
    pub(super) fn new(database: Database, table: Arc<Table>) -> Self {
        let source = Rows { database, table, ids: Arc::new([]) };
        Self {
            rows: VirtualList::default(),
            cursor: None,
            reveals: 0,
            draft: None,
            is_outdated: false,
            editing: None,
            entry_column: None,
            last_save: None,
            anchor: 0,
            source,
            awaited: None,
        }
    }

    #[computed]
    fn selection(&self) -> Option<RowRange> {
        self.cursor.map(|cursor| RowRange {
            first: cursor.row.min(self.anchor),
            last: cursor.row.max(self.anchor),
        })
    }

    /// The cursor's cell, for the clipboard.
    #[command(can_execute = has_cursor)]
    fn copy_cell(&self) -> Result<String> {
        Ok(self.cursor_text()?.unwrap_or_default())
    }

    /// Saves the draft and moves. With `extend`, the rows passed over are selected.
    #[command]
    fn move_cursor(&mut self, cx: &Cx<Self>, movement: Movement, extend: bool) {
        self.commit(cx);
        self.awaited = None;
        let entry_column = self.entry_column.take().unwrap_or(self.cursor_column() as u32);
        self.place_cursor(movement, extend);
        match (movement, &mut self.cursor) {
            (Movement::Cells(1), Some(cursor)) if cursor.column > 0 => {
                self.entry_column = Some(entry_column)
            }
            (Movement::NextRecord, Some(cursor)) => cursor.column = entry_column,
            _ => {}
        }
        self.reveals += 1;
    }

    #[command(can_execute = has_cursor)]
    fn select_all(&mut self, cx: &Cx<Self>) {
        self.commit(cx);
        self.place_cursor(Movement::LastRow, false);
        self.place_cursor(Movement::FirstRow, true);
    }

    /// Opens the editor on the cell's text.
    #[command(can_execute = has_cursor)]
    fn begin_edit(&mut self) -> Result<()> {
        if self.draft.is_none() {
            self.draft = self.cursor_text()?;
            self.editing = self.editing_at_cursor(self.draft.clone());
            self.reveals += 1;
        }
        Ok(())
    }

    /// Saves the draft and closes the editor.
    #[command]
    fn commit_edit(&mut self, cx: &Cx<Self>) {
        self.commit(cx);
    }

    #[command(can_execute = has_cursor)]
    fn clear_cell(&mut self, cx: &Cx<Self>) {
        self.write_at_cursor(cx, "");
    }

    #[command(can_execute = is_on_boolean)]
    fn toggle_cell(&mut self, cx: &Cx<Self>) -> Result<()> {
        let is_set = self.cursor_text()?.is_some_and(|text| text == "true");
        self.write_at_cursor(cx, if is_set { "false" } else { "true" });
        Ok(())
    }

    /// Runs until the edit is on disk.
    #[command(internal, parallel)]
    async fn save(cx: Cx<Self>, edit: CellEdit) -> Result<()> {
        let written = cx.read(|grid| {
            grid.source.database.set_cells(Origin::Window, grid.source.table.id, vec![edit.clone()])
        })?;
        if let Err(error) = written.await {
            cx.update(|grid| grid.reopen(edit))?;
            return Err(error.into());
        }
        Ok(())
    }

    /// Shows the result of a query. The cursor stays on its record unless the query is a new one.
    pub(super) fn show(&mut self, table: Arc<Table>, ids: Arc<[RowId]>, is_new_query: bool) {
        let followed = self
            .kept_record()
            .filter(|_| !is_new_query || self.editing.is_some() || self.awaited.is_some());
        (self.source.table, self.source.ids, self.is_outdated) = (table, ids, false);
        self.rows = VirtualList::new(self.source.clone());

        let before = self.cursor;
        let found = followed.and_then(|record| self.place_of(record));
        let stays = before.filter(|_| !is_new_query).map(|cursor| cursor.row);
        let has_arrived = found.is_some() && self.awaited.take().is_some();
        if self.awaited.is_none() {
            let column = before.filter(|_| !has_arrived).map_or(0, |cursor| cursor.column);
            let keeps_selection = found.is_some() && found == stays;
            self.place_cursor(
                Movement::To(Position { row: found.or(stays).unwrap_or(0), column }),
                keeps_selection,
            );
            self.pin_draft();
        }
        self.reveals += u32::from(is_new_query || has_arrived || self.cursor != before);
    }

    /// The record that must not vanish from under the user.
    pub(super) fn kept_record(&self) -> Option<RowId> {
        self.awaited.or_else(|| self.source.ids.get(self.cursor?.row as usize).copied())
    }

    /// Takes the cursor away until `record` is listed, so that typing cannot land in another.
    pub(super) fn await_record(&mut self, record: RowId) {
        (self.awaited, self.cursor) = (Some(record), None);
    }

    pub(super) fn cursor_column(&self) -> usize {
        self.cursor.map_or(0, |cursor| cursor.column as usize)
    }

    pub(super) fn selected_records(&self) -> &[RowId] {
        self.selection()
            .filter(|_| !self.is_outdated)
            .map_or(&[], |range| &self.source.ids[range.first as usize..=range.last as usize])
    }

    pub(super) fn commit(&mut self, cx: &Cx<Self>) {
        if let Some(Editing { row, field, unchanged }) = self.editing.take()
            && let Some(text) = self.draft.take().filter(|text| unchanged.as_ref() != Some(text))
        {
            self.last_save = Some(cx.execute(Self::SAVE, CellEdit { row, field, text }));
        }
    }

    /// Saves the draft and waits for the disk. False if text has come back into the editor.
    pub(super) async fn finish(grid: &Vm<Self>) -> bool {
        grid.update(|model| model.commit(&grid.cx()));
        if let Some(saving) = grid.update(|grid| grid.last_save.take()) {
            saving.await;
        }
        grid.read(|grid| grid.editing.is_none())
    }

    fn has_cursor(&self) -> bool {
        self.cursor.is_some() && !self.is_outdated
    }

    fn is_on_boolean(&self) -> bool {
        self.cursor.is_some_and(|cursor| {
            self.source.table.fields[cursor.column as usize].format.kind == FieldType::Boolean
        })
    }

    fn place_cursor(&mut self, movement: Movement, extend: bool) {
        let last = |count: usize| u32::try_from(count.checked_sub(1)?).ok();
        let last = last(self.source.ids.len())
            .zip(last(self.source.table.fields.len()))
            .map(|(row, column)| Position { row, column });
        self.cursor = last.map(|last| self.cursor.unwrap_or_default().moved(movement, last));
        if let Some((cursor, last)) = self.cursor.zip(last) {
            self.anchor = if extend { self.anchor.min(last.row) } else { cursor.row };
        }
    }

    fn place_of(&self, record: RowId) -> Option<u32> {
        self.source.ids.iter().position(|&id| id == record).map(|place| place as u32)
    }

    fn cursor_text(&self) -> Result<Option<String>> {
        let Some(Position { row, column }) = self.cursor else { return Ok(None) };
        let Rows { database, table, ids } = &self.source;
        let records = database.records(table, &[ids[row as usize]])?;
        Ok(records.first().and_then(|record| {
            Some(table.values(record).nth(column as usize)?.shown().into_owned())
        }))
    }

    fn editing_at_cursor(&self, unchanged: Option<String>) -> Option<Editing> {
        let Position { row, column } = self.cursor.filter(|_| !self.is_outdated)?;
        Some(Editing {
            row: self.source.ids[row as usize],
            field: self.source.table.fields[column as usize].id,
            unchanged,
        })
    }

    fn write_at_cursor(&mut self, cx: &Cx<Self>, text: &str) {
        (self.draft, self.editing) = (Some(text.to_owned()), self.editing_at_cursor(None));
        self.commit(cx);
    }

    /// Gives back text that could not be saved, unless the user is typing something else by now.
    fn reopen(&mut self, CellEdit { row, field, text }: CellEdit) {
        let column = self.source.table.fields.iter().position(|other| other.id == field);
        if let Some((row, column)) = self.place_of(row).zip(column).filter(|_| self.draft.is_none())
        {
            self.place_cursor(Movement::To(Position { row, column: column as u32 }), false);
            self.draft = Some(text);
        }
    }

    fn draft_changed(&mut self, _: &Option<String>, _: &Option<String>, _: &Cx<Self>) {
        self.pin_draft();
    }

    fn pin_draft(&mut self) {
        if self.draft.is_none() {
            self.editing = None;
        } else if self.editing.is_none() && self.is_outdated {
            self.draft = None;
        } else if self.editing.is_none() {
            self.editing = self.editing_at_cursor(None);
            self.reveals += 1;
        }
    }
}
