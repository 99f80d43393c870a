//! The user's preferred way to write numbers and dates. It does not affect stored or exported text.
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
    /// `2024-12-31`
    #[default]
    Iso,
    /// `31/12/2024`
    DayFirst,
    /// `31.12.2024`
    Dotted,
    /// `12/31/2024`
    MonthFirst,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum NumberStyle {
    /// `1234.50`
    #[default]
    Plain,
    /// `1,234.50`
    Point,
    /// `1.234,50`
    Comma,
    /// `1 234,50`
    SpacedComma,
}

impl Notation {
    /// Formats a value for display. Whole numbers get no thousands separators, since many are years
    /// or ids.
    pub fn show<'a>(self, value: Value<'a>) -> Cow<'a, str> {
        let text = self.show_for_editing(value);
        let mark = self.numbers.mark().sign();
        if let Value::Number(_) = value
            && let Some(separator) = self.numbers.separator()
            && let Some((whole, fraction)) = text.split_once(mark)
        {
            return format!("{}{mark}{fraction}", grouped(whole, separator)).into();
        }
        text
    }

    /// Like [`show`](Self::show), but without separators between thousands.
    pub fn show_for_editing<'a>(self, value: Value<'a>) -> Cow<'a, str> {
        if value.is_number() {
            return self.numbers.mark().spell(value).into();
        }
        let standard = value.shown();
        let Some(date) = value.date() else { return standard };
        let in_own_style = date.strftime(self.dates.pattern()).to_string();
        standard.replacen(&date.to_string(), &in_own_style, 1).into()
    }

    /// A moment in the system's time zone, to the minute.
    pub fn show_time(self, time: Timestamp) -> String {
        let local = TimeZone::system().to_datetime(time);
        format!("{} {}", local.strftime(self.dates.pattern()), local.strftime("%R"))
    }

    /// Such as "1 record" or "12,000 records".
    pub fn counted(self, count: usize, noun: &str) -> String {
        let plural = if count == 1 { "" } else { "s" };
        format!("{} {noun}{plural}", self.count(count))
    }

    /// Such as "12,000".
    pub fn count(self, count: usize) -> String {
        grouped(&count.to_string(), self.count_separator())
    }

    /// The thousands separator for counts. Unlike values, counts are grouped in every number style.
    pub fn count_separator(self) -> char {
        self.numbers.separator().unwrap_or(',')
    }

    /// Turns entered text into the standard spelling. Text that is not a value of `format` in this
    /// notation is returned unchanged.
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

    /// Checks that dates which are entered together, as by pasting, agree on the order of day and
    /// month.
    ///
    /// Returns `None` if they agree. Otherwise returns two of the texts: a date that is ambiguous,
    /// and a date that is valid only in the opposite of the usual order. The usual order is the
    /// notation's, or else the field's.
    pub fn doubtful_date<'a>(
        self,
        format: Format,
        texts: impl Iterator<Item = &'a str>,
    ) -> Option<(&'a str, &'a str)> {
        if !format.kind.is_date() {
            return None;
        }
        let usual_order = self.dates.order().or(format.date_order)?;
        let other_order = match usual_order {
            DateOrder::DayFirst => DateOrder::MonthFirst,
            _ => DateOrder::DayFirst,
        };

        let mut ambiguous = None;
        let mut in_other_order = None;
        for text in texts {
            let usual = Format { date_order: Some(usual_order), ..format }.read(text);
            let other = Format { date_order: Some(other_order), ..format }.read(text);
            if other.is_present() && usual.is_misfit() {
                in_other_order.get_or_insert(text);
            } else if other.is_present() && other != usual {
                ambiguous.get_or_insert(text);
            }
        }
        Some((ambiguous?, in_other_order?))
    }

    /// The reverse of [`read`](Self::read), for a filter's operand, a bound or a default.
    pub fn respell(self, format: Format, standard: &str) -> String {
        let (format, accepted) = format.operand(standard);
        let value = format.read(&accepted);
        // A word such as `today` stays a word, so that it always refers to the current date.
        let is_relative = date::relative(standard).is_some();
        if format.kind.is_quantity() && value.is_present() && !is_relative {
            self.show_for_editing(value).into_owned()
        } else {
            standard.to_owned()
        }
    }

    /// If `search` is a number or a date in this notation, returns its standard spelling. Returns
    /// `None` if that is the same as `search`.
    pub fn standard_search(self, search: &str) -> Option<String> {
        let value = match self.read_number(Format::of(FieldType::Decimal), search) {
            Some(number) => number,
            None => self.read_date(Format::of(FieldType::DateTime), search)?,
        };
        let standard = value.shown().into_owned();
        (standard != search).then_some(standard)
    }

    /// Like [`FieldType::example`], in this notation.
    pub fn example(self, kind: FieldType) -> String {
        let number = self.respell(Format::of(FieldType::Decimal), "12.50");
        let day = self.respell(Format::of(FieldType::Date), "2024-12-31");
        kind.example().replace("12.50", &number).replace("2024-12-31", &day)
    }

    /// The placeholder for an empty date input, such as "DD.MM.YYYY".
    pub fn date_hint(self) -> String {
        self.dates.pattern().replace("%Y", "YYYY").replace("%m", "MM").replace("%d", "DD")
    }

    fn read_number(self, format: Format, entered: &str) -> Option<Value<'_>> {
        // The plain style has no commas, so the field's format decides what a comma means.
        if self.numbers == NumberStyle::Plain {
            return None;
        }
        let value = Format { decimal_mark: self.numbers.mark(), ..format }.read_leniently(entered);
        value.is_present().then_some(value)
    }

    /// A date without a time is read as a `Date` even in a date-time field, since a filter treats
    /// it as the whole day.
    fn read_date(self, format: Format, entered: &str) -> Option<Value<'_>> {
        let date_order = Some(self.dates.order()?);
        let as_date = Format { kind: FieldType::Date, date_order, ..format }.read(entered);
        if as_date.is_present() {
            return Some(as_date);
        }
        let value = Format { date_order, ..format }.read(entered);
        value.is_present().then_some(value)
    }
}

impl DateStyle {
    /// The pattern for `strftime`.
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

    /// The thousands separator, if the style has one.
    fn separator(self) -> Option<char> {
        match self {
            Self::Plain => None,
            Self::Point => Some(','),
            Self::Comma => Some('.'),
            Self::SpacedComma => Some('\u{202f}'),
        }
    }
}

/// Returns a spelling of an entered number that keeps its currency or percent sign.
///
/// Tries the text as entered, and then with its decimal comma changed to a point. Returns the first
/// spelling that a field of `format` reads as `value`. Returns `None` if neither is read as
/// `value`, or if the number has no such sign.
fn with_its_unit<'a>(format: Format, entered: &'a str, value: Value) -> Option<Cow<'a, str>> {
    let is_part_of_number = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,-".contains(c);
    if entered.chars().all(is_part_of_number) {
        return None;
    }
    let with_point = entered.replace('.', "").replace(',', ".");
    let means_value = |text: &Cow<str>| format.read_leniently(&format.accept(text)) == value;
    [entered.into(), with_point.into()].into_iter().find(means_value)
}

/// Inserts `separator` between groups of three digits. `number` is an integer, and may be negative.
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
