//! Applies a field's type and rules to cells, and describes the problems that it finds.

use regex::Regex;

use super::{Field, Operator, Record, Table};
use crate::error::{Error, Result};
use crate::id::FieldId;
use crate::value::{Format, Notation, Value};

/// An error quotes at most this many characters of a refused value.
const MAX_QUOTED_CHARACTERS: usize = 80;

/// Why a cell is flagged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    /// The value does not fit the field's type. That alone breaks no rule, so the value is never
    /// refused.
    Misfit,
    /// The value is a misfit, and so cannot satisfy the field's range or comparison.
    Incomparable,
    /// A required field is blank.
    Missing,
    /// Another record has the same value in a unique field.
    Repeated,
    Length,
    Range,
    Pattern,
    Comparison,
}

/// The rules of one field, ready to use. Rules that do not apply to the field's type are left out.
#[derive(Debug, Clone)]
pub struct Check {
    field: Field,
    /// The field's position in its table.
    index: usize,
    pattern: Option<Regex>,
    bounds: Vec<Bound>,
    compared: Option<ComparedField>,
    notation: Notation,
}

/// One end of a field's range.
#[derive(Debug, Clone)]
struct Bound {
    operator: Operator,
    /// The format for reading `text`. It may differ from the field's own format.
    format: Format,
    text: String,
}

/// The other field in a comparison rule.
#[derive(Debug, Clone)]
struct ComparedField {
    operator: Operator,
    field: Field,
    /// The field's position in its table.
    index: usize,
}

impl Check {
    /// A check for each field of `table`.
    pub fn all(table: &Table) -> Vec<Self> {
        (0..table.fields.len()).map(|index| Self::new(table, index)).collect()
    }

    /// The check for the field at `index` in `table`.
    pub fn new(table: &Table, index: usize) -> Self {
        let field = &table.fields[index];
        let rules = &field.settings.rules;
        let min = Bound::new(field, Operator::AtLeast, &rules.min);
        let max = Bound::new(field, Operator::AtMost, &rules.max);
        let has_pattern = field.kind().is_written() && !rules.pattern.is_empty();
        Self {
            field: field.clone(),
            index,
            pattern: if has_pattern { Self::pattern(&rules.pattern).ok() } else { None },
            bounds: [min, max].into_iter().flatten().collect(),
            compared: ComparedField::of(field, table),
            notation: Notation::default(),
        }
    }

