//! A field's type and rules, applied to cells.

use std::fmt::Display;

use regex::Regex;

use crate::error::{Error, Result};
use crate::id::FieldId;
use crate::schema::{Field, Operator, Record, Table};
use crate::value::{Format, Notation};

/// Why a cell is flagged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    /// The only one that breaks no rule, so such a value is never refused.
    Misfit,
    /// A misfit in a field whose range or comparison it therefore cannot keep to.
    Incomparable,
    Missing,
    Repeated,
    Length,
    Range,
    Pattern,
    Comparison,
}

/// The rules of one field, ready to use. Those that its type gives no meaning are left out.
#[derive(Debug, Clone)]
pub struct Check {
    field: Field,
    index: usize,
    pattern: Option<Regex>,
    bounds: Vec<(Operator, Format, String)>,
    compared: Option<Compared>,
    notation: Notation,
}

#[derive(Debug, Clone)]
struct Compared {
    operator: Operator,
    field: Field,
    index: usize,
}

impl Check {
    /// One for each field of `table`.
    pub fn all(table: &Table) -> Vec<Self> {
        (0..table.fields.len()).map(|index| Self::new(table, index)).collect()
    }

    pub fn new(table: &Table, index: usize) -> Self {
        let field = table.fields[index].clone();
        let rules = &field.settings.rules;
        let bounds = [(Operator::AtLeast, &rules.min), (Operator::AtMost, &rules.max)]
            .into_iter()
            .filter(|(_, bound)| field.kind().is_quantity() && field.format.is_comparable(bound))
            .map(|(operator, bound)| {
                let (format, bound) = field.format.operand(bound);
                (operator, format, bound.into_owned())
            });
        let compared = rules.comparison.and_then(|comparison| {
            let index = table.position(comparison.field).ok()?;
            let other = table.fields[index].clone();
            let compared = Compared { operator: comparison.operator, field: other, index };
            field.kind().compares_with(compared.field.kind()).then_some(compared)
        });
        let has_pattern = field.kind().is_written() && !rules.pattern.is_empty();
        let pattern = has_pattern.then(|| Self::pattern(&rules.pattern).ok()).flatten();
        Self {
            index,
            pattern,
            bounds: bounds.collect(),
            compared,
            field,
            notation: Notation::default(),
        }
    }

