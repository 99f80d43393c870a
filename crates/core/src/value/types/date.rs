//! The types for dates, with and without a time of day. `value::date` parses their text.

use std::borrow::Cow;

use jiff::ZonedDateTime;

use super::definition::{ComparisonGroup, Definition, ExtraRules, Family, read_trimmed};
use super::{CellShape, Editor, FieldType, Filters, Presentation, Totals};
use crate::value::{DateOrder, Format, Value, date};

/// The `strftime` patterns for `2024-12-31` and for `2024-12-31 14:30`.
const DATE_PATTERN: &str = "%F";
const DATE_TIME_PATTERN: &str = "%F %R";

pub(super) const DATE: Definition = Definition {
    name: "date",
    example: "a date such as 2024-12-31",
    presentation: Presentation {
        label: "Date",
        icon: "calendar",
        cell: CellShape::Date,
        editor: Editor::Date,
    },
    family: Family::Date,
    read: read_date,
    accept: |format, typed| accept(format, typed, DATE_PATTERN),
    resolve_default: Some(|default| resolve_default(default, DATE_PATTERN)),
    extra_rules: ExtraRules::Range,
    comparison_group: Some(ComparisonGroup::Dates),
    filters: Filters::Times,
    totals: Totals::MinimumAndMaximum,
    ..Definition::BASE
};

pub(super) const DATE_TIME: Definition = Definition {
    name: "date-time",
    example: "a date and time such as 2024-12-31 14:30",
    presentation: Presentation {
        label: "Date and time",
        icon: "calendar-clock",
        cell: CellShape::Date,
        editor: Editor::DateTime,
    },
    read: read_date_time,
    accept: |format, typed| accept(format, typed, DATE_TIME_PATTERN),
    operand_format: date_time_operand_format,
    resolve_default: Some(|default| resolve_default(default, DATE_TIME_PATTERN)),
    ..DATE
};

fn read_date(format: Format, cell: &str) -> Value<'_> {
    read_trimmed(cell, |text| {
        let parsed = date::parse(text)?;
        if parsed.has_time() {
            return None;
        }
        parsed.date(format.date_order).map(Value::Date)
    })
}

fn read_date_time(format: Format, cell: &str) -> Value<'_> {
    read_trimmed(cell, |text| date::parse(text)?.moment(format.date_order).map(Value::DateTime))
}

/// Converts typed text to the cell to store. Text that already fits is unchanged. A word such as
/// `today` becomes a date in `pattern`. A date that does not fit the field's date order is
/// rewritten in the standard spelling, if it can mean only one day.
fn accept<'a>(format: Format, typed: &'a str, pattern: &str) -> Cow<'a, str> {
    if !format.read(typed).is_misfit() {
        return typed.into();
    }
    if let Some(moment) = date::relative(typed) {
        return moment.strftime(pattern).to_string().into();
    }
    // In a date such as `24-03-25` the year may be first or last, so do not guess.
    if date::parse(typed.trim()).is_some_and(|parsed| parsed.has_ambiguous_year_position) {
        return typed.into();
    }

    let read_in = |order| Format { date_order: Some(order), ..format }.read(typed);
    let day_first = read_in(DateOrder::DayFirst);
    let month_first = read_in(DateOrder::MonthFirst);
    if day_first.is_misfit() {
        month_first.shown()
    } else if month_first.is_misfit() || day_first == month_first {
        day_first.shown()
    } else {
        typed.into()
    }
}

/// An operand without a time means the whole day, and so is read as a date.
fn date_time_operand_format(format: Format, typed: &str) -> Format {
    let as_date = Format { kind: FieldType::Date, ..format };
    let is_whole_day = !date::is_now(typed) && as_date.read(&as_date.accept(typed)).is_present();
    if is_whole_day { as_date } else { format }
}

/// As a default, both `today` and `now` mean the moment at which the record is added.
fn resolve_default(default: &str, pattern: &str) -> String {
    if date::is_now(default) || default.trim().eq_ignore_ascii_case("today") {
        ZonedDateTime::now().strftime(pattern).to_string()
    } else {
        default.to_owned()
    }
}
