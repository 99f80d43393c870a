//! Dates that are written as a run of digits.

use std::ops::RangeInclusive;

use jiff::Timestamp;
use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;

use super::parsed::{Day, ParsedDate};
use super::scanner::Scanner;

/// Within these years, no eight digits can be a date both with the year first and with the year
/// last.
const YEARS: RangeInclusive<i16> = 1800..=2199;

/// Reads `20240325`, `25032024`, `240325` or a Unix time. A time may follow a day of eight digits,
/// as in `20240325143000` or `20240325T143000Z`.
pub(crate) fn compact(text: &str) -> Option<ParsedDate> {
    let digit_count = text.bytes().take_while(u8::is_ascii_digit).count();
    let is_only_digits = digit_count == text.len();
    let parsed = match digit_count {
        // `240325`
        6 if is_only_digits => with_short_year(text)?,
        // Unix seconds or milliseconds.
        10 | 13 if is_only_digits => unix_time(text)?,
        // `20240325`, optionally followed by `hhmm` or `hhmmss`.
        8 | 12 | 14 => with_long_year(text)?,
        _ => return None,
    };
    Some(ParsedDate { is_compact: true, ..parsed })
}

fn with_short_year(six_digits: &str) -> Option<ParsedDate> {
    let first = two_digits_at(six_digits, 0)?;
    let second = two_digits_at(six_digits, 2)?;
    let third = two_digits_at(six_digits, 4)?;
    let day = Day::ShortYear([first, second, third]);
    Some(ParsedDate { has_ambiguous_year_position: true, ..ParsedDate::from_day(day) })
}

/// `text` starts with at least eight digits.
fn with_long_year(text: &str) -> Option<ParsedDate> {
    let (digits, rest) = text.split_at(8);
    let day = match year_month_day(digits) {
        Some(date) => Day::Certain(date),
        None => Day::LongYearLast {
            first: two_digits_at(digits, 0)?,
            second: two_digits_at(digits, 2)?,
            year: year_at(digits, 4)?,
        },
    };
    let parsed = ParsedDate::from_day(day);
    if rest.is_empty() {
        return Some(parsed);
    }

    let mut scanner = Scanner::new(rest);
    let time = scanner.attempt(Scanner::time).or_else(|| scanner.compact_time())?;
    scanner.finish_with_zone(parsed, time)
}

fn year_month_day(eight_digits: &str) -> Option<Date> {
    let year = year_at(eight_digits, 0)?;
    let month = two_digits_at(eight_digits, 4)?;
    let day = two_digits_at(eight_digits, 6)?;
    Date::new(year, month, day).ok()
}

/// Reads seconds or milliseconds since 1970, which is how pandas writes dates into JSON. The number
/// must start with a 1, which limits the dates to the years 2001 to 2033. Midnight in UTC is a date
/// without a time.
fn unix_time(digits: &str) -> Option<ParsedDate> {
    if !digits.starts_with('1') {
        return None;
    }
    let count: i64 = digits.parse().ok()?;
    let milliseconds = if digits.len() == 10 { count * 1_000 } else { count };
    let in_utc = TimeZone::UTC.to_datetime(Timestamp::from_millisecond(milliseconds).ok()?);

    let mut parsed = ParsedDate::from_day(Day::Certain(in_utc.date()));
    if in_utc.time() != Time::midnight() {
        parsed.time = Some(in_utc.time());
        parsed.offset_minutes = Some(0);
    }
    Some(parsed)
}

fn two_digits_at(digits: &str, start: usize) -> Option<i8> {
    digits[start..start + 2].parse().ok()
}

fn year_at(digits: &str, start: usize) -> Option<i16> {
    digits[start..start + 4].parse().ok().filter(|year| YEARS.contains(year))
}
