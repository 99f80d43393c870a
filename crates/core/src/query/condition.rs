use std::cmp::Ordering;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use specta::Type;

use super::column::Column;
use super::ranks::sort_key;
use crate::text::fold;
use crate::{Error, Field, FieldId, FieldType, Format, Result, Value};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Condition {
    pub field: FieldId,
    pub operator: Operator,
    /// As a person would type it into a cell of the field.
    pub operand: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Operator {
    /// Text has to be exactly the same; numbers and dates only the same in value.
    Equals,
    NotEquals,
    /// Never true of a blank or a misfit, like the three that follow.
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// Ignores case and accents.
    Contains,
    NotContains,
    Blank,
    NotBlank,
    /// The value does not fit its field.
    Flagged,
}

impl Operator {
    pub fn takes_operand(self) -> bool {
        !matches!(self, Self::Blank | Self::NotBlank | Self::Flagged)
    }

    fn order(self) -> Option<fn(Ordering) -> bool> {
        match self {
            Self::Less => Some(Ordering::is_lt),
            Self::AtMost => Some(Ordering::is_le),
            Self::Greater => Some(Ordering::is_gt),
            Self::AtLeast => Some(Ordering::is_ge),
            _ => None,
        }
    }
}

impl Condition {
    /// Fails if the operand cannot be put in order with the values of `field`.
    pub fn check(&self, field: &Field) -> Result<()> {
        let format = operand_format(field.format, &self.operand);
        let is_comparable =
            !matches!(format.read(&format.accept(&self.operand)), Value::Misfit(_) | Value::Blank);
        if is_comparable || self.operator.order().is_none() {
            return Ok(());
        }
        Err(Error::Incomparable {
            field: field.name.clone(),
            operand: self.operand.clone(),
            expected: format.kind,
        })
    }

    /// For each dictionary entry, whether it meets the condition.
    pub(super) fn evaluate(&self, column: &mut Column) -> Vec<bool> {
        let format = operand_format(column.dictionary.format, &self.operand);
        let operand = format.accept(&self.operand);
        let operand = format.read(&operand);
        let each = |test: &(dyn Fn(Value) -> bool + Sync)| -> Vec<bool> {
            (0..column.dictionary.len())
                .into_par_iter()
                .map(|code| test(column.dictionary.value(code)))
                .collect()
        };
        let mut matches = match (self.operator, self.operator.order()) {
            (_, Some(accepts)) => each(&|value| compare(value, operand).is_some_and(accepts)),
            (Operator::Equals | Operator::NotEquals, _) => each(&|value| equals(value, operand)),
            (Operator::Blank | Operator::NotBlank, _) => each(&|value| value == Value::Blank),
            (Operator::Flagged, _) => each(&|value| value.is_misfit()),
            _ => column.containing(&fold(&self.operand)),
        };
        if matches!(self.operator, Operator::NotEquals | Operator::NotContains | Operator::NotBlank)
        {
            matches.iter_mut().for_each(|is_match| *is_match = !*is_match);
        }
        matches
    }
}

/// Integers can be compared with `2.5`, and date-times with a whole day.
fn operand_format(field: Format, operand: &str) -> Format {
    let as_date = Format { kind: FieldType::Date, ..field };
    match field.kind {
        FieldType::Integer => Format { kind: FieldType::Decimal, ..field },
        FieldType::DateTime if matches!(as_date.read(operand), Value::Date(_)) => as_date,
        _ => field,
    }
}

fn equals(value: Value, operand: Value) -> bool {
    match (value, operand) {
        (Value::Misfit(cell), _) => cell.trim() == operand.shown().trim(),
        (Value::DateTime(_), _) => compare(value, operand) == Some(Ordering::Equal),
        _ => value == operand,
    }
}

fn compare(value: Value, operand: Value) -> Option<Ordering> {
    Some(match (value, operand) {
        (Value::Text(_), Value::Text(_)) => sort_key(value).cmp(&sort_key(operand)),
        (Value::Number(a), Value::Number(b)) => a.cmp(&b),
        (Value::Boolean(a), Value::Boolean(b)) => a.cmp(&b),
        (Value::Date(a), Value::Date(b)) => a.cmp(&b),
        (Value::DateTime(a), Value::Date(b)) => a.local.date().cmp(&b),
        (Value::DateTime(a), Value::DateTime(b)) => a.instant().cmp(&b.instant()),
        _ => return None,
    })
}
