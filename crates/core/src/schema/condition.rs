//! A filter condition on one field, and the operators that filters and rules share.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};
use specta::Type;

use super::{Field, Table};
use crate::error::{Error, Result};
use crate::id::{ChoiceId, FieldId};
use crate::value::{FieldType, Filters, Value};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Condition {
    pub field: FieldId,
    pub operator: Operator,
    /// The text to compare with, as a person would type it into a cell of the field.
    pub operand: String,
    /// The id of the choice that the operand names. It identifies the choice after a rename.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choice: Option<ChoiceId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Operator {
    /// Text has to be exactly the same; numbers and dates only the same in value.
    Equals,
    NotEquals,
    /// Never true of a blank or a misfit. The same goes for `AtMost`, `Greater` and `AtLeast`.
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// Ignores case and accents.
    Contains,
    NotContains,
    /// The list contains the operand, as in a multiple choice.
    Has,
    HasNot,
    Blank,
    NotBlank,
    /// The value does not fit its field, or breaks one of the field's rules.
    Flagged,
}

impl Operator {
    /// The operators that a filter on a field of this type offers. A new filter starts with the
    /// first.
    pub fn offered_for(kind: FieldType) -> Vec<Self> {
        use Operator::*;
        let for_type: &[Self] = match kind.filters() {
            Filters::Text => &[Contains, NotContains, Equals, NotEquals],
            Filters::Equality => &[Equals, NotEquals],
            Filters::Amounts => &[Equals, NotEquals, Greater, AtLeast, Less, AtMost],
            Filters::Times => &[AtLeast, AtMost, Greater, Less, Equals, NotEquals],
            Filters::Membership => &[Has, HasNot],
        };
        [for_type, &[Blank, NotBlank, Flagged]].concat()
    }

    pub fn takes_operand(self) -> bool {
        !matches!(self, Self::Blank | Self::NotBlank | Self::Flagged)
    }

    /// The words for comparing two values of a type, to follow "is" or "must be".
    pub fn phrase(self, kind: FieldType) -> &'static str {
        let are_amounts = kind.filters() == Filters::Amounts;
        match self {
            Self::Less if are_amounts => "less than",
            Self::Less => "before",
            Self::AtMost if are_amounts => "at most",
            Self::AtMost => "on or before",
            Self::Greater if are_amounts => "more than",
            Self::Greater => "after",
            Self::AtLeast if are_amounts => "at least",
            Self::AtLeast => "on or after",
            Self::NotEquals => "different from",
            _ => "the same as",
        }
    }

    /// Evaluates `value <operator> operand`. Only meant for the comparison operators. Any other
    /// operator is treated as `Equals`.
    pub(crate) fn holds(self, value: Value, operand: Value) -> bool {
        match self {
            Self::Less => value.compare(operand).is_some_and(Ordering::is_lt),
            Self::AtMost => value.compare(operand).is_some_and(Ordering::is_le),
            Self::Greater => value.compare(operand).is_some_and(Ordering::is_gt),
            Self::AtLeast => value.compare(operand).is_some_and(Ordering::is_ge),
            Self::NotEquals => !value.equals(operand),
            _ => value.equals(operand),
        }
    }

    fn needs_order(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Greater | Self::AtLeast)
    }
}

impl Condition {
    pub fn new(field: FieldId, operator: Operator, operand: impl Into<String>) -> Self {
        Self { field, operator, operand: operand.into(), choice: None }
    }

    /// Sets the operand to the current name of its choice. If the condition has no valid choice id,
    /// looks the choice up by name and stores its id.
    pub fn follow_choice(&mut self, field: &Field) {
        if !field.kind().has_choices() {
            return;
        }
        let known = self.choice.and_then(|id| field.choice_with_id(id));
        if let Some(choice) = known.or_else(|| field.choice(&self.operand)) {
            self.operand = choice.name.clone();
            self.choice = Some(choice.id);
        }
    }

    /// Updates the operand if its choice was renamed, and returns whether the condition can still
    /// be applied to `table`.
    pub fn fit_to(&mut self, table: &Table) -> bool {
        let Ok(field) = table.field(self.field) else {
            return false;
        };
        self.follow_choice(field);
        self.check(field).is_ok()
    }

    /// Fails if the operator is an ordering such as `Less`, and the operand cannot be compared with
    /// the values of `field`.
    pub fn check(&self, field: &Field) -> Result<()> {
        if !self.operator.needs_order() || field.format.is_comparable(&self.operand) {
            return Ok(());
        }
        let (operand_format, _) = field.format.operand(&self.operand);
        Err(Error::Incomparable {
            field: field.name.clone(),
            operand: self.operand.clone(),
            expected: operand_format.kind,
        })
    }
}
