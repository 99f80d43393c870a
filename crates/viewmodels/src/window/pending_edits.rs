//! The cells that a window has asked to write, for as long as the outcome is not known.
//!
//! People type faster than a disk saves. An editor that opens meanwhile has to start from these
//! texts, and must not take them for somebody else's change when they land.

use std::sync::{Arc, Weak};

use kartei_core::{CellEdit, Edit, FieldId, RowId};
use parking_lot::Mutex;

/// A larger edit is not worth copying. Typing into one of its cells at worst leads to a question.
const MAX_CELLS: usize = 10_000;

/// Clones share the list.
#[derive(Clone, Default)]
pub(crate) struct PendingEdits(Arc<Mutex<Vec<Weak<[CellEdit]>>>>);

impl PendingEdits {
    /// The edit counts as pending until the result is dropped.
    pub(crate) fn track(&self, edit: &Edit) -> Arc<[CellEdit]> {
        let cells = cells_set_by(edit);
        let cells: Arc<[CellEdit]> =
            if cells.len() <= MAX_CELLS { cells.into() } else { [].into() };
        let mut pending = self.0.lock();
        pending.retain(|edit| edit.strong_count() > 0);
        pending.push(Arc::downgrade(&cells));
        cells
    }

    /// The texts that are on their way into a cell, the latest last.
    pub(crate) fn texts_for(&self, row: RowId, field: FieldId) -> Vec<String> {
        let mut texts = Vec::new();
        for cells in self.0.lock().iter().filter_map(Weak::upgrade) {
            let own = cells.iter().filter(|cell| cell.row == row && cell.field == field);
            texts.extend(own.map(|cell| cell.text.clone()));
        }
        texts
    }
}

/// The cells of existing records that one of the grid's edits sets.
pub(crate) fn cells_set_by(edit: &Edit) -> &[CellEdit] {
    match edit {
        Edit::SetCells { cells, .. } | Edit::Paste { cells, .. } => cells,
        Edit::EditCell { cell, .. } => std::slice::from_ref(cell),
        _ => &[],
    }
}
