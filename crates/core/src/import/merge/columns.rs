//! Converts the cells of a file for the fields of an existing table, and records which cells will
//! be flagged.

use rusqlite::Connection;

use crate::error::Result;
use crate::import::row::{DeclaredType, Row};
use crate::import::{ColumnPlan, Lines, Warning};
use crate::links::FieldCells;
use crate::schema::{Catalogue, Check, Field, Problem, Table};
use crate::text::undecodable;

pub(super) struct Columns<'a> {
    columns: Vec<Column<'a>>,
    /// The buffer for the converted cells. It is swapped with the row that has been read, so that
    /// neither is reallocated.
    converted: Row,
}

/// A column of the file, with the converter and the rules of its target field.
struct Column<'a> {
    plan: &'a ColumnPlan,
    check: Check,
    cells: FieldCells<'a>,
    /// The position of the column that a rule compares this one with.
    compared: Option<usize>,
    misfits: Lines,
    rule_breakers: Lines,
}

impl<'a> Columns<'a> {
    /// `fields` has the field for each of `plans`.
    pub(super) fn new(
        plans: &'a [ColumnPlan],
        table: &Table,
        fields: &[Field],
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Self {
        // A table of only the imported fields, so that field positions match the converted row.
        let filled_table = Table::new(table.id, &table.name, fields.to_vec());
        let mut columns = Vec::new();
        for (plan, check) in plans.iter().zip(Check::all(&filled_table)) {
            columns.push(Column {
                plan,
                cells: FieldCells::new(check.field(), catalogue, connection),
                compared: check.compared_with().and_then(|other| filled_table.position(other).ok()),
                check,
                misfits: Lines::default(),
                rule_breakers: Lines::default(),
            });
        }
        Self { columns, converted: Row::default() }
    }

    /// Replaces the cells of `row` with one converted cell for each field, and records misfits and
    /// broken rules.
    pub(super) fn convert(&mut self, row: &mut Row) -> Result<()> {
        self.converted.start(row.line);
        self.converted.is_from_sheet = row.is_from_sheet;
        for Column { plan, cells, .. } in &self.columns {
            // A sheet omits trailing blank cells, so a missing cell is blank. In other formats a
            // missing cell is absent, and does not clear the existing value.
            let is_absent = row.cells.get(plan.column).is_none() && !row.is_from_sheet;
            let declared = if is_absent { DeclaredType::Absent } else { row.declared(plan.column) };
            let cell = plan.cell_in(row);
            let stored = cells.adopt(&cell, plan.format)?;
            self.converted.push(&stored, declared);
        }
        std::mem::swap(row, &mut self.converted);

        for (index, column) in self.columns.iter_mut().enumerate() {
            if row.declared(index) != DeclaredType::Absent {
                column.note_problem(row, index);
            }
        }
        Ok(())
    }

    pub(super) fn into_warnings(self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for column in self.columns {
            let field = column.check.field();
            // The plan's warning about misfits is dropped: it is based on the column's type, not
            // the field's.
            let is_about_misfits = |warning: &&Warning| matches!(warning, Warning::Misfits { .. });
            let others = column.plan.warnings.iter().filter(|warning| !is_about_misfits(warning));
            warnings.extend(others.cloned());

            if let Some(lines) = column.misfits.non_empty() {
                let expected = field.kind();
                warnings.push(Warning::Misfits { field: field.name.clone(), lines, expected });
            }
            if let Some(lines) = column.rule_breakers.non_empty() {
                warnings.push(Warning::BrokenRules { field: field.name.clone(), lines });
            }
        }
        warnings
    }
}

impl Column<'_> {
    fn note_problem(&mut self, row: &Row, index: usize) {
        let cell = &row.cells[index];
        let compared_cell = self.compared.map_or("", |other| &row.cells[other]);
        match self.check.problem_with(cell, compared_cell) {
            None => {}
            // The file's reader has a warning of its own for bytes that it could not decode.
            Some(Problem::Misfit) if undecodable::is_in(cell) => {}
            Some(Problem::Misfit | Problem::Incomparable) => {
                self.misfits.note_value(row.line, cell)
            }
            Some(Problem::Missing) => self.rule_breakers.note(row.line),
            Some(_) => self.rule_breakers.note_value(row.line, cell),
        }
    }
}
