//! Cells are stored as the text that was typed or imported. A field's [`Format`] says how to read
//! that text, so no type, and no change of type, can lose any of it.

pub(crate) mod date;
mod moment;
pub(crate) mod number;

use std::borrow::Cow;
use std::fmt;

pub use date::DateOrder;
use jiff::civil::Date;
pub use moment::Moment;
pub use number::DecimalMark;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use specta::Type;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum FieldType {
    #[default]
    Text,
    Integer,
    Decimal,
    Boolean,
    Date,
    DateTime,
}

/// A field's type, and the conventions by which its numbers and dates are written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Format {
    #[serde(rename = "type")]
    pub kind: FieldType,
    pub decimal_mark: DecimalMark,
    /// Without one, a date such as `03/04/2024` does not fit.
    pub date_order: Option<DateOrder>,
}

/// What a cell means. `Display` gives its standard spelling: ISO 8601, and a decimal point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Value<'a> {
    Blank,
    Text(&'a str),
    Number(Decimal),
    Boolean(bool),
    Date(Date),
    DateTime(Moment),
    /// Text that does not fit the field's type.
    Misfit(&'a str),
}

impl FieldType {
    pub const ALL: [Self; 6] =
        [Self::Text, Self::Integer, Self::Decimal, Self::Boolean, Self::Date, Self::DateTime];

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Integer => "integer",
            Self::Decimal => "decimal",
            Self::Boolean => "boolean",
            Self::Date => "date",
            Self::DateTime => "date-time",
        }
    }

    /// Completes "… is not".
    pub fn example(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Integer => "a whole number",
            Self::Decimal => "a number such as 12.50",
            Self::Boolean => "true or false",
            Self::Date => "a date such as 2024-12-31",
            Self::DateTime => "a date and time such as 2024-12-31 14:30",
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal)
    }
}

impl Format {
    pub fn of(kind: FieldType) -> Self {
        Self { kind, ..Self::default() }
    }

    /// The meaning of a stored cell.
    pub fn read(self, cell: &str) -> Value<'_> {
        let text = if self.kind == FieldType::Text { cell } else { cell.trim() };
        if text.is_empty() {
            return Value::Blank;
        }
        let number = || number::parse(text, self.decimal_mark);
        let value = match self.kind {
            FieldType::Text => Some(Value::Text(cell)),
            FieldType::Integer => number().filter(|number| number.scale() == 0).map(Value::Number),
            FieldType::Decimal => number().map(Value::Number),
            FieldType::Boolean => parse_boolean(text).map(Value::Boolean),
            FieldType::Date => date::parse(text)
                .filter(|written| !written.has_time())
                .and_then(|written| written.date(self.date_order))
                .map(Value::Date),
            FieldType::DateTime => date::parse(text)
                .and_then(|written| written.moment(self.date_order))
                .map(Value::DateTime),
        };
        value.unwrap_or(Value::Misfit(cell))
    }

    /// Whether text that a person types would escape being flagged.
    pub fn fits(self, typed: &str) -> bool {
        !self.read(&self.accept(typed)).is_misfit()
    }

    /// What to store for text that a person typed. A point means what it does in the standard
    /// spellings that they see; a comma, which those never have, means what it did in their file.
    pub(crate) fn accept(self, typed: &str) -> Cow<'_, str> {
        if typed.contains(',') && !self.read(typed).is_misfit() {
            return typed.into();
        }
        self.adopt(typed, Self { decimal_mark: DecimalMark::Point, ..self })
    }

    /// What to store for text written in another format: the text itself, unless it would mean
    /// something else here.
    pub(crate) fn adopt(self, text: &str, written_in: Self) -> Cow<'_, str> {
        if written_in == self {
            return text.into();
        }
        match written_in.read(text) {
            Value::Misfit(_) => text.into(),
            value if value == self.read(text) => text.into(),
            Value::Number(number) => self.decimal_mark.spell(number).into(),
            value => value.to_string().into(),
        }
    }
}

impl Value<'_> {
    /// The spelling for people, which differs from the standard one only in being easier on dates.
    pub fn shown(&self) -> Cow<'_, str> {
        match self {
            Self::Blank => "".into(),
            Self::Text(text) | Self::Misfit(text) => (*text).into(),
            Self::DateTime(moment) => moment.shown().into(),
            _ => self.to_string().into(),
        }
    }

    pub fn is_misfit(&self) -> bool {
        matches!(self, Self::Misfit(_))
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Blank => Ok(()),
            Self::Text(text) | Self::Misfit(text) => f.write_str(text),
            Self::Number(number) => number.fmt(f),
            Self::Boolean(flag) => flag.fmt(f),
            Self::Date(date) => date.fmt(f),
            Self::DateTime(moment) => moment.fmt(f),
        }
    }
}

pub(crate) fn parse_boolean(text: &str) -> Option<bool> {
    let words = [("true", true), ("false", false), ("yes", true), ("no", false)];
    words.into_iter().find(|(word, _)| text.eq_ignore_ascii_case(word)).map(|(_, flag)| flag)
}

#[cfg(test)]
mod tests;
