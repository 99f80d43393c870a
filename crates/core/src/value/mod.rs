//! Cells are stored as the text that was typed or imported. A field's [`Format`] says how to read
//! that text, so no type, and no change of type, can lose any of it.

pub(crate) mod address;
mod amount;
pub(crate) mod boolean;
pub(crate) mod csv_injection;
pub(crate) mod date;
mod kind;
mod moment;
mod names;
mod notation;
pub(crate) mod number;
mod order;
mod reference;
mod scientific;
mod stored_format;
mod time_zone;

use std::borrow::Cow;
use std::fmt;

pub use address::WebAddress;
pub use amount::Currency;
pub(crate) use amount::{Amount, Unit};
pub use date::DateOrder;
use jiff::civil::Date;
pub use kind::FieldType;
pub use moment::Moment;
pub use notation::{DateStyle, Notation, NumberStyle};
pub use number::DecimalMark;
pub use reference::Reference;
use rust_decimal::Decimal;
pub use scientific::Scientific;
use serde::{Deserialize, Serialize};
use stored_format::StoredFormat;

/// A field's type, and the conventions by which its numbers and dates are written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "StoredFormat", into = "StoredFormat")]
pub struct Format {
    pub kind: FieldType,
    pub decimal_mark: DecimalMark,
    /// Without one, a date such as `03/04/2024` does not fit.
    pub date_order: Option<DateOrder>,
    /// With one, a number in another currency does not fit.
    pub currency: Option<Currency>,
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
    Reference(Reference<'a>),
    /// Text that does not fit the field's type.
    Misfit(&'a str),
    /// A number in a decimal field that is too small or too large for [`Number`](Self::Number).
    Scientific(Scientific),
}

impl Format {
    pub fn of(kind: FieldType) -> Self {
        Self { kind, ..Self::default() }
    }

    /// The meaning of a stored cell.
    pub fn read(self, cell: &str) -> Value<'_> {
        let text = if self.kind.is_text() { cell } else { cell.trim() };
        if text.is_empty() {
            return Value::Blank;
        }
        let number = || {
            let amount = Amount::parse(text, self.decimal_mark)?;
            Amount::suits(amount.unit, self.currency).then_some(amount.value)
        };
        let value = match self.kind {
            FieldType::Text
            | FieldType::LongText
            | FieldType::Choice
            | FieldType::MultipleChoice => Some(Value::Text(text)),
            FieldType::Email => address::is_email(text).then_some(Value::Text(text)),
            FieldType::Url => address::is_url(text).then_some(Value::Text(text)),
            FieldType::Image | FieldType::Link => Reference::parse(cell).map(Value::Reference),
            FieldType::Integer => number().filter(|number| number.scale() == 0).map(Value::Number),
            FieldType::Decimal => {
                number().map(Value::Number).or_else(|| Scientific::read(text, self.decimal_mark))
            }
            FieldType::Boolean => boolean::parse(text).map(Value::Boolean),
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

    /// Whether typed text can be put in order with the values of this format.
    pub fn is_comparable(self, typed: &str) -> bool {
        let (format, operand) = self.operand(typed);
        format.read(&operand).is_present() && !self.kind.is_reference()
    }

    /// Typed text to compare values with, and how to read it: integers can be compared with `2.5`,
    /// and date-times with a whole day.
    pub(crate) fn operand(self, typed: &str) -> (Self, Cow<'_, str>) {
        let as_date = Self { kind: FieldType::Date, ..self };
        let is_whole_day =
            || !date::is_now(typed) && as_date.read(&as_date.accept(typed)).is_present();
        let format = match self.kind {
            FieldType::DateTime if is_whole_day() => as_date,
            _ => self.with_fractions(),
        };
        (format, format.accept(typed))
    }

    /// Like [`read`](Self::read), but a fraction among whole numbers is still a number.
    pub fn read_leniently(self, cell: &str) -> Value<'_> {
        self.with_fractions().read(cell)
    }

    fn with_fractions(self) -> Self {
        let kind = if self.kind == FieldType::Integer { FieldType::Decimal } else { self.kind };
        Self { kind, ..self }
    }

    /// What to store for text that a person typed. A point means what it does in the standard
    /// spellings that they see; a comma, which those never have, means what it did in their file.
    pub(crate) fn accept(self, typed: &str) -> Cow<'_, str> {
        if self.kind.is_date() {
            return self.accept_date(typed);
        }
        // Otherwise 1.250, which is no whole number, would be kept as typed and read as 1250.
        let format = self.with_fractions();
        if typed.contains(',') && !format.read(typed).is_misfit() {
            return typed.into();
        }
        format.adopt(typed, Self { decimal_mark: DecimalMark::Point, ..format })
    }

    /// Understands `today` and its like, and a date in either order if that can mean only one day.
    fn accept_date(self, typed: &str) -> Cow<'_, str> {
        if !self.read(typed).is_misfit() {
            return typed.into();
        }
        if let Some(moment) = date::relative(typed) {
            let pattern = if self.kind == FieldType::Date { "%F" } else { "%F %R" };
            return moment.strftime(pattern).to_string().into();
        }
        if date::parse(typed.trim()).is_some_and(|written| written.hides_its_order) {
            return typed.into();
        }
        let [day_first, month_first] = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .map(|order| Self { date_order: Some(order), ..self }.read(typed));
        match (day_first, month_first) {
            (Value::Misfit(_), only) | (only, Value::Misfit(_)) => only.shown(),
            _ if day_first == month_first => day_first.shown(),
            _ => typed.into(),
        }
    }

    /// What to store for text written in another format: the text itself, unless it would mean
    /// something else here.
    pub(crate) fn adopt(self, text: &str, written_in: Self) -> Cow<'_, str> {
        if written_in == self {
            return text.into();
        }
        match written_in.read(text) {
            Value::Misfit(_) | Value::Text(_) | Value::Reference(_) => text.into(),
            value if value == self.read(text) => text.into(),
            Value::Number(number) => self.decimal_mark.spell(number).into(),
            Value::Scientific(number) => self.decimal_mark.spell(number).into(),
            value => value.to_string().into(),
        }
    }
}

impl<'a> Value<'a> {
    /// The spelling for people, which differs from the standard one only in being easier on dates.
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

    /// Whether it is neither blank nor a misfit.
    pub fn is_present(self) -> bool {
        !matches!(self, Self::Blank | Self::Misfit(_))
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Number(_) | Self::Scientific(_))
    }

    /// None also for a number that no decimal can hold.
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

#[cfg(test)]
mod tests;
