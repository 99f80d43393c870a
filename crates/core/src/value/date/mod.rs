//! Dates and times as people and programs write them.
//!
//! Parsing takes two steps, since `03/04/2024` is a date only once the order of day and month is
//! known: [`parse`] returns a [`ParsedDate`], which a [`DateOrder`] then resolves to a date.
//!
//! - `parsed`: the result of the first step.
//! - `calendar_day` and `time_of_day` read the two parts of a text, with the help of `scanner`.
//! - `compact` reads dates without separators, such as `20240325`.
//! - `names` has the names of months and weekdays, and `time_zone` the names of time zones.

mod calendar_day;
mod compact;
mod names;
mod parsed;
mod scanner;
mod time_of_day;
mod time_zone;

use std::ops::RangeInclusive;

use jiff::civil::{Date, DateTime, Time};
use jiff::{ToSpan, ZonedDateTime};

pub(crate) use self::compact::compact;
pub use self::parsed::DateOrder;
use self::parsed::Day;
pub(crate) use self::parsed::ParsedDate;
use self::scanner::Scanner;
use super::DecimalMark;
use super::amount::with_ascii_digits;

/// Text whose length in bytes is outside this range is not parsed as a date.
const TEXT_LENGTHS: RangeInclusive<usize> = 6..=96;

/// Reads a date, which may have a weekday before it, and a time and a time zone after it.
pub(crate) fn parse(text: &str) -> Option<ParsedDate> {
    if !TEXT_LENGTHS.contains(&text.len()) {
        return None;
    }
    if let Some(date) = parse_iso_date(text) {
        return Some(ParsedDate::from_day(Day::Certain(date)));
    }
    if let Some(parsed) = compact(text) {
        return Some(parsed);
    }

    let text = with_ascii_digits(text, DecimalMark::Point);
    let mut scanner = Scanner::new(&text);
    let parsed = scanner.calendar_day()?;
    if scanner.is_at_end() {
        return Some(parsed);
    }
    let time = scanner.time()?;
    scanner.finish_with_zone(parsed, time)
}

/// Resolves `now`, `today`, `yesterday` or `tomorrow` in local time. A day resolves to its start.
pub(super) fn relative(word: &str) -> Option<DateTime> {
    let days = match word.trim().to_ascii_lowercase().as_str() {
        "now" => return Some(ZonedDateTime::now().datetime()),
        "yesterday" => -1,
        "today" => 0,
        "tomorrow" => 1,
        _ => return None,
    };
    let day = ZonedDateTime::now().date().saturating_add(days.days());
    Some(day.to_datetime(Time::midnight()))
}

pub(super) fn is_now(word: &str) -> bool {
    word.trim().eq_ignore_ascii_case("now")
}

/// Whether a number without context, such as a column name, is probably a year.
pub(crate) fn is_likely_year(text: &str) -> bool {
    text.parse().is_ok_and(|year: u16| (1900..2200).contains(&year))
}

/// A fast path for the most common spelling, `2024-03-25`.
fn parse_iso_date(text: &str) -> Option<Date> {
    let [y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = *text.as_bytes() else {
        return None;
    };
    let year = number_from_digits(&[y1, y2, y3, y4])?;
    let month = number_from_digits(&[m1, m2])?;
    let day = number_from_digits(&[d1, d2])?;
    Date::new(year, month as i8, day as i8).ok()
}

/// Parses ASCII digits. The caller must pass at most four, so that the number fits an `i16`.
fn number_from_digits(digits: &[u8]) -> Option<i16> {
    let mut number = 0;
    for digit in digits {
        if !digit.is_ascii_digit() {
            return None;
        }
        number = number * 10 + i16::from(digit - b'0');
    }
    Some(number)
}
