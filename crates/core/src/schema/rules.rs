//! A field's validation rules, and checks that the rules themselves are valid. `check` applies the
//! rules to cells.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::{Check, Condition, Field, Operator, Table};
use crate::error::{Error, Result};
use crate::id::FieldId;
use crate::value::Notation;

/// A blank cell passes every rule except `required`. An empty `min`, `max` or `pattern` is unset.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rules {
    pub required: bool,
    pub unique: bool,
    pub min_length: Option<u32>,
    pub max_length: Option<u32>,
    pub min: String,
    pub max: String,
    /// A regular expression for the whole value.
    pub pattern: String,
    pub comparison: Option<Comparison>,
}

/// How a value has to compare with the value of another field in the same record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Comparison {
    pub operator: Operator,
    pub field: FieldId,
}

impl Field {
    /// Fails unless `bound` is empty, or is a valid minimum or maximum for the field.
    pub fn check_bound(&self, bound: &str) -> Result<()> {
        let bound = bound.trim();
        if bound.is_empty() {
            return Ok(());
        }
        if !self.kind().is_quantity() {
            return Err(Error::NoRange);
        }
        Condition::new(self.id, Operator::AtLeast, bound).check(self)
    }

    /// Fails if the minimum is greater than the maximum.
    pub fn check_range(&self) -> Result<()> {
        if !self.kind().is_quantity() {
            return Ok(());
        }
        let (min_format, min) = self.format.operand(&self.settings.rules.min);
        let (max_format, max) = self.format.operand(&self.settings.rules.max);
        if min_format.read(&min).compare(max_format.read(&max)) == Some(Ordering::Greater) {
            return Err(Error::CrossedRange);
        }
        Ok(())
    }

    /// Fails if the default value does not fit the field or breaks a rule, which would flag every
    /// new record.
    pub fn check_default(&self, table: &Table) -> Result<()> {
        self.check_default_in(Notation::default(), table)
    }

    /// Like [`check_default`](Self::check_default), with the error in `notation`.
    pub fn check_default_in(&self, notation: Notation, table: &Table) -> Result<()> {
        let default = self.default_text();
        // A link's default is not checked, since a record that matches it may be added later.
        if default.is_empty() || self.link().is_some() {
            return Ok(());
        }

        let only_this_field = Table::new(table.id, &table.name, vec![self.clone()]);
        let check = Check::new(&only_this_field, 0).in_notation(notation);
        match check.problem_without_comparison(&self.accept(&default)) {
            Some(problem) => Err(check.refuse(problem, &default)),
            None => Ok(()),
        }
    }
}
