//! The cell that an input edits, and the rules that a new value must satisfy.

use std::sync::Arc;

use kartei_core::{Check, Field, Problem, Reader, Record, Result, RowId, query};

use crate::query::QueryResult;

/// The cell that an input edits, with the data needed to validate a new value.
#[derive(Clone)]
pub(crate) struct EditedCell {
    pub(crate) query_result: Arc<QueryResult>,
    /// The field's index in the table.
    pub(crate) index: usize,
    /// The record as it is stored. `None` for a record that is yet to be added.
    pub(crate) stored: Option<Arc<Record>>,
    /// The record's cells with the changes made in other inputs.
    pub(crate) drafts: Arc<[String]>,
    /// Whether a value that does not fit the field is an error. True in a form. The grid, like a
    /// spreadsheet, saves any value and flags it.
    pub(crate) refuses_misfits: bool,
}

impl EditedCell {
    /// A cell that is edited in the grid.
    pub(crate) fn in_grid(query_result: Arc<QueryResult>, record: Record, index: usize) -> Self {
        let drafts = record.cells.iter().map(|cell| cell.clone().unwrap_or_default()).collect();
        Self { query_result, index, stored: Some(Arc::new(record)), drafts, refuses_misfits: false }
    }

    pub(super) fn field(&self) -> &Field {
        &self.query_result.table.fields[self.index]
    }

    pub(super) fn row(&self) -> Option<RowId> {
        self.stored.as_ref().map(|record| record.row)
    }

    /// Returns the input's initial text: the stored cell, or the field's default in a new record.
    pub(super) fn original(&self) -> String {
        match &self.stored {
            Some(record) => record.cell(self.index).to_owned(),
            None => self.field().accept(&self.field().default_text()).into_owned(),
        }
    }

    /// Why the stored cell is flagged.
    pub(super) fn flag(&self) -> Option<String> {
        let record = self.stored.as_ref()?;
        let problem = self.query_result.problem(record, self.index)?;
        Some(self.check().describe(problem))
    }

    /// Checks `cell` against the rules that do not depend on other records. `is_changed` says
    /// whether the user has edited the cell. An existing problem in unchanged cells is not an
    /// error.
    pub(super) fn check_rules(&self, cell: &str, is_changed: bool) -> Result<(), String> {
        let field = self.field();
        let compared_cell = self.compared_index().map_or("", |index| &self.drafts[index]);
        let Some(problem) = self.check().problem_with(&field.accept(cell), compared_cell) else {
            return Ok(());
        };

        let is_new = is_changed || self.stored.is_none();
        let is_refused = match problem {
            Problem::Comparison => is_new || self.is_compared_cell_changed(),
            // `look_up_problem` checks whether the text is the key of a linked record.
            Problem::Misfit => is_new && self.refuses_misfits && !field.kind().is_link(),
            _ => is_new,
        };
        if is_refused { Err(self.check().describe(problem)) } else { Ok(()) }
    }

    /// Whether [`look_up_problem`](Self::look_up_problem) could find anything.
    pub(super) fn needs_look_up(&self) -> bool {
        let field = self.field();
        field.settings.rules.unique || (self.refuses_misfits && field.link().is_some())
    }

    /// Checks `cell` against other records. Returns a message if a link matches no record, or if a
    /// value is not unique.
    pub(super) fn look_up_problem(&self, reader: &Reader, cell: &str) -> Result<Option<String>> {
        let field = self.field();
        if self.refuses_misfits && !reader.fits(field, cell)? {
            return Ok(Some(self.check().describe(Problem::Misfit)));
        }
        let table = &self.query_result.table;
        if field.settings.rules.unique && query::is_taken(reader, table, field, cell, self.row())? {
            return Ok(Some(self.check().describe(Problem::Repeated)));
        }
        Ok(None)
    }

    /// The index of the field that a comparison rule compares this field with.
    fn compared_index(&self) -> Option<usize> {
        self.query_result.table.position(self.check().compared_with()?).ok()
    }

    fn is_compared_cell_changed(&self) -> bool {
        match (&self.stored, self.compared_index()) {
            (Some(stored), Some(index)) => stored.cell(index) != self.drafts[index],
            _ => false,
        }
    }

    fn check(&self) -> &Check {
        &self.query_result.checks[self.index]
    }
}
