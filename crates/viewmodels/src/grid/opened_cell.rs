//! A cell as the user finds it on starting to edit.

use std::sync::Arc;

use kartei_core::{CellEdit, Field, Record, RowId};
use kartei_mvvm::Result;

use crate::cells::{CellSave, CellSaver, UnsavedValue};
use crate::input::EditedCell;
use crate::query::QueryResult;
use crate::window::DatabaseScope;

/// What an edit of a cell starts from, and what its save may replace.
pub(super) struct OpenedCell {
    query_result: Arc<QueryResult>,
    /// The record, with the cell as it will be once this window's pending edits are saved.
    record: Record,
    /// The position of the cell's field in the table.
    index: usize,
    /// The texts that the cell may hold without having been changed by anybody else.
    expected: Vec<String>,
    /// What was typed into the cell before, and refused.
    pub(super) unsaved: Option<UnsavedValue>,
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
        // The pending edits are read before the record, so that one which is saved in between is not missed.
        let typed_texts = scope.pending_edits.texts_for(row, field.id);
        let pending: Vec<String> =
            typed_texts.iter().map(|text| field.accept(text).into_owned()).collect();
        let mut record = query_result.record(row)?;
        let unsaved = saver.unsaved().iter().find(|value| value.is_for(row, field.id)).cloned();

        // An unsaved value hides its cell, so the user has not seen what has been written there since.
        let mut expected = match &unsaved {
            Some(unsaved) => unsaved.expected().to_vec(),
            None => vec![record.cell(index).to_owned()],
        };
        if let Some(latest) = pending.last() {
            record.cells[index] = Some(latest.clone());
        }
        expected.extend(pending);

        Ok(Self { query_result, record, index, expected, unsaved })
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
