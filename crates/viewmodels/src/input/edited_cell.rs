//! Which cell an input is for, and the rules that a new value must keep.

use std::sync::Arc;

use kartei_core::{Check, Field, Problem, Reader, Record, Result, RowId, query};

use crate::query::QueryResult;

/// The cell that an input is for, and what it takes to judge a new value for it.
#[derive(Clone)]
pub(crate) struct EditedCell {
    pub(crate) query_result: Arc<QueryResult>,
    /// The field's position in the table.
    pub(crate) index: usize,
    /// The record as it is stored. `None` for a record that is yet to be added.
    pub(crate) stored: Option<Arc<Record>>,
    /// The record's cells with the changes made in other inputs.
    pub(crate) drafts: Arc<[String]>,
    /// A form asks for values that fit. The grid, like a spreadsheet, takes any and flags it.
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

    /// What the input starts with: the stored cell, or the default in a new record.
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

    /// Checks a new value against the rules that need no other record. A problem that was there before,
    /// in cells that stay as they are, is no reason to refuse.
    pub(super) fn check_rules(&self, cell: &str, is_changed: bool) -> Result<(), String> {
        let field = self.field();
        let compared_cell = self.compared_index().map_or("", |index| &self.drafts[index]);
        let Some(problem) = self.check().problem_with(&field.accept(cell), compared_cell) else {
            return Ok(());
        };

        let is_new = is_changed || self.stored.is_none();
        let is_refused = match problem {
            Problem::Comparison => is_new || self.is_compared_cell_changed(),
            // Whether text is the key of a linked record is for `look_up_problem` to say.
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

    /// Describes a problem that only other records can show: a link that matches none, or a value that
    /// is not unique.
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

    /// The position of the field that a rule compares this one with.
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
