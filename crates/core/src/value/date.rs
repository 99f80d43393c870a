//! Dates as people write them.

use std::ops::RangeInclusive;

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan, ZonedDateTime};
use serde::{Deserialize, Serialize};
use specta::Type;

use super::amount::with_ascii_digits;
use super::{DecimalMark, Moment, names, time_zone};

/// Two digits stand for a year from here on, as they do in Excel.
const FIRST_SHORT_YEAR: i16 = 1930;
/// Within these years, no eight digits can be a date both with the year first and with it last.
const COMPACT_YEARS: RangeInclusive<i16> = 1800..=2199;
const GAP: &str = " .,-/\u{a0}";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
pub enum DateOrder {
    #[serde(rename = "dmy")]
    DayFirst,
    #[serde(rename = "mdy")]
    MonthFirst,
    /// For years of two digits, as in `24/03/25`. One of four digits is recognised in any order.
    #[serde(rename = "ymd")]
    YearFirst,
}

impl DateOrder {
    pub(crate) const ALL: [Self; 3] = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];
}

/// A date before its column's order is known.
#[derive(Clone, Copy)]
pub(crate) struct Written {
    day: Day,
    clock: Option<(Time, Option<i16>)>,
    pub(crate) has_short_year: bool,
    /// As in `24-03-25` or `240325`, which start with the year as often as they end with it.
    pub(crate) hides_its_order: bool,
    /// Without separators, as in `20240325`. That may as well be a number or a code.
    pub(crate) is_compact: bool,
}

#[derive(Clone, Copy)]
enum Day {
    Certain(Date),
    /// A day and a month in either order, and then a year of four digits.
    LongYearLast {
        first: i8,
        second: i8,
        year: i16,
    },
    /// Three numbers of up to two digits, of which the first or the last is the year.
    ShortYear([i8; 3]),
}

impl Written {
    fn from_day(day: Day) -> Self {
        let has_short_year = matches!(day, Day::ShortYear(_));
        Self { day, clock: None, has_short_year, hides_its_order: false, is_compact: false }
    }

    pub(crate) fn has_time(self) -> bool {
        self.clock.is_some()
    }

