//! Dates as people write them.

use std::ops::RangeInclusive;

use jiff::civil::{Date, DateTime, Time};
use jiff::{ToSpan, ZonedDateTime};
use serde::{Deserialize, Serialize};
use specta::Type;

use super::amount::with_ascii_digits;
use super::{DecimalMark, Moment, names};

/// Two digits stand for a year from here on, as they do in Excel.
const FIRST_SHORT_YEAR: i16 = 1930;
const GAP: &str = " .,-/\u{a0}";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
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
    pub(crate) has_short_year: bool,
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
    if !(6..=96).contains(&text.len()) {
        return None;
    }
    if let Some(date) = standard(text) {
        return Some(Written { day: Day::Certain(date), clock: None, has_short_year: false });
    }
    let text = with_ascii_digits(text, DecimalMark::Point);
    let mut scanner = Scanner(&text);
    let (day, has_short_year) =
        scanner.day().or_else(|| scanner.weekday().and_then(|()| scanner.day()))?;
    let clock = if scanner.0.is_empty() { None } else { Some(scanner.clock()?) };
    scanner.0.is_empty().then_some(Written { day, clock, has_short_year })
}

/// What `now`, `today`, `yesterday` or `tomorrow` stands for. A day starts at midnight.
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

/// A short cut for `2024-03-25`.
fn standard(text: &str) -> Option<Date> {
    let [y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = *text.as_bytes() else { return None };
    let number = |digits: &[u8]| {
        digits.iter().try_fold(0, |number, digit| {
            digit.is_ascii_digit().then(|| number * 10 + i16::from(digit - b'0'))
        })
    };
    Date::new(number(&[y1, y2, y3, y4])?, number(&[m1, m2])? as i8, number(&[d1, d2])? as i8).ok()
}

#[derive(Clone, Copy)]
struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    /// Also gives whether the year has only two digits.
    fn day(&mut self) -> Option<(Day, bool)> {
        let year_first = self.attempt(Self::year_first).map(|date| (Day::Certain(date), false));
        year_first
            .or_else(|| self.attempt(Self::year_last))
            .or_else(|| self.attempt(Self::named_day))
    }

    /// `2024-03-25`, `2024. 3. 25.` or `2024年3月25日`.
    fn year_first(&mut self) -> Option<Date> {
        let year = self.number(4..=4)?;
        let separator = self.separator("-/.年년")?;
        let month = self.number(1..=2)?;
        self.separator("-/.月월")
            .filter(|&next| next == separator || !(next.is_ascii() || separator.is_ascii()))?;
        let day = self.number(1..=2)?;
        self.one_of(if separator == '.' { "." } else { "日일" });
        Date::new(year, month, day).ok()
    }

    /// `25.3.2024`, `3/25/24` or `25.03.24`. But `1.2.24` may be a version, and `24-03-25` start with its year.
    fn year_last(&mut self) -> Option<(Day, bool)> {
        let start = self.0.len();
        let first = self.number(1..=2)?;
        let separator = self.separator("-/.")?;
        let second = self.number(1..=2)?;
        self.separator("-/.").filter(|&next| next == separator)?;
        let may_be_short =
            separator == '/' || (separator == '.' && start - self.0.len() == "25.03.".len());
        let (year, is_short) = self.year().filter(|&(_, is_short)| may_be_short || !is_short)?;
        Some((Day::EitherOrder { first, second, year }, is_short))
    }

    /// `March 5th, 2024`, `5 de marzo de 2024` or `05-Mar-24`.
    fn named_day(&mut self) -> Option<(Day, bool)> {
        let leading_day = self.day_of_month();
        self.gap();
        let month = names::month(self.letters())?;
        self.gap();
        let day = leading_day.or_else(|| self.day_of_month())?;
        self.gap();
        let (year, is_short) = self.year()?;
        _ = [" г.", " года", " r."].iter().any(|word| self.word(word));
        Some((Day::Certain(Date::new(year, month, day).ok()?), is_short))
    }

    fn day_of_month(&mut self) -> Option<i8> {
        self.number(1..=2)
            .inspect(|_| _ = ["st", "nd", "rd", "th", "er", "º"].iter().any(|word| self.word(word)))
    }

    fn year(&mut self) -> Option<(i16, bool)> {
        let short =
            |year: i16| (FIRST_SHORT_YEAR + (year - FIRST_SHORT_YEAR).rem_euclid(100), true);
        self.number(4..=4).map(|year| (year, false)).or_else(|| self.number(2..=2).map(short))
    }

    fn weekday(&mut self) -> Option<()> {
        let word = self.letters();
        self.separator(" ,.").filter(|_| names::is_weekday(word)).map(|_| self.skip(GAP))
    }

    fn gap(&mut self) {
        self.skip(GAP);
        _ = ["de ", "of "].iter().any(|word| self.word(word));
    }

    /// One of `choices`, and the space that may follow any but a hyphen or slash.
    fn separator(&mut self, choices: &str) -> Option<char> {
        self.one_of(choices).inspect(|found| _ = !"-/".contains(*found) && self.word(" "))
    }

    fn letters(&mut self) -> &'a str {
        let (word, rest) =
            self.0.split_at(self.0.find(|c: char| !c.is_alphabetic()).unwrap_or(self.0.len()));
        self.0 = rest;
        word
    }

    /// ` 14:30`, `T14:30:05.25+01:00` or `, 2:30 PM`.
    fn clock(&mut self) -> Option<(Time, Option<i16>)> {
        self.one_of("T ,")?;
        self.skip(" ");
        _ = ["at ", "um ", "à "].iter().any(|word| self.word(word));
        let hour: i8 = self.number(1..=2)?;
        self.one_of(":")?;
        let minute = self.number(2..=2)?;
        let second = if self.one_of(":").is_some() { self.number(2..=2)? } else { 0 };
        let nanosecond = if self.one_of(".,").is_some() { self.nanoseconds()? } else { 0 };
        self.skip(" \u{202f}");
        let half_day = [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)]
            .into_iter()
            .find(|(word, _)| self.word(word));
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
