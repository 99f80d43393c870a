//! How a user likes numbers and dates written. What is stored and exported does not depend on it.
//!
//! All text that a user enters, whether typed, pasted or given to a filter or a rule, goes through
//! [`Notation::read`], and so means the same everywhere.

use std::borrow::Cow;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};
use specta::Type;

use super::{DateOrder, DecimalMark, FieldType, Format, Value, date};

/// The default is the standard spelling: ISO 8601, and a decimal point.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Notation {
    pub dates: DateStyle,
    pub numbers: NumberStyle,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum DateStyle {
    #[default]
    Iso,
    DayFirst,
    Dotted,
    MonthFirst,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum NumberStyle {
    #[default]
    Plain,
    Point,
    Comma,
    SpacedComma,
}

impl Notation {
    /// Whole numbers are not grouped, since many are years or ids.
    pub fn show<'a>(self, value: Value<'a>) -> Cow<'a, str> {
        let text = self.show_for_editing(value);
        let (Value::Number(_), Some(separator)) = (value, self.numbers.separator()) else {
            return text;
        };
        let mark = self.numbers.mark().sign();
        match text.split_once(mark) {
            Some((whole, fraction)) => {
                format!("{}{mark}{fraction}", grouped(whole, separator)).into()
            }
            None => text,
        }
    }

    /// Like [`show`](Self::show), but without separators between thousands.
    pub fn show_for_editing<'a>(self, value: Value<'a>) -> Cow<'a, str> {
        if value.is_number() {
            return self.numbers.mark().spell(value).into();
        }
        let standard = value.shown();
        let Some(date) = value.date() else { return standard };
        let own = date.strftime(self.dates.pattern()).to_string();
        standard.replacen(&date.to_string(), &own, 1).into()
    }

    /// A moment in the system's time zone, to the minute.
    pub fn show_time(self, time: Timestamp) -> String {
        let local = TimeZone::system().to_datetime(time);
        format!("{} {}", local.strftime(self.dates.pattern()), local.strftime("%R"))
    }

    /// Such as "1 record" or "12,000 records".
    pub fn counted(self, count: usize, noun: &str) -> String {
        format!("{} {noun}{}", self.count(count), if count == 1 { "" } else { "s" })
    }

    pub fn count(self, count: usize) -> String {
        grouped(&count.to_string(), self.count_separator())
    }

    /// What separates the thousands of a count, which unlike a value is always grouped.
    pub fn count_separator(self) -> char {
        self.numbers.separator().unwrap_or(',')
    }

    /// Entered text in the standard spelling, if it is a value of `format` in this notation.
    pub fn read(self, format: Format, entered: &str) -> Cow<'_, str> {
        let value = if format.kind.is_number() {
            self.read_number(format, entered)
        } else if format.kind.is_date() {
            self.read_date(format, entered)
        } else {
            None
        };
        match value {
            Some(value @ Value::Number(_)) => {
                with_its_unit(format, entered, value).unwrap_or(value.shown())
            }
            Some(value) => value.shown(),
            None => entered.into(),
        }
    }

    /// Of texts that are entered together, a date that could be in either order, and one which shows
    /// that they are not all in the order that the first is read in.
    pub fn doubtful_date<'a>(
        self,
        format: Format,
        texts: impl Iterator<Item = &'a str>,
    ) -> Option<(&'a str, &'a str)> {
        let usual = self.dates.order().or(format.date_order).filter(|_| format.kind.is_date())?;
        let other =
            if usual == DateOrder::DayFirst { DateOrder::MonthFirst } else { DateOrder::DayFirst };
        let mut doubtful = None;
        let mut in_other_order = None;
        for text in texts {
            let [usual, other] =
                [usual, other].map(|order| Format { date_order: Some(order), ..format }.read(text));
            if other.is_present() && usual.is_misfit() {
                in_other_order.get_or_insert(text);
            } else if other.is_present() && other != usual {
                doubtful.get_or_insert(text);
            }
        }
        doubtful.zip(in_other_order)
    }

    /// The reverse of [`read`](Self::read), for a filter's operand, a bound or a default.
    pub fn respell(self, format: Format, standard: &str) -> String {
        let (format, accepted) = format.operand(standard);
        let value = format.read(&accepted);
        // A word such as `today` has to keep up with the calendar.
        if format.kind.is_quantity() && value.is_present() && date::relative(standard).is_none() {
            self.show_for_editing(value).into_owned()
        } else {
            standard.to_owned()
        }
    }

    /// A search in the standard spelling, if it is a number or a date that differs there.
    pub fn standard_search(self, search: &str) -> Option<String> {
        let as_number = self.read_number(Format::of(FieldType::Decimal), search);
        let value =
            as_number.or_else(|| self.read_date(Format::of(FieldType::DateTime), search))?;
        Some(value.shown().into_owned()).filter(|standard| standard != search)
    }

    /// Like [`FieldType::example`], in this notation.
    pub fn example(self, kind: FieldType) -> String {
        let number = self.respell(Format::of(FieldType::Decimal), "12.50");
        let day = self.respell(Format::of(FieldType::Date), "2024-12-31");
        kind.example().replace("12.50", &number).replace("2024-12-31", &day)
    }

    /// What an empty box for a date says.
    pub fn date_hint(self) -> String {
        self.dates.pattern().replace("%Y", "YYYY").replace("%m", "MM").replace("%d", "DD")
    }

    fn read_number(self, format: Format, entered: &str) -> Option<Value<'_>> {
        // The plain style has no commas, so it leaves their meaning to the field.
        if self.numbers == NumberStyle::Plain {
            return None;
        }
        let value = Format { decimal_mark: self.numbers.mark(), ..format }.read_leniently(entered);
        value.is_present().then_some(value)
    }

    /// A date without a time stays one, since a filter takes it for the whole day.
    fn read_date(self, format: Format, entered: &str) -> Option<Value<'_>> {
        let date_order = Some(self.dates.order()?);
        let values = [FieldType::Date, format.kind]
            .map(|kind| Format { kind, date_order, ..format }.read(entered));
        values.into_iter().find(|value| value.is_present())
    }
}

