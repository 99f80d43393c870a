//! Handles input while the cursor waits for a record that is being added or is not listed yet.
//!
//! The cursor is hidden meanwhile, so that typing cannot change another record. Keys are queued,
//! and replayed once the record has a line.

use kartei_core::FieldId;
use kartei_mvvm::{Error, Result};

use super::Grid;
use crate::grid::Editor;
use crate::grid::cursor::{Movement, Position};
use crate::grid::typed_ahead::Keystroke;
use crate::selection::{RecordLayout, RecordSelection};

impl Grid {
    /// Hides the cursor until a record has been added. An open editor stays open, so that its draft
    /// goes to `field` of that record.
    pub(super) fn start_waiting(&mut self, field: Option<FieldId>) {
        self.records.update(|records| records.start_waiting(field));
        self.hide_cursor();
    }

    /// Queues the move if the grid is waiting, and returns whether it was queued. A click
    /// (`Movement::To`) is queued only if other keys are queued already.
    pub(super) fn queue_move_if_waiting(&mut self, movement: Movement, extend: bool) -> bool {
        if !self.is_waiting() {
            return false;
        }
        self.editor.update(Editor::commit);

        let mut keystroke = Keystroke::Move { movement, extend };
        if let Movement::To(position) = movement {
            if self.typed_ahead.is_empty() {
                return false;
            }
            if let Some(click) = self.click_at(position, extend) {
                keystroke = click;
            }
        }
        self.typed_ahead.push(keystroke);
        true
    }

    /// Replays the queued keys. Stops after a key that adds another record.
    pub(super) fn replay_queued_keys(&mut self) -> Result<()> {
        let is_outdated = self.records.read(RecordSelection::is_outdated);
        if self.is_waiting() || is_outdated || self.typed_ahead.is_empty() {
            return Ok(());
        }

        // The draft was typed after all the queued keys, so it has to come last.
        let latest_draft = self.editor.update(Editor::take_draft);
        while !self.is_waiting()
            && let Some(keystroke) = self.typed_ahead.pop()
        {
            self.replay(keystroke)?;
        }
        if let Some(text) = latest_draft {
            self.editor.update(|editor| editor.type_text(&text))?;
        }
        Ok(())
    }

    /// Discards the queued keys because the awaited record will not appear. Shows the discarded
    /// text in an error message.
    pub(super) fn drop_queued_keys(&mut self) {
        if self.editor.read(Editor::awaits_record) {
            self.editor.update(Editor::commit);
        }
        self.retarget_editor();

        let texts = self.typed_ahead.take_texts();
        if !texts.is_empty() {
            let message = format!("There was no record to take “{}”.", texts.join("”, “"));
            self.cx.spawn(async |_| Err(Error::message(message)));
        }
    }

    fn replay(&mut self, keystroke: Keystroke) -> Result<()> {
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
                None => self.drop_queued_keys(),
            },
            Keystroke::Begin => self.editor.update(Editor::begin)?,
            // An earlier queued key has opened the editor, which the view could not know when it
            // sent this Enter. So the Enter ends the edit.
            Keystroke::Activate if self.editor.read(Editor::is_open) => {
                self.move_cursor(Movement::NextRecord, false);
            }
            Keystroke::Activate => self.editor.update(Editor::activate)?,
            Keystroke::NewRecord => {
                self.editor.update(Editor::commit);
                self.start_waiting(None);
                self.cx.execute(Self::ADD_AWAITED_RECORD, ());
            }
        }
        Ok(())
    }

    /// Converts a position to a click on a cell. Returns `None` if it is in a group's header.
    fn click_at(&self, position: Position, extend: bool) -> Option<Keystroke> {
        let row = self.listing.row_at(position.row)?;
        let field = self.listing.cells.field_at(position.column)?;
        Some(Keystroke::Click { row, field, extend })
    }
}