    pub(crate) fn date(self, order: Option<DateOrder>) -> Option<Date> {
        let (year, month, day) = match self.day {
            Day::Certain(date) => return Some(date),
            Day::LongYearLast { first, second, year } => match order? {
                DateOrder::DayFirst => (year, second, first),
                DateOrder::MonthFirst => (year, first, second),
                DateOrder::YearFirst => return None,
            },
            Day::ShortYear([first, second, third]) => match order? {
                DateOrder::DayFirst => (full_year(third), second, first),
                DateOrder::MonthFirst => (full_year(third), first, second),
                DateOrder::YearFirst => (full_year(first), second, third),
            },
        };
        Date::new(year, month, day).ok()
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
        return Some(Written::from_day(Day::Certain(date)));
    }
    if let Some(written) = compact(text) {
        return Some(written);
    }
    let text = with_ascii_digits(text, DecimalMark::Point);
    let mut scanner = Scanner(&text);
    let mut written = scanner.day().or_else(|| scanner.weekday().and_then(|()| scanner.day()))?;
    if !scanner.0.is_empty() {
        let time = scanner.time()?;
        written.clock = Some((time, scanner.zone(written.date(None), time)));
    }
    scanner.0.is_empty().then_some(written)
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

/// Whether a number that stands alone, as a column's name does, is probably a year.
pub(crate) fn is_likely_year(text: &str) -> bool {
    text.parse().is_ok_and(|year: u16| (1900..2200).contains(&year))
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

/// `20240325`, `25032024` or `240325`, perhaps with a time as in `20240325143000` or `20240325T143000Z`;
/// or a Unix time.
pub(crate) fn compact(text: &str) -> Option<Written> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let pair = |index: usize| text[2 * index..][..2].parse::<i8>().ok();
    let year =
        |start: usize| text[start..][..4].parse().ok().filter(|year| COMPACT_YEARS.contains(year));
    let day = match digits {
        6 if text.len() == 6 => {
            let day = Day::ShortYear([pair(0)?, pair(1)?, pair(2)?]);
            return Some(Written {
                hides_its_order: true,
                is_compact: true,
                ..Written::from_day(day)
            });
        }
        10 | 13 if text.len() == digits => return unix_time(text),
        8 | 12 | 14 => match year(0).and_then(|year| Date::new(year, pair(2)?, pair(3)?).ok()) {
            Some(date) => Day::Certain(date),
            None => Day::LongYearLast { first: pair(0)?, second: pair(1)?, year: year(4)? },
        },
        _ => return None,
    };
    let mut written = Written { is_compact: true, ..Written::from_day(day) };
    let mut scanner = Scanner(&text[8..]);
    if !scanner.0.is_empty() {
        let time = scanner.attempt(Scanner::time).or_else(|| scanner.compact_time())?;
        written.clock = Some((time, scanner.zone(written.date(None), time)));
    }
    scanner.0.is_empty().then_some(written)
}

/// Seconds or milliseconds since 1970, between 2001 and 2033. pandas writes dates so into JSON.
fn unix_time(digits: &str) -> Option<Written> {
    let count: i64 = digits.parse().ok().filter(|_| digits.starts_with('1'))?;
    let milliseconds = if digits.len() == 10 { count * 1_000 } else { count };
    let in_utc = TimeZone::UTC.to_datetime(Timestamp::from_millisecond(milliseconds).ok()?);
    let clock = (in_utc.time() != Time::midnight()).then_some((in_utc.time(), Some(0)));
    Some(Written { clock, is_compact: true, ..Written::from_day(Day::Certain(in_utc.date())) })
}

fn full_year(two_digits: i8) -> i16 {
    FIRST_SHORT_YEAR + (i16::from(two_digits) - FIRST_SHORT_YEAR).rem_euclid(100)
}

#[derive(Clone, Copy)]
struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    fn day(&mut self) -> Option<Written> {
        let year_first =
            self.attempt(Self::year_first).map(|date| Written::from_day(Day::Certain(date)));
        year_first
            .or_else(|| self.attempt(Self::three_numbers))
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

    /// `25.3.2024`, `3/25/24` or `25.03.24`. But `1.2.24` may be a version, and `1-2-24` a code.
    fn three_numbers(&mut self) -> Option<Written> {
        let start = self.0.len();
        let first = self.number(1..=2)?;
        let separator = self.separator("-/.")?;
        let second = self.number(1..=2)?;
        self.separator("-/.").filter(|&next| next == separator)?;
        if let Some(year) = self.number(4..=4) {
            return Some(Written::from_day(Day::LongYearLast { first, second, year }));
        }
        let is_padded = start - self.0.len() == "25.03.".len();
        let third = self.number(2..=2).filter(|_| separator == '/' || is_padded)?;
        let day = Day::ShortYear([first, second, third]);
        Some(Written { hides_its_order: separator == '-', ..Written::from_day(day) })
    }

    /// `March 5th, 2024`, `5 de marzo de 2024` or `05-Mar-24`.
    fn named_day(&mut self) -> Option<Written> {
        let leading_day = self.day_of_month();
        self.gap();
        let month = names::month(self.letters())?;
        self.gap();
        let day = leading_day.or_else(|| self.day_of_month())?;
        self.gap();
        let (year, is_short) = self.year()?;
        _ = [" г.", " года", " r."].iter().any(|word| self.word(word));
        let day = Day::Certain(Date::new(year, month, day).ok()?);
        Some(Written { has_short_year: is_short, ..Written::from_day(day) })
    }

    fn day_of_month(&mut self) -> Option<i8> {
        self.number(1..=2)
            .inspect(|_| _ = ["st", "nd", "rd", "th", "er", "º"].iter().any(|word| self.word(word)))
    }

    fn year(&mut self) -> Option<(i16, bool)> {
        let short = |year| (full_year(year), true);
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

    /// ` 14:30`, `T14:30:05.25` or `, 2:30 PM`.
    fn time(&mut self) -> Option<Time> {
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
        Time::new(hour, minute, second, nanosecond).ok()
    }

    /// `1430` or `T143005`.
    fn compact_time(&mut self) -> Option<Time> {
        self.one_of("T _");
        let digits: i32 = match self.number::<i32>(4..=4) {
            Some(without_seconds) => without_seconds * 100,
            None => self.number(6..=6)?,
        };
        let [hour, minute, second] = [10_000, 100, 1].map(|unit| (digits / unit % 100) as i8);
        Time::new(hour, minute, second, 0).ok()
    }

    fn nanoseconds(&mut self) -> Option<i32> {
        let before = self.0.len();
        let digits: i32 = self.number(1..=9)?;
        Some(digits * 10_i32.pow(9 - (before - self.0.len()) as u32))
    }

    /// The offset from UTC in minutes, by `+01:00`, `GMT+1`, `CET` or `Europe/Berlin`. A region's
    /// offset depends on the date, so that has to be certain.
    fn zone(&mut self, date: Option<Date>, time: Time) -> Option<i16> {
        self.skip(" ");
        if let Some(offset) = self.attempt(Self::offset_minutes) {
            self.attempt(Self::zone_name_after_offset);
            return Some(offset);
        }
        let name = self.0.trim_matches(['(', ')', '[', ']']);
        let offset = time_zone::offset_of_abbreviation(name)
            .or_else(|| time_zone::offset_in_region(name, date?.to_datetime(time)))?;
        self.0 = "";
        Some(offset)
    }

    /// ` CET`, ` (Central European Time)` or `[Europe/Berlin]`, which add nothing to an offset.
    fn zone_name_after_offset(&mut self) -> Option<()> {
        let name = self.0.trim_start();
        let is_abbreviation = name.len() <= 5 && name.bytes().all(|byte| byte.is_ascii_uppercase());
        let is_bracketed = name.starts_with(['(', '[']) && name.ends_with([')', ']']);
        self.0 = "";
        (is_abbreviation || is_bracketed).then_some(())
    }

    fn offset_minutes(&mut self) -> Option<i16> {
        let follows_a_name = self.word("utc") || self.word("gmt");
        let sign = if self.one_of("+-−")? == '+' { 1 } else { -1 };
        let (hours, minutes) = match self.number::<i16>(4..=4) {
            Some(both) => (both / 100, both % 100),
            None => (
                self.number(if follows_a_name { 1..=2 } else { 2..=2 })?,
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
