use std::cmp::Ordering;

use serde::{Deserialize, Serialize};
use specta::Type;

use crate::error::{Error, Result};
use crate::id::{ChoiceId, FieldId};
use crate::schema::{Field, Table};
use crate::value::{FieldType, Value};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Condition {
    pub field: FieldId,
    pub operator: Operator,
    /// As a person would type it into a cell of the field.
    pub operand: String,
    /// The choice that the operand names, so that it can be found again under another name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choice: Option<ChoiceId>,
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
    /// It is among a multiple choice's.
    Has,
    HasNot,
    Blank,
    NotBlank,
    /// The value does not fit its field, or breaks one of its rules.
    Flagged,
}

impl Operator {
    pub fn takes_operand(self) -> bool {
        !matches!(self, Self::Blank | Self::NotBlank | Self::Flagged)
    }

    /// How it compares two values of a type, to follow "is" or "must be".
    pub fn phrase(self, kind: FieldType) -> &'static str {
        match (self, kind.is_number()) {
            (Self::Less, true) => "less than",
            (Self::Less, false) => "before",
            (Self::AtMost, true) => "at most",
            (Self::AtMost, false) => "on or before",
            (Self::Greater, true) => "more than",
            (Self::Greater, false) => "after",
            (Self::AtLeast, true) => "at least",
            (Self::AtLeast, false) => "on or after",
            (Self::NotEquals, _) => "different from",
            _ => "the same as",
        }
    }

    /// For the operators that compare two values.
    pub(crate) fn holds(self, value: Value, operand: Value) -> bool {
        match self.order() {
            Some(accepts) => value.compare(operand).is_some_and(accepts),
            None => value.equals(operand) != (self == Self::NotEquals),
        }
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
    pub fn new(field: FieldId, operator: Operator, operand: impl Into<String>) -> Self {
        Self { field, operator, operand: operand.into(), choice: None }
    }

    /// Takes up the present name of its choice, or notes which one it names.
    pub fn follow_choice(&mut self, field: &Field) {
        let known = field.settings.choices.iter().find(|choice| Some(choice.id) == self.choice);
        if let Some(choice) =
            known.or_else(|| field.choice(&self.operand)).filter(|_| field.kind().has_choices())
        {
            (self.operand, self.choice) = (choice.name.clone(), Some(choice.id));
        }
    }

    /// Follows its choice, and returns whether it can still be applied to `table`.
    pub fn fit_to(&mut self, table: &Table) -> bool {
        let Ok(field) = table.field(self.field) else { return false };
        self.follow_choice(field);
        self.check(field).is_ok()
    }

    /// Fails if the operand cannot be put in order with the values of `field`.
    pub fn check(&self, field: &Field) -> Result<()> {
        if self.operator.order().is_none() || field.format.is_comparable(&self.operand) {
            return Ok(());
        }
        Err(Error::Incomparable {
            field: field.name.clone(),
            operand: self.operand.clone(),
            expected: field.format.operand(&self.operand).0.kind,
        })
    }
}
