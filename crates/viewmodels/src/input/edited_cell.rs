//! Which cell an input is for, and the rules that a new value must keep.

use std::sync::Arc;

use kartei_core::{Check, Field, FieldType, Problem, Reader, Record, Result, RowId};

use crate::query::QueryResult;

/// The cell that an input is for, and what it takes to judge a new value for it.
#[derive(Clone)]
pub(crate) struct EditedCell {
    pub(crate) query_result: Arc<QueryResult>,
    pub(crate) index: usize,
    /// None for a record that is yet to be added.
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

    /// What the input starts with.
    pub(super) fn original(&self) -> String {
        self.stored.as_ref().map_or_else(
            || self.field().accept(&self.field().default_text()).into_owned(),
            |record| record.cell(self.index).to_owned(),
        )
    }

    /// Why the stored cell is flagged.
    pub(super) fn flag(&self) -> Option<String> {
        Some(self.check().describe(self.query_result.problem(self.stored.as_ref()?, self.index)?))
    }

    /// A problem that was there before, in cells that stay as they are, is no reason to refuse.
    pub(super) fn verdict(&self, cell: &str, is_changed: bool) -> Result<(), String> {
        let field = self.field();
        let compared = self
            .check()
            .compared_with()
            .and_then(|other| self.query_result.table.position(other).ok());
        let other = compared.map_or("", |index| &self.drafts[index]);
        let is_other_changed = self
            .stored
            .as_ref()
            .zip(compared)
            .is_some_and(|(stored, index)| stored.cell(index) != other);
        let is_new = is_changed || self.stored.is_none();
        let problem =
            self.check().problem_with(&field.accept(cell), other).filter(|problem| match problem {
                Problem::Comparison => is_new || is_other_changed,
                // Whether text is a record's key is for `look_up` to say.
                Problem::Misfit => {
                    is_new && self.refuses_misfits && field.kind() != FieldType::Link
                }
                _ => is_new,
            });
        problem.map_or(Ok(()), |problem| Err(self.check().describe(problem)))
    }

    /// The part of the verdict that takes other records to find.
    pub(super) fn look_up(&self, reader: &Reader, cell: &str) -> Result<Option<String>> {
        let field = self.field();
        let problem = if self.refuses_misfits && !reader.fits(field, cell)? {
            Some(Problem::Misfit)
        } else if field.settings.rules.unique
            && kartei_core::query::is_taken(
                reader,
                &self.query_result.table,
                field,
                cell,
                self.row(),
            )?
        {
            Some(Problem::Repeated)
        } else {
            None
        };
        Ok(problem.map(|problem| self.check().describe(problem)))
    }

    pub(super) fn needs_look_up(&self) -> bool {
        self.field().settings.rules.unique
            || (self.refuses_misfits && self.field().link().is_some())
    }

    fn check(&self) -> &Check {
        &self.query_result.checks[self.index]
    }
}
