//! Dates as people write them. Years have four digits: two would be a guess.

use std::ops::RangeInclusive;

use jiff::civil::{Date, Time};
use serde::{Deserialize, Serialize};

use super::Moment;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    #[serde(rename = "dmy")]
    DayFirst,
    #[serde(rename = "mdy")]
    MonthFirst,
}

/// A date before its column's order is known.
#[derive(Clone, Copy)]
pub(crate) struct Written {
    day: Day,
    clock: Option<(Time, Option<i16>)>,
}

#[derive(Clone, Copy)]
enum Day {
    Certain(Date),
    EitherOrder { first: i8, second: i8, year: i16 },
}

impl Written {
    pub(crate) fn has_time(self) -> bool {
        self.clock.is_some()
    }

    pub(crate) fn date(self, order: Option<DateOrder>) -> Option<Date> {
        match self.day {
            Day::Certain(date) => Some(date),
            Day::EitherOrder { first, second, year } => match order? {
                DateOrder::DayFirst => Date::new(year, second, first).ok(),
                DateOrder::MonthFirst => Date::new(year, first, second).ok(),
            },
        }
    }

    pub(crate) fn moment(self, order: Option<DateOrder>) -> Option<Moment> {
        let (time, offset_minutes) = self.clock.unwrap_or((Time::midnight(), None));
        Some(Moment { local: self.date(order)?.to_datetime(time), offset_minutes })
    }
}

pub(crate) fn parse(text: &str) -> Option<Written> {
    if !(8..=48).contains(&text.len()) {
        return None;
    }
    let mut scanner = Scanner(text);
    let day =
        scanner.attempt(Scanner::numeric_day).or_else(|| scanner.attempt(Scanner::named_day))?;
    let clock = if scanner.0.is_empty() { None } else { Some(scanner.clock()?) };
    scanner.0.is_empty().then_some(Written { day, clock })
}

#[derive(Clone, Copy)]
struct Scanner<'a>(&'a str);

impl Scanner<'_> {
    /// `2024-03-25`, `25.3.2024` or `3/25/2024`.
    fn numeric_day(&mut self) -> Option<Day> {
        if let Some(year) = self.number(4..=4) {
            let separator = self.one_of("-/.")?;
            let month = self.number(1..=2)?;
            self.one_of("-/.").filter(|&next| next == separator)?;
            return Date::new(year, month, self.number(1..=2)?).ok().map(Day::Certain);
        }
        let first = self.number(1..=2)?;
        let separator = self.one_of("-/.")?;
        let second = self.number(1..=2)?;
        self.one_of("-/.").filter(|&next| next == separator)?;
        Some(Day::EitherOrder { first, second, year: self.number(4..=4)? })
    }

    /// `March 5, 2024`, `5 March 2024` or `05-Mar-2024`.
    fn named_day(&mut self) -> Option<Day> {
        const GAP: &str = " .,-/";
        let leading_day = self.number(1..=2);
        self.skip(GAP);
        let month = self.month()?;
        self.skip(GAP);
        let day = leading_day.or_else(|| self.number(1..=2))?;
        self.skip(GAP);
        Date::new(self.number(4..=4)?, month, day).ok().map(Day::Certain)
    }

    fn month(&mut self) -> Option<i8> {
        let (word, rest) =
            self.0.split_at(self.0.bytes().take_while(u8::is_ascii_alphabetic).count());
        let starts = |name: &str| {
            word.len() >= 3
                && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        self.0 = rest;
        (1..).zip(MONTHS).find_map(|(number, name)| starts(name).then_some(number))
    }

    /// ` 14:30`, `T14:30:05.25+01:00` or `, 2:30 PM`.
    fn clock(&mut self) -> Option<(Time, Option<i16>)> {
        self.one_of("T ,")?;
        self.skip(" ");
        let hour: i8 = self.number(1..=2)?;
        self.one_of(":")?;
        let minute = self.number(2..=2)?;
        let second = if self.one_of(":").is_some() { self.number(2..=2)? } else { 0 };
        let nanosecond = if self.one_of(".,").is_some() { self.nanoseconds()? } else { 0 };
        self.skip(" \u{202f}");
        let half_day = [("am", 0), ("pm", 12)].into_iter().find(|(word, _)| self.word(word));
        let hour = match half_day {
            Some((_, start)) => (1..=12).contains(&hour).then_some(hour % 12 + start)?,
            None => hour,
        };
        self.skip(" ");
        Some((
            Time::new(hour, minute, second, nanosecond).ok()?,
            self.attempt(Self::offset_minutes),
        ))
    }

    fn nanoseconds(&mut self) -> Option<i32> {
        let before = self.0.len();
        let digits: i32 = self.number(1..=9)?;
        Some(digits * 10_i32.pow(9 - (before - self.0.len()) as u32))
    }

    fn offset_minutes(&mut self) -> Option<i16> {
        if ["z", "utc", "gmt"].into_iter().any(|word| self.word(word)) {
            return Some(0);
        }
        let sign = if self.one_of("+-")? == '-' { -1 } else { 1 };
        let (hours, minutes) = match self.number::<i16>(4..=4) {
            Some(both) => (both / 100, both % 100),
            None => (
                self.number(2..=2)?,
                if self.one_of(":").is_some() { self.number(2..=2)? } else { 0 },
            ),
        };
        (hours < 24 && minutes < 60).then_some(sign * (hours * 60 + minutes))
    }

    /// Consumes nothing unless `read` succeeds.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    fn number<T: std::str::FromStr>(&mut self, lengths: RangeInclusive<usize>) -> Option<T> {
        let (digits, rest) = self.0.split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        lengths.contains(&digits.len()).then(|| self.0 = rest)?;
        digits.parse().ok()
    }

    fn one_of(&mut self, choices: &str) -> Option<char> {
        let found =
            self.0.chars().next().filter(|&next| choices.chars().any(|choice| choice == next))?;
        self.0 = &self.0[found.len_utf8()..];
        Some(found)
    }

    fn skip(&mut self, choices: &str) {
        while self.one_of(choices).is_some() {}
    }

    fn word(&mut self, word: &str) -> bool {
        let found = self
            .0
            .split_at_checked(word.len())
            .filter(|(start, _)| start.eq_ignore_ascii_case(word));
        found.inspect(|(_, rest)| self.0 = rest).is_some()
    }
}
