//! A snapshot of a cell at the start of an edit.

use std::sync::Arc;

use kartei_core::{CellEdit, Field, Record, RowId};
use kartei_mvvm::Result;

use crate::cells::{CellSave, CellSaver, UnsavedValue};
use crate::input::EditedCell;
use crate::query::QueryResult;
use crate::window::DatabaseScope;

/// The initial value of an edit, and the values that saving the edit may overwrite.
pub(super) struct OpenedCell {
    query_result: Arc<QueryResult>,
    /// The record, with the cell as it will be once this window's pending edits are saved.
    record: Record,
    /// The index of the cell's field in the table.
    index: usize,
    /// The texts that the save may overwrite. Any other text means that somebody else changed the
    /// cell.
    expected: Vec<String>,
    /// What was typed into the cell before, and refused.
    pub(super) unsaved: Option<UnsavedValue>,
    /// The text that the editor opened with. It may be spelled differently from what was typed.
    pub(super) first_draft: String,
}

impl OpenedCell {
    pub(super) fn read(
        scope: &DatabaseScope,
        saver: &CellSaver,
        query_result: Arc<QueryResult>,
        row: RowId,
        index: usize,
    ) -> Result<Self> {
        let field = &query_result.table.fields[index];
        // Read the pending edits before the record. In the other order, an edit that is saved
        // between the two reads would be missed.
        let typed_texts = scope.pending_edits.texts_for(row, field.id);
        let pending: Vec<String> =
            typed_texts.iter().map(|text| field.accept(text).into_owned()).collect();
        let mut record = query_result.record(row)?;
        let unsaved = saver.unsaved().iter().find(|value| value.is_for(row, field.id)).cloned();

        // An unsaved value is drawn over its cell, so the user has not seen any later write to the
        // cell, and the save must not overwrite it.
        let mut expected = match &unsaved {
            Some(unsaved) => unsaved.expected().to_vec(),
            None => vec![record.cell(index).to_owned()],
        };
        if let Some(latest) = pending.last() {
            record.cells[index] = Some(latest.clone());
        }
        expected.extend(pending);

        Ok(Self { query_result, record, index, expected, unsaved, first_draft: String::new() })
    }

    pub(super) fn field(&self) -> &Field {
        &self.query_result.table.fields[self.index]
    }

    pub(super) fn text(&self) -> &str {
        self.record.cell(self.index)
    }

    pub(super) fn for_input(&self) -> EditedCell {
        EditedCell::in_grid(self.query_result.clone(), self.record.clone(), self.index)
    }

    /// The save that puts `text` into the cell.
    pub(super) fn replaced_with(&self, text: String) -> CellSave {
        let edit = CellEdit { row: self.record.row, field: self.field().id, text };
        CellSave { query_result: self.query_result.clone(), edit, expected: self.expected.clone() }
    }
}
