//! Refuses typed cells that break a rule. Flagged cells that the write does not touch are allowed.

use fixedbitset::FixedBitSet;

use crate::error::Result;
use crate::id::FieldId;
use crate::monitor::Monitor;
use crate::query::first_repeat;
use crate::read::Reader;
use crate::schema::{Check, Field, Problem, Record, Rules, Table};
use crate::value::{Notation, Value};

pub(super) struct RuleChecker {
    fields: Vec<RuledField>,
}

/// A field that has rules.
struct RuledField {
    check: Check,
    /// The field's position in the records that are checked.
    column: usize,
    /// The position of the field that this field's comparison rule refers to.
    compared_column: Option<usize>,
    /// For a unique field, the rows whose cells are overwritten.
    replaced_rows: FixedBitSet,
    /// For a unique field, the new cells that are not blank.
    new_cells: Vec<String>,
}

/// Whether `field` is needed to check the rules of a write to the `written` fields. It is needed if
/// a comparison rule connects it with a written field, in either direction.
pub(super) fn is_needed_for_rules(table: &Table, field: &Field, written: &[FieldId]) -> bool {
    let compared_field = |field: &Field| field.settings.rules.comparison.map(|rule| rule.field);
    let compares_with_written = compared_field(field).is_some_and(|other| written.contains(&other));
    let mut written_fields = table.fields.iter().filter(|other| written.contains(&other.id));
    compares_with_written || written_fields.any(|other| compared_field(other) == Some(field.id))
}

impl RuleChecker {
    pub(super) fn new(table: &Table, notation: Notation) -> Self {
        let mut fields = Vec::new();
        for (column, field) in table.fields.iter().enumerate() {
            if field.settings.rules == Rules::default() {
                continue;
            }
            let check = Check::new(table, column).in_notation(notation);
            fields.push(RuledField {
                column,
                compared_column: check.compared_with().and_then(|other| table.position(other).ok()),
                check,
                replaced_rows: FixedBitSet::new(),
                new_cells: Vec::new(),
            });
        }
        Self { fields }
    }

    /// Checks a record with its new values. `is_changed` returns whether the write changes a
    /// column.
    pub(super) fn check(
        &mut self,
        record: &Record,
        is_changed: impl Fn(usize) -> bool,
    ) -> Result<()> {
        for field in &mut self.fields {
            if is_changed(field.column) {
                field.check_changed_cell(record)?;
            } else if field.compared_column.is_some_and(&is_changed)
                && field.check.problem(record) == Some(Problem::Comparison)
            {
                // This cell is unchanged, but the compared field's new value breaks its rule.
                return Err(field.check.compared_field_error(record));
            }
        }
        Ok(())
    }

    /// Checks that no new cell of a unique field duplicates an existing cell or another new cell.
    pub(super) fn check_unique(
        &self,
        reader: &Reader,
        table: &Table,
        monitor: &Monitor,
    ) -> Result<()> {
        for RuledField { check, replaced_rows, new_cells, .. } in &self.fields {
            if new_cells.is_empty() {
                continue;
            }
            let repeat =
                first_repeat(reader, table, check.field(), replaced_rows, new_cells, monitor)?;
            if let Some(cell) = repeat {
                return Err(check.refuse(Problem::Repeated, cell));
            }
        }
        Ok(())
    }
}

impl RuledField {
    fn check_changed_cell(&mut self, record: &Record) -> Result<()> {
        let cell = record.cell(self.column);
        match self.check.problem(record) {
            // A value that breaks no rule but does not fit the field's type is stored, and flagged.
            None | Some(Problem::Misfit) => {}
            Some(problem) => return Err(self.check.refuse(problem, cell)),
        }
        if !self.check.field().settings.rules.unique {
            return Ok(());
        }

        self.replaced_rows.grow_and_insert(record.row.index());
        if self.check.field().format.read(cell) != Value::Blank {
            // Catch consecutive duplicates early, so that filling a million rows with one value
            // fails without collecting them all.
            if self.new_cells.last().is_some_and(|previous| previous == cell) {
                return Err(self.check.refuse(Problem::Repeated, cell));
            }
            self.new_cells.push(cell.to_owned());
        }
        Ok(())
    }
}
