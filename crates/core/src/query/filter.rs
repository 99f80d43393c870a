//! Finding the rows that meet one condition.

use fixedbitset::FixedBitSet;

use crate::cache::Column;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::schema::{Condition, Operator};
use crate::text::fold;
use crate::value::Value;

impl Condition {
    /// The rows that meet the condition. Flags depend on more than the cell, so they are not found here.
    pub(super) fn evaluate(&self, column: &mut Column, monitor: &Monitor) -> Result<FixedBitSet> {
        use Operator::*;
        let own = column.dictionary.format;
        let (format, operand) = own.operand(&self.operand);
        // Verdicts are remembered by what the operand means, which for `today` changes.
        let meaning = format!("{:?} {operand}", format.kind);
        let operand = format.read(&operand);
        let passes = |cell: &str| match self.operator {
            Blank | NotBlank => own.read(cell) == Value::Blank,
            Has | HasNot => format.kind.choices_in(cell).any(|name| name == self.operand.trim()),
            operator => operator.holds(own.read(cell), operand),
        };
        let mut rows = match self.operator {
            Contains | NotContains => column.rows_containing(&fold(&self.operand), monitor)?,
            operator => column.rows_passing(operator, &meaning, passes),
        };
        if matches!(self.operator, NotContains | NotBlank | HasNot) {
            rows.toggle_range(..);
        }
        Ok(rows)
    }
}
