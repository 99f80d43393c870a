//! Tracks a window's cell edits from when they are queued until they succeed or fail.
//!
//! People type faster than a disk saves. An editor that opens during a write has to start from the
//! pending text, and must not mistake that text for somebody else's change once it is saved.

use std::sync::{Arc, Weak};

use kartei_core::{Edit, FieldId, RowId};
use parking_lot::Mutex;

/// Larger edits are not tracked, because they are not worth copying. At worst, typing into one of
/// their cells is reported as a conflict.
const MAX_TRACKED_CELLS: usize = 10_000;

/// The edits of cells that are being written, the latest last. Clones share the list.
#[derive(Clone, Default)]
pub(crate) struct PendingEdits(Arc<Mutex<Vec<Weak<Edit>>>>);

impl PendingEdits {
    /// Marks `edit` as pending until the returned `Arc` is dropped. Returns `None` if the edit is
    /// too large to track, or is not a layout's edit of cells.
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

    /// Returns the texts that pending edits write to a cell, the latest last.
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

/// Returns the text that `edit` writes to a cell. Returns `None` if it does not set that cell, or
/// is not a layout's edit of cells.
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
