//! A request to save one cell, and the value that remains unsaved if the request is refused.

use std::sync::Arc;

use kartei_core::{CellEdit, Draft, DraftCell, Edit, Error, FieldId, RecordId, RowId};
use kartei_mvvm::Result;
use serde::Serialize;
use specta::Type;

use crate::helpers::excerpt;
use crate::query::QueryResult;

/// A value to be saved in a cell.
#[derive(Clone)]
pub(crate) struct CellSave {
    pub(crate) query_result: Arc<QueryResult>,
    pub(crate) edit: CellEdit,
    /// The save is refused unless the cell holds one of these texts.
    pub(crate) expected: Vec<String>,
}

/// A value that was typed into a cell, and refused.
#[derive(Clone, Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(crate) struct UnsavedValue {
    /// The value as it is shown.
    pub(super) text: String,
    /// Names the cell for the user: the field's name, and the record's title if it has one.
    pub(super) place: String,
    pub(super) reason: String,
    /// Whether the cell was changed elsewhere, so that saving again would replace that change.
    is_conflict: bool,
    #[serde(skip)]
    record: RecordId,
    /// The save to retry. Its `expected` texts are only those that the user has seen or typed.
    #[serde(skip)]
    pub(super) retry: CellSave,
}

impl CellSave {
    pub(super) fn to_edit(&self) -> Edit {
        let table = &self.query_result.table;
        let mut expected = self.expected.clone();
        // It is not a conflict if somebody else has already written the same value.
        if let Ok(field) = table.field(self.edit.field) {
            expected.push(field.accept(&self.edit.text).into_owned());
        }
        Edit::EditCell { table: table.id, cell: self.edit.clone(), expected }
    }
}

impl UnsavedValue {
    pub(super) fn new(mut save: CellSave, error: &kartei_mvvm::Error) -> Result<Self> {
        let query_result = save.query_result.clone();
        let index = query_result.table.position(save.edit.field)?;
        let field = &query_result.table.fields[index];
        let record = query_result.record(save.edit.row)?;
        let stored = record.cell(index);

        let cause = error.downcast_ref::<Error>();
        let is_conflict = matches!(cause, Some(Error::ChangedElsewhere(_)));
        let reason = match cause {
            Some(Error::BrokenRule { rule, .. }) => rule.clone(),
            Some(Error::ChangedElsewhere(_)) => {
                let other_value = excerpt(&query_result.reader.show(field, stored));
                format!("It was changed elsewhere to “{other_value}” meanwhile.")
            }
            _ => error.to_string(),
        };
        // A retry may overwrite only the value that `reason` reports to the user.
        if is_conflict {
            save.expected = vec![stored.to_owned()];
        }

        let has_title = !record.cell(0).is_empty();
        let place = if has_title {
            format!("“{}” of “{}”", field.name, query_result.title(&record))
        } else {
            format!("“{}”", field.name)
        };
        let text = query_result.reader.show(field, &field.accept(&save.edit.text)).into_owned();
        Ok(Self { text, place, reason, is_conflict, record: record.id, retry: save })
    }

    pub(crate) fn edit(&self) -> &CellEdit {
        &self.retry.edit
    }

    /// The texts that the cell may hold for a retry to succeed.
    pub(crate) fn expected(&self) -> &[String] {
        &self.retry.expected
    }

    pub(crate) fn is_conflict(&self) -> bool {
        self.is_conflict
    }

    pub(crate) fn is_for(&self, row: RowId, field: FieldId) -> bool {
        self.edit().row == row && self.edit().field == field
    }

    /// The error message that is shown on the cell.
    pub(crate) fn problem(&self) -> String {
        format!("Not saved. {}", self.reason)
    }

    /// Converts the value to a draft, which is stored in case the app has to quit without asking.
    pub(super) fn draft(&self) -> Draft {
        let CellEdit { field, text, .. } = self.edit().clone();
        let seen = self.retry.expected.first().cloned().unwrap_or_default();
        let cells = vec![DraftCell { field, text, seen }];
        Draft { table: self.retry.query_result.table.id, record: Some(self.record), cells }
    }
}
