//! What a cell means, and its standard spelling.

use std::borrow::Cow;
use std::fmt;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::{Moment, Reference, Scientific};

/// What a cell means. `Display` gives its standard spelling: ISO 8601, and a decimal point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Value<'a> {
    Blank,
    Text(&'a str),
    Number(Decimal),
    Boolean(bool),
    Date(Date),
    DateTime(Moment),
    Reference(Reference<'a>),
    /// Text that does not fit the field's type.
    Misfit(&'a str),
    /// A number in a decimal field that is too small or too large for [`Number`](Self::Number).
    Scientific(Scientific),
}

impl<'a> Value<'a> {
    /// The text to display. It is the standard spelling, except that a date with a time is written
    /// as `2024-03-25 14:30`.
    pub fn shown(self) -> Cow<'a, str> {
        match self {
            Self::Blank => "".into(),
            Self::Text(text) | Self::Misfit(text) => text.into(),
            Self::Reference(reference) => reference.label.into(),
            Self::DateTime(moment) => moment.shown().into(),
            _ => self.to_string().into(),
        }
    }

    pub fn is_misfit(self) -> bool {
        matches!(self, Self::Misfit(_))
    }

    /// Whether the value is neither blank nor a misfit.
    pub fn is_present(self) -> bool {
        !matches!(self, Self::Blank | Self::Misfit(_))
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Number(_) | Self::Scientific(_))
    }

    /// Returns the decimal of a `Number`, and `None` for any other value, including `Scientific`.
    pub fn number(self) -> Option<Decimal> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn date(self) -> Option<Date> {
        match self {
            Self::Date(date) => Some(date),
            Self::DateTime(moment) => Some(moment.local.date()),
            _ => None,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Blank => Ok(()),
            Self::Text(text) | Self::Misfit(text) => f.write_str(text),
            Self::Reference(reference) => f.write_str(reference.label),
            Self::Number(number) => number.fmt(f),
            Self::Scientific(number) => number.fmt(f),
            Self::Boolean(flag) => flag.fmt(f),
            Self::Date(date) => date.fmt(f),
            Self::DateTime(moment) => moment.fmt(f),
        }
    }
}