    /// Makes the check write numbers and dates in `notation` when it describes a problem.
    pub fn in_notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// Compiles the regular expression of a rule, so that it has to match a whole value.
    pub fn pattern(pattern: &str) -> Result<Regex> {
        // The pattern is compiled on its own first, so that a stray `)` cannot pair up with the
        // wrapper.
        Regex::new(pattern).map_err(bad_pattern)?;
        Regex::new(&format!(r"\A(?:{pattern})\z")).map_err(bad_pattern)
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The other field of the comparison rule, if there is such a rule.
    pub fn compared_with(&self) -> Option<FieldId> {
        self.compared.as_ref().map(|compared| compared.field.id)
    }

    /// The problem with the field's cell in `record`. Does not check the unique rule, which needs a
    /// query over the whole table.
    pub fn problem(&self, record: &Record) -> Option<Problem> {
        let other = self.compared.as_ref().map_or("", |compared| record.cell(compared.index));
        self.problem_with(record.cell(self.index), other)
    }

    /// Like [`problem`](Self::problem), for a `cell` and the `other` cell that it is compared with.
    pub fn problem_with(&self, cell: &str, other: &str) -> Option<Problem> {
        match self.problem_without_comparison(cell) {
            // A broken comparison outranks a misfit, but no other problem.
            None | Some(Problem::Misfit) if !self.satisfies_comparison(cell, other) => {
                Some(Problem::Comparison)
            }
            problem => problem,
        }
    }

    /// Checks a cell on its own, without the comparison and unique rules. A broken rule takes
    /// priority over a misfit.
    pub(crate) fn problem_without_comparison(&self, cell: &str) -> Option<Problem> {
        if cell.trim().is_empty() {
            return self.field.settings.rules.required.then_some(Problem::Missing);
        }

        let value = self.field.format.read(cell);
        let needs_order = !self.bounds.is_empty() || self.compared.is_some();
        if !self.has_allowed_length(value) {
            Some(Problem::Length)
        } else if value.is_misfit() && needs_order {
            Some(Problem::Incomparable)
        } else if !self.bounds.iter().all(|bound| bound.allows(value)) {
            Some(Problem::Range)
        } else if self.pattern.as_ref().is_some_and(|pattern| !pattern.is_match(&value.shown())) {
            Some(Problem::Pattern)
        } else if !self.field.fits(value) {
            Some(Problem::Misfit)
        } else {
            None
        }
    }

    /// Whether the cells satisfy the comparison rule. True if there is no such rule, or if either
    /// value is blank or a misfit, since other rules cover those cases.
    pub(crate) fn satisfies_comparison(&self, cell: &str, other: &str) -> bool {
        let Some(compared) = &self.compared else {
            return true;
        };
        let value = self.field.format.read(cell);
        let other = compared.field.format.read(other);
        !value.is_present() || !other.is_present() || compared.operator.holds(value, other)
    }

    fn has_allowed_length(&self, value: Value) -> bool {
        let rules = &self.field.settings.rules;
        let has_rule = rules.min_length.is_some() || rules.max_length.is_some();
        if !has_rule || !self.field.kind().is_written() {
            return true;
        }
        let length = value.shown().chars().count() as u32;
        (rules.min_length.unwrap_or(0)..=rules.max_length.unwrap_or(u32::MAX)).contains(&length)
    }

    /// A sentence that says what the value has to be.
    pub fn describe(&self, problem: Problem) -> String {
        let kind = self.field.kind();
        if problem == Problem::Misfit
            && let Some(message) = kind.misfit_message()
        {
            return message.to_owned();
        }
        match problem {
            Problem::Misfit | Problem::Incomparable => {
                format!("Must be {}.", self.notation.example(kind))
            }
            Problem::Missing => "Must be filled in.".to_owned(),
            Problem::Repeated => "Must be unique, and another record has it.".to_owned(),
            Problem::Length => format!("Must have {} characters.", self.length_in_words()),
            Problem::Range => format!("Must be {}.", self.range_in_words()),
            Problem::Pattern => {
                format!("Must match the pattern {}", self.field.settings.rules.pattern)
            }
            Problem::Comparison => format!("Must be {}.", self.comparison_in_words()),
        }
    }

    /// Such as "2 to 5".
    fn length_in_words(&self) -> String {
        let rules = &self.field.settings.rules;
        match (rules.min_length, rules.max_length) {
            (Some(min), Some(max)) if min == max => min.to_string(),
            (Some(min), Some(max)) => format!("{min} to {max}"),
            (Some(min), None) => format!("at least {min}"),
            (None, max) => format!("at most {}", max.unwrap_or(0)),
        }
    }

    /// Such as "at least 1 and at most 9".
    fn range_in_words(&self) -> String {
        let mut phrases = Vec::new();
        for bound in &self.bounds {
            let operator = bound.operator.phrase(self.field.kind());
            phrases.push(format!("{operator} {}", self.notation.show(bound.value())));
        }
        phrases.join(" and ")
    }

    /// Such as "on or after “Ordered”".
    fn comparison_in_words(&self) -> String {
        match &self.compared {
            Some(ComparedField { operator, field, .. }) => {
                format!("{} “{}”", operator.phrase(self.field.kind()), field.name)
            }
            None => "in order with another field".to_owned(),
        }
    }

    /// The error for a value that is refused.
    pub(crate) fn refuse(&self, problem: Problem, cell: &str) -> Error {
        match problem {
            Problem::Missing => Error::Required(self.field.name.clone()),
            _ => self.broken_rule(&self.field, cell, self.describe(problem)),
        }
    }

    /// The error for an edit of the compared field that would break this field's comparison rule.
    pub(crate) fn compared_field_error(&self, record: &Record) -> Error {
        let rule = format!("“{}” must be {}.", self.field.name, self.comparison_in_words());
        match &self.compared {
            Some(other) => self.broken_rule(&other.field, record.cell(other.index), rule),
            None => self.broken_rule(&self.field, record.cell(self.index), rule),
        }
    }

    fn broken_rule(&self, field: &Field, cell: &str, rule: String) -> Error {
        let shown = self.notation.show(field.format.read_leniently(cell));
        let value = shown.chars().take(MAX_QUOTED_CHARACTERS).collect();
        Error::BrokenRule { field: field.name.clone(), value, rule }
    }
}

impl Bound {
    /// `None` if the field can have no range, or if `text` is empty or not a value of its type.
    fn new(field: &Field, operator: Operator, text: &str) -> Option<Self> {
        if !field.kind().is_quantity() || !field.format.is_comparable(text) {
            return None;
        }
        let (format, text) = field.format.operand(text);
        Some(Self { operator, format, text: text.into_owned() })
    }

    fn value(&self) -> Value<'_> {
        self.format.read(&self.text)
    }

    fn allows(&self, value: Value) -> bool {
        self.operator.holds(value, self.value())
    }
}

impl ComparedField {
    /// `None` if `field` has no comparison rule, or if the other field is gone or has an unsuitable
    /// type.
    fn of(field: &Field, table: &Table) -> Option<Self> {
        let comparison = field.settings.rules.comparison?;
        let index = table.position(comparison.field).ok()?;
        let other = &table.fields[index];
        if !field.kind().compares_with(other.kind()) {
            return None;
        }
        Some(Self { operator: comparison.operator, field: other.clone(), index })
    }
}

/// The `regex` crate's error message has several lines. Only the cause, in the last line, is kept.
fn bad_pattern(error: regex::Error) -> Error {
    let report = error.to_string();
    let cause = report.rsplit("error: ").next().unwrap_or_default();
    Error::BadPattern(cause.trim_end_matches('.').to_owned())
}
