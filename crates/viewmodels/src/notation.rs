//! How this user likes numbers and dates written. What is stored, copied and exported does not depend on it.

use std::borrow::Cow;

use kartei_core::{DateOrder, DecimalMark, Field, Format, Value};
use serde::{Deserialize, Serialize};
use specta::Type;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Notation {
    pub(crate) dates: DateStyle,
    pub(crate) numbers: NumberStyle,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DateStyle {
    #[default]
    Iso,
    DayFirst,
    Dotted,
    MonthFirst,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum NumberStyle {
    #[default]
    Plain,
    Point,
    Comma,
    SpacedComma,
}

impl Notation {
    /// Whole numbers are not grouped, since many are years or ids.
    pub(crate) fn show<'a>(self, value: Value<'a>) -> Cow<'a, str> {
        let (text, (mark, separator)) = (self.show_for_editing(value), self.numbers.marks());
        let Some(((whole, _), separator)) =
            text.split_once(mark).zip(separator).filter(|_| value.number().is_some())
        else {
            return text;
        };
        let (mut grouped, sign) = (text.to_string(), usize::from(whole.starts_with('-')));
        (sign + 1..whole.len())
            .rev()
            .skip(2)
            .step_by(3)
            .for_each(|at| grouped.insert(at, separator));
        grouped.into()
    }

    pub(crate) fn show_for_editing<'a>(self, value: Value<'a>) -> Cow<'a, str> {
        let standard = value.shown();
        match (value.number(), value.date()) {
            (Some(_), _) => standard.replace('.', &self.numbers.marks().0.to_string()).into(),
            (_, Some(date)) => standard
                .replacen(&date.to_string(), &date.strftime(self.dates.pattern()).to_string(), 1)
                .into(),
            _ => standard,
        }
    }

    /// Typed text in the standard spelling, if it is a value in this notation.
    pub(crate) fn read<'a>(self, field: &Field, typed: &'a str) -> Cow<'a, str> {
        let format = match (self.numbers.marks().0, self.dates) {
            (',', _) if field.kind().is_number() => {
                Format { decimal_mark: DecimalMark::Comma, ..field.format }
            }
            _ if !field.kind().is_date() => return typed.into(),
            (_, DateStyle::Iso) => return typed.into(),
            (_, DateStyle::MonthFirst) => {
                Format { date_order: Some(DateOrder::MonthFirst), ..field.format }
            }
            _ => Format { date_order: Some(DateOrder::DayFirst), ..field.format },
        };
        Some(format.read(typed))
            .filter(|value| value.is_present())
            .map_or(typed.into(), Value::shown)
    }

    /// For pasted text, which may well be in the standard spelling.
    pub(crate) fn read_misfit<'a>(self, field: &Field, pasted: &'a str) -> Cow<'a, str> {
        if field.format.read(&field.accept(pasted)).is_misfit() {
            self.read(field, pasted)
        } else {
            pasted.into()
        }
    }

    /// What an empty box for a date says.
    pub(crate) fn date_hint(self) -> String {
        self.dates.pattern().replace("%Y", "YYYY").replace("%m", "MM").replace("%d", "DD")
    }
}

impl DateStyle {
    fn pattern(self) -> &'static str {
        match self {
            Self::Iso => "%Y-%m-%d",
            Self::DayFirst => "%d/%m/%Y",
            Self::Dotted => "%d.%m.%Y",
            Self::MonthFirst => "%m/%d/%Y",
        }
    }
}

impl NumberStyle {
    /// The decimal mark, and what separates thousands.
    fn marks(self) -> (char, Option<char>) {
        match self {
            Self::Plain => ('.', None),
            Self::Point => ('.', Some(',')),
            Self::Comma => (',', Some('.')),
            Self::SpacedComma => (',', Some('\u{202f}')),
        }
    }
}
