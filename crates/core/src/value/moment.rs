//! A date with a time of day.

use std::fmt;

use jiff::civil::DateTime;

/// A date and time, with its offset from UTC if one was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Moment {
    pub(crate) local: DateTime,
    pub(crate) offset_minutes: Option<i16>,
}

const NANOSECONDS_PER_MINUTE: i128 = 60_000_000_000;

impl Moment {
    /// A number that orders moments in time. A moment without an offset counts as UTC.
    pub(crate) fn instant(self) -> i128 {
        let offset = i128::from(self.offset_minutes.unwrap_or(0)) * NANOSECONDS_PER_MINUTE;
        self.local.duration_since(DateTime::MIN).as_nanos() - offset
    }

    /// The text to display, as in `2024-03-25 14:30`: without a `T`, and without seconds that are
    /// zero.
    pub(crate) fn shown(self) -> String {
        let time = self.local.time().to_string();
        let time = time.strip_suffix(":00").unwrap_or(&time);
        format!("{} {time}{}", self.local.date(), self.zone())
    }

    /// `Z`, `+01:00` or nothing.
    fn zone(self) -> String {
        match self.offset_minutes {
            None => String::new(),
            Some(0) => "Z".into(),
            Some(minutes) => {
                let sign = if minutes < 0 { '-' } else { '+' };
                format!("{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
            }
        }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.local, self.zone())
    }
}
