//! A date that has been parsed, but whose order of day, month and year may still be unknown.

use jiff::civil::{Date, Time};
use serde::{Deserialize, Serialize};
use specta::Type;

use crate::value::Moment;

/// A two-digit year is read as a year from 1930 to 2029, as in Excel.
const FIRST_SHORT_YEAR: i16 = 1930;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
pub enum DateOrder {
    #[serde(rename = "dmy")]
    DayFirst,
    #[serde(rename = "mdy")]
    MonthFirst,
    /// For years of two digits, as in `24/03/25`. A date that starts with a year of four digits is
    /// recognised whatever the order.
    #[serde(rename = "ymd")]
    YearFirst,
}

impl DateOrder {
    pub(crate) const ALL: [Self; 3] = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];
}

/// A date, perhaps with a time, before its column's [`DateOrder`] is known.
#[derive(Clone, Copy)]
pub(crate) struct ParsedDate {
    pub(super) day: Day,
    pub(super) time: Option<Time>,
    /// The time's offset from UTC, if one was written.
    pub(super) offset_minutes: Option<i16>,
    pub(crate) has_short_year: bool,
    /// Whether the date is written like `24-03-25` or `240325`. Such dates start with the year as
    /// often as they end with it.
    pub(crate) has_ambiguous_year_position: bool,
    /// Whether the date has no separators, as in `20240325`. Such text could also be a number or a
    /// code.
    pub(crate) is_compact: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Day {
    /// A day that is the same in every order.
    Certain(Date),
    /// A day and a month in either order, and then a year of four digits.
    LongYearLast { first: i8, second: i8, year: i16 },
    /// Three numbers of up to two digits, of which the first or the last is the year.
    ShortYear([i8; 3]),
}

impl ParsedDate {
    pub(super) fn from_day(day: Day) -> Self {
        Self {
            day,
            time: None,
            offset_minutes: None,
            has_short_year: matches!(day, Day::ShortYear(_)),
            has_ambiguous_year_position: false,
            is_compact: false,
        }
    }

    pub(crate) fn has_time(self) -> bool {
        self.time.is_some()
    }

    /// Returns `None` if the date is invalid in `order`, or if it needs an order and `order` is
    /// `None`.
    pub(crate) fn date(self, order: Option<DateOrder>) -> Option<Date> {
        let date = match self.day {
            Day::Certain(date) => return Some(date),
            Day::LongYearLast { first, second, year } => match order? {
                DateOrder::DayFirst => Date::new(year, second, first),
                DateOrder::MonthFirst => Date::new(year, first, second),
                DateOrder::YearFirst => return None,
            },
            Day::ShortYear([first, second, third]) => match order? {
                DateOrder::DayFirst => Date::new(full_year(third), second, first),
                DateOrder::MonthFirst => Date::new(full_year(third), first, second),
                DateOrder::YearFirst => Date::new(full_year(first), second, third),
            },
        };
        date.ok()
    }

    /// Like [`date`](Self::date), with the time. A date without a time is read as midnight.
    pub(crate) fn moment(self, order: Option<DateOrder>) -> Option<Moment> {
        let time = self.time.unwrap_or(Time::midnight());
        let local = self.date(order)?.to_datetime(time);
        Some(Moment { local, offset_minutes: self.offset_minutes })
    }
}

/// Expands a two-digit year to the century that starts with `FIRST_SHORT_YEAR`.
pub(super) fn full_year(two_digits: i8) -> i16 {
    FIRST_SHORT_YEAR + (i16::from(two_digits) - FIRST_SHORT_YEAR).rem_euclid(100)
}
