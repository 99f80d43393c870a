//! The grid while its cursor waits for a record: one that is being added, or that is not listed yet.
//!
//! The cursor is hidden meanwhile, so that typing cannot land in another record. Keys are queued,
//! and carried out once the record has a line.

use kartei_core::{FieldId, RowId};
use kartei_mvvm::{Error, Result};

use super::Grid;
use crate::grid::Editor;
use crate::grid::cursor::{Movement, Position};
use crate::grid::typed_ahead::Keystroke;

impl Grid {
    /// Starts waiting, for a record that [`resume_cursor`](Self::resume_cursor) will name.
    pub(crate) fn suspend_cursor(&mut self) {
        self.editor.update(Editor::commit);
        self.start_waiting();
    }

    /// Leaves the editor open, so that its draft goes to the awaited record.
    pub(super) fn start_waiting(&mut self) {
        self.current = None;
        self.is_waiting = true;
        self.cursor.hide();
        self.aim_editor();
    }

    /// Does nothing if the user has put the cursor somewhere since it was suspended.
    pub(crate) fn resume_cursor(&mut self, row: Option<RowId>) {
        if !self.is_waiting {
            return;
        }
        self.current = row;
        if row.is_none() {
            self.stop_waiting();
        }
        (self.page.needs_query)();
    }

    /// Like [`resume_cursor`](Self::resume_cursor), for a blank record that the user is going to fill in.
    pub(crate) fn resume_cursor_on_blank(&mut self, row: Option<RowId>) {
        self.new_record = row.filter(|_| self.is_waiting);
        self.resume_cursor(row);
    }

    /// Puts the cursor on a record, which is listed for that even if it does not match.
    pub(crate) fn go_to(&mut self, row: RowId, field: Option<FieldId>) {
        self.editor.update(Editor::commit);
        // What has been typed is meant for the record that the cursor is waiting for.
        if !self.has_queued_keys() {
            self.suspend_cursor();
            self.awaited_field = field;
            self.resume_cursor(Some(row));
        }
    }

    /// Returns to the record that was current before, wherever that is under the present filter.
    pub(crate) fn go_back_to(&mut self, row: Option<RowId>) {
        match row.and_then(|row| self.listing.line_of(row)) {
            Some(row) => {
                let position = Position { row, ..self.cursor().unwrap_or_default() };
                self.move_cursor(Movement::To(position), false);
            }
            None => {
                self.suspend_cursor();
                self.current = row;
                self.stop_waiting();
            }
        }
    }

    /// For when the awaited record will not come. The user is told what they had typed for it.
    pub(crate) fn stop_waiting(&mut self) {
        if self.is_waiting {
            self.editor.update(Editor::commit);
            self.is_waiting = false;
            self.aim_editor();
        }
        let texts = self.typed_ahead.take_texts();
        if !texts.is_empty() {
            let message = format!("There was no record to take “{}”.", texts.join("”, “"));
            self.cx.spawn(async |_| Err(Error::message(message)));
        }
    }

    /// While the cursor waits for one record, another has to take its turn. Returns whether it does.
    pub(crate) fn defer_new_record(&mut self) -> bool {
        if self.is_waiting {
            self.editor.update(Editor::commit);
            self.typed_ahead.push(Keystroke::NewRecord);
        }
        self.is_waiting
    }

    /// Queues a move if it has to wait, and returns whether it does. A click has to only if
    /// something has been typed before it.
    pub(super) fn defer_move(&mut self, movement: Movement, extend: bool) -> bool {
        if !self.is_waiting {
            return false;
        }
        self.editor.update(Editor::commit);
        let keystroke = match movement {
            Movement::To(_) if !self.has_queued_keys() => return false,
            Movement::To(position) => match self.cell_at(position) {
                Some((row, field)) => Keystroke::Click { row, field, extend },
                None => Keystroke::Move { movement, extend },
            },
            _ => Keystroke::Move { movement, extend },
        };
        self.typed_ahead.push(keystroke);
        true
    }

    /// Carries out the queued keys, as far as the next one that adds a record.
    pub(super) fn catch_up_with_typing(&mut self) -> Result<()> {
        if self.is_waiting || self.is_outdated() || self.typed_ahead.is_empty() {
            return Ok(());
        }
        let latest_draft = self.editor.update(Editor::take_draft);
        while !self.is_waiting
            && let Some(keystroke) = self.typed_ahead.pop()
        {
            self.carry_out(keystroke)?;
        }
        latest_draft.map_or(Ok(()), |text| self.editor.update(|editor| editor.type_text(&text)))
    }

    fn carry_out(&mut self, keystroke: Keystroke) -> Result<()> {
        match keystroke {
            Keystroke::Text(text) if self.editor.read(Editor::adds_record) => {
                self.typed_ahead.put_back(Keystroke::Text(text));
                self.add_record_past_end();
            }
            Keystroke::Text(text) => {
                self.editor.update(|editor| editor.type_text(&text))?;
                self.editor.update(Editor::commit);
            }
            Keystroke::Move { movement, extend } => self.move_cursor(movement, extend),
            Keystroke::Click { row, field, extend } => match self.position_of(row, field) {
                Some(position) => self.move_cursor(Movement::To(position), extend),
                None => self.stop_waiting(),
            },
            Keystroke::Begin => self.editor.update(Editor::begin)?,
            // The view did not know that an earlier key had opened the editor.
            Keystroke::Activate if self.editor.read(Editor::is_open) => {
                self.move_cursor(Movement::NextRecord, false);
            }
            Keystroke::Activate => self.editor.update(Editor::activate)?,
            Keystroke::NewRecord => {
                self.suspend_cursor();
                (self.page.needs_record)();
            }
        }
        Ok(())
    }

    fn has_queued_keys(&self) -> bool {
        self.is_waiting && !self.typed_ahead.is_empty()
    }

    fn cell_at(&self, position: Position) -> Option<(RowId, FieldId)> {
        self.listing.row_at(position.row).zip(self.field_at(position.column))
    }
}