impl DateStyle {
    pub(crate) fn pattern(self) -> &'static str {
        match self {
            Self::Iso => "%Y-%m-%d",
            Self::DayFirst => "%d/%m/%Y",
            Self::Dotted => "%d.%m.%Y",
            Self::MonthFirst => "%m/%d/%Y",
        }
    }

    fn order(self) -> Option<DateOrder> {
        match self {
            Self::Iso => None,
            Self::DayFirst | Self::Dotted => Some(DateOrder::DayFirst),
            Self::MonthFirst => Some(DateOrder::MonthFirst),
        }
    }
}

impl NumberStyle {
    fn mark(self) -> DecimalMark {
        match self {
            Self::Plain | Self::Point => DecimalMark::Point,
            Self::Comma | Self::SpacedComma => DecimalMark::Comma,
        }
    }

    /// What separates thousands.
    fn separator(self) -> Option<char> {
        match self {
            Self::Plain => None,
            Self::Point => Some(','),
            Self::Comma => Some('.'),
            Self::SpacedComma => Some('\u{202f}'),
        }
    }
}

/// For a number that was entered with a currency sign or the like: text that still has that, and
/// that a field of `format` reads as `value`.
fn with_its_unit<'a>(format: Format, entered: &'a str, value: Value) -> Option<Cow<'a, str>> {
    let is_part_of_number = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,-".contains(c);
    if entered.chars().all(is_part_of_number) {
        return None;
    }
    let with_point = entered.replace('.', "").replace(',', ".");
    let means_value = |text: &Cow<str>| format.read_leniently(&format.accept(text)) == value;
    [entered.into(), with_point.into()].into_iter().find(means_value)
}

/// A whole number, perhaps with a minus sign, in groups of three digits.
fn grouped(number: &str, separator: char) -> String {
    let first_digit = usize::from(number.starts_with('-'));
    let mut grouped = number.to_owned();
    let mut end = number.len();
    while end > first_digit + 3 {
        end -= 3;
        grouped.insert(end, separator);
    }
    grouped
}