    /// Has it write numbers and dates in `notation` when it describes a problem.
    pub fn in_notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// Compiles the regular expression of a rule.
    pub fn pattern(pattern: &str) -> Result<Regex> {
        // Checked on its own first, so that a stray `)` cannot pair up with the wrapper.
        Regex::new(pattern).and_then(|_| Regex::new(&format!(r"\A(?:{pattern})\z"))).map_err(
            |error| {
                let report = error.to_string();
                let cause = report.rsplit("error: ").next().unwrap_or_default();
                Error::BadPattern(cause.trim_end_matches('.').to_owned())
            },
        )
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The other field that the verdict depends on.
    pub fn compared_with(&self) -> Option<FieldId> {
        self.compared.as_ref().map(|compared| compared.field.id)
    }

    /// The problem with the field's cell in `record`. Only a query can tell whether it is repeated.
    pub fn problem(&self, record: &Record) -> Option<Problem> {
        let other = self.compared.as_ref().map_or("", |compared| record.cell(compared.index));
        self.problem_with(record.cell(self.index), other)
    }

    /// The same for a cell on its own, and that of the field it is compared with.
    pub fn problem_with(&self, cell: &str, other: &str) -> Option<Problem> {
        let alone = self.problem_alone(cell);
        let is_open = matches!(alone, None | Some(Problem::Misfit));
        if is_open && !self.compares_well(cell, other) { Some(Problem::Comparison) } else { alone }
    }

    /// A broken rule goes before a misfit.
    pub(crate) fn problem_alone(&self, cell: &str) -> Option<Problem> {
        let (rules, value) = (&self.field.settings.rules, self.field.format.read(cell));
        if cell.trim().is_empty() {
            return rules.required.then_some(Problem::Missing);
        }
        let lengths = rules.min_length.unwrap_or(0)..=rules.max_length.unwrap_or(u32::MAX);
        let has_length = self.field.kind().is_written() && lengths != (0..=u32::MAX);
        let is_within = |(operator, format, bound): &(Operator, Format, String)| {
            operator.holds(value, format.read(bound))
        };
        if has_length && !lengths.contains(&(value.shown().chars().count() as u32)) {
            Some(Problem::Length)
        } else if value.is_misfit() && (!self.bounds.is_empty() || self.compared.is_some()) {
            Some(Problem::Incomparable)
        } else if !self.bounds.iter().all(is_within) {
            Some(Problem::Range)
        } else if self.pattern.as_ref().is_some_and(|pattern| !pattern.is_match(&value.shown())) {
            Some(Problem::Pattern)
        } else {
            (!self.field.fits(value)).then_some(Problem::Misfit)
        }
    }

    /// True also if either side is blank or a misfit, which other rules are there for.
    pub(crate) fn compares_well(&self, cell: &str, other: &str) -> bool {
        self.compared.as_ref().is_none_or(|compared| {
            let (value, other) = (self.field.format.read(cell), compared.field.format.read(other));
            !value.is_present() || !other.is_present() || compared.operator.holds(value, other)
        })
    }

    /// A sentence that says what the value has to be.
    pub fn describe(&self, problem: Problem) -> String {
        let (kind, rules) = (self.field.kind(), &self.field.settings.rules);
        let must = |what: &dyn Display| format!("Must be {what}.");
        if problem == Problem::Misfit
            && let Some(message) = kind.misfit_message()
        {
            return message.to_owned();
        }
        match (problem, &self.compared) {
            (Problem::Misfit | Problem::Incomparable, _) => must(&self.notation.example(kind)),
            (Problem::Missing, _) => "Must be filled in.".to_owned(),
            (Problem::Repeated, _) => "Must be unique, and another record has it.".to_owned(),
            (Problem::Length, _) => match (rules.min_length, rules.max_length) {
                (Some(min), Some(max)) if min == max => format!("Must have {min} characters."),
                (Some(min), Some(max)) => format!("Must have {min} to {max} characters."),
                (Some(min), None) => format!("Must have at least {min} characters."),
                (None, max) => format!("Must have at most {} characters.", max.unwrap_or(0)),
            },
            (Problem::Range, _) => {
                let bounds = self.bounds.iter().map(|(operator, format, bound)| {
                    format!("{} {}", operator.phrase(kind), self.notation.show(format.read(bound)))
                });
                must(&bounds.collect::<Vec<_>>().join(" and "))
            }
            (Problem::Pattern, _) => format!("Must match the pattern {}", rules.pattern),
            (Problem::Comparison, Some(Compared { operator, field, .. })) => {
                must(&format_args!("{} “{}”", operator.phrase(kind), field.name))
            }
            (Problem::Comparison, None) => must(&"in order with another field"),
        }
    }

    /// The error for a value that is refused.
    pub(crate) fn refuse(&self, problem: Problem, cell: &str) -> Error {
        match problem {
            Problem::Missing => Error::Required(self.field.name.clone()),
            _ => self.refusal(&self.field, cell, self.describe(problem)),
        }
    }

    /// The error for a value of the compared field that would put this one in the wrong.
    pub(crate) fn refuse_other(&self, record: &Record) -> Error {
        let (field, index) = self
            .compared
            .as_ref()
            .map_or((&self.field, self.index), |other| (&other.field, other.index));
        let rule = self.describe(Problem::Comparison).replacen(
            "Must",
            &format!("“{}” must", self.field.name),
            1,
        );
        self.refusal(field, record.cell(index), rule)
    }

    fn refusal(&self, field: &Field, cell: &str, rule: String) -> Error {
        let value =
            self.notation.show(field.format.read_leniently(cell)).chars().take(80).collect();
        Error::BrokenRule { field: field.name.clone(), value, rule }
    }
}
