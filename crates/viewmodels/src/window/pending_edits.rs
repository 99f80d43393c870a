//! The cells that a window has asked to write, for as long as the outcome is not known.
//!
//! People type faster than a disk saves. An editor that opens meanwhile has to start from these
//! texts, and must not take them for somebody else's change when they are saved.

use std::sync::{Arc, Weak};

use kartei_core::{Edit, FieldId, RowId};
use parking_lot::Mutex;

/// A larger edit is not worth copying. Typing into one of its cells at worst leads to a question.
const MAX_TRACKED_CELLS: usize = 10_000;

/// The edits of cells that are being written, the latest last. Clones share the list.
#[derive(Clone, Default)]
pub(crate) struct PendingEdits(Arc<Mutex<Vec<Weak<Edit>>>>);

impl PendingEdits {
    /// The edit counts as pending until the result is dropped.
    pub(crate) fn track(&self, edit: &Edit) -> Option<Arc<Edit>> {
        if cell_count(edit)? > MAX_TRACKED_CELLS {
            return None;
        }
        let tracked = Arc::new(edit.clone());
        let mut pending = self.0.lock();
        pending.retain(|edit| edit.strong_count() > 0);
        pending.push(Arc::downgrade(&tracked));
        Some(tracked)
    }

    /// The texts that are on their way into a cell, the latest last.
    pub(crate) fn texts_for(&self, row: RowId, field: FieldId) -> Vec<String> {
        let mut texts = Vec::new();
        for edit in self.0.lock().iter().filter_map(Weak::upgrade) {
            if let Some(text) = text_set_by(&edit, row, field) {
                texts.push(text.to_owned());
            }
        }
        texts
    }
}

/// The text that one of a layout's edits puts into a cell. `None` if it leaves the cell alone.
pub(crate) fn text_set_by(edit: &Edit, row: RowId, field: FieldId) -> Option<&str> {
    match edit {
        Edit::EditCell { cell, .. } if cell.row == row && cell.field == field => Some(&cell.text),
        Edit::SetCells { cells, .. } => {
            let cell = cells.iter().rfind(|cell| cell.row == row && cell.field == field)?;
            Some(&cell.text)
        }
        Edit::FillCells { rows, texts, .. } => {
            let (_, text) = texts.iter().find(|(filled_field, _)| *filled_field == field)?;
            rows.contains(&row).then_some(text)
        }
        Edit::PasteBlock { rows, fields, block, .. } => {
            let column = fields.iter().position(|&other| other == field)?;
            let row_index = rows.iter().position(|&other| other == row)?;
            // The block's lines repeat if there are more rows than lines.
            let line = row_index.checked_rem(block.line_count())?;
            block.line(line).nth(column)
        }
        _ => None,
    }
}

/// How many cells an edit sets at most. `None` if it is not one of a layout's edits of cells.
fn cell_count(edit: &Edit) -> Option<usize> {
    match edit {
        Edit::EditCell { .. } => Some(1),
        Edit::SetCells { cells, .. } => Some(cells.len()),
        Edit::FillCells { rows, texts, .. } => Some(rows.len() * texts.len()),
        Edit::PasteBlock { rows, fields, block, .. } => {
            Some(rows.len().max(block.line_count()) * fields.len())
        }
        _ => None,
    }
}
