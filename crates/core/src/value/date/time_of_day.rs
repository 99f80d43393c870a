//! Reads the time and the time zone that follow a day.

use jiff::civil::{Date, Time};

use super::parsed::ParsedDate;
use super::scanner::Scanner;
use super::time_zone;

impl Scanner<'_> {
    /// ` 14:30`, `T14:30:05.25` or `, 2:30 PM`.
    pub(super) fn time(&mut self) -> Option<Time> {
        self.one_of("T ,")?;
        self.skip(" ");
        self.any_word(&["at ", "um ", "à "]);

        let hour = self.number(1..=2)?;
        self.one_of(":")?;
        let minute = self.number(2..=2)?;
        let second = if self.one_of(":").is_some() { self.number(2..=2)? } else { 0 };
        let nanosecond = if self.one_of(".,").is_some() { self.nanoseconds()? } else { 0 };

        self.skip(" \u{202f}");
        let hour = self.apply_am_or_pm(hour)?;
        Time::new(hour, minute, second, nanosecond).ok()
    }

    /// `1430` or `T143005`.
    pub(super) fn compact_time(&mut self) -> Option<Time> {
        self.one_of("T _");
        let hhmmss: i32 = match self.number::<i32>(4..=4) {
            Some(hhmm) => hhmm * 100,
            None => self.number(6..=6)?,
        };
        let hour = (hhmmss / 10_000) as i8;
        let minute = (hhmmss / 100 % 100) as i8;
        let second = (hhmmss % 100) as i8;
        Time::new(hour, minute, second, 0).ok()
    }

    /// Adds `time` to `day`, with the time zone if one follows. Fails if any other text is left.
    pub(super) fn finish_with_zone(mut self, day: ParsedDate, time: Time) -> Option<ParsedDate> {
        // No date order is known yet, so `date(None)` is `None` for a date that needs one.
        let offset_minutes = self.zone(day.date(None), time);
        self.is_at_end().then_some(ParsedDate { time: Some(time), offset_minutes, ..day })
    }

    /// Consumes the digits of a fraction of a second, and returns them as nanoseconds.
    fn nanoseconds(&mut self) -> Option<i32> {
        let length_before = self.rest.len();
        let fraction: i32 = self.number(1..=9)?;
        let places = (length_before - self.rest.len()) as u32;
        Some(fraction * 10_i32.pow(9 - places))
    }

    /// Consumes an optional `am` or `pm`, and returns the hour on a 24-hour clock.
    fn apply_am_or_pm(&mut self, hour: i8) -> Option<i8> {
        let start_of_half_day = if self.any_word(&["am", "a.m."]) {
            0
        } else if self.any_word(&["pm", "p.m."]) {
            12
        } else {
            return Some(hour);
        };
        (1..=12).contains(&hour).then_some(start_of_half_day + hour % 12)
    }

    /// Reads a zone such as `+01:00`, `GMT+1`, `CET` or `Europe/Berlin`, and returns its offset
    /// from UTC in minutes. A region's offset depends on the day, so a region is read only if
    /// `date` is known.
    fn zone(&mut self, date: Option<Date>, time: Time) -> Option<i16> {
        self.skip(" ");
        if let Some(offset) = self.attempt(Self::offset_minutes) {
            self.skip_zone_name_after_offset();
            return Some(offset);
        }

        let name = self.rest.trim_matches(['(', ')', '[', ']']);
        let offset = match time_zone::offset_of_abbreviation(name) {
            Some(offset) => offset,
            None => time_zone::offset_in_region(name, date?.to_datetime(time))?,
        };
        self.rest = "";
        Some(offset)
    }

    /// `+01:00`, `-0330` or `GMT+1`.
    fn offset_minutes(&mut self) -> Option<i16> {
        let follows_a_name = self.any_word(&["utc", "gmt"]);
        let sign = if self.one_of("+-−")? == '+' { 1 } else { -1 };

        let hours;
        let minutes;
        if let Some(hhmm) = self.number::<i16>(4..=4) {
            hours = hhmm / 100;
            minutes = hhmm % 100;
        } else {
            hours = self.number(if follows_a_name { 1..=2 } else { 2..=2 })?;
            minutes = if self.one_of(":").is_some() { self.number(2..=2)? } else { 0 };
        }
        (hours < 24 && minutes < 60).then_some(sign * (hours * 60 + minutes))
    }

    /// ` CET`, ` (Central European Time)` or `[Europe/Berlin]`, which add nothing to an offset.
    fn skip_zone_name_after_offset(&mut self) {
        let name = self.rest.trim_start();
        let is_abbreviation = name.len() <= 5 && name.bytes().all(|byte| byte.is_ascii_uppercase());
        let is_bracketed = name.starts_with(['(', '[']) && name.ends_with([')', ']']);
        if is_abbreviation || is_bracketed {
            self.rest = "";
        }
    }
}
