//! Excel stores a date as a *serial*: the days since an epoch, with the time of day as a fraction.
//!
//! Excel also counts 29 February 1900, which did not exist. So the epoch for dates before March
//! 1900 is one day later than the epoch for all other dates.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};

pub(super) const SECONDS_PER_DAY: f64 = 86_400.0;
const MILLISECONDS_PER_DAY: f64 = 86_400_000.0;
const EPOCH_1900: Date = date(1899, 12, 30);
const EPOCH_BEFORE_MARCH_1900: Date = date(1899, 12, 31);
const EPOCH_1904: Date = date(1904, 1, 1);

/// The year from which a workbook counts its days.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DateSystem {
    From1900,
    /// Workbooks from older versions of Excel for the Mac count from 1904.
    From1904,
}

/// When to include the time of day in a formatted date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ShowTime {
    Always,
    UnlessMidnight,
}

impl DateSystem {
    pub(super) fn new(has_1904_epoch: bool) -> Self {
        if has_1904_epoch { Self::From1904 } else { Self::From1900 }
    }

    /// Formats a serial as an ISO date. Returns `None` if the date is out of range.
    pub(super) fn format_date(self, serial: f64, show_time: ShowTime) -> Option<String> {
        let epoch = match self {
            Self::From1904 => EPOCH_1904,
            Self::From1900 => match serial {
                // There is no day 0, so this is a time without a date.
                0.0..1.0 => return Some(format_duration(serial)),
                1.0..60.0 => EPOCH_BEFORE_MARCH_1900,
                // Serial 60 is Excel's non-existent leap day, which `Date` cannot represent.
                60.0..61.0 => return Some("1900-02-29".to_owned()),
                _ => EPOCH_1900,
            },
        };

        let milliseconds = (serial * MILLISECONDS_PER_DAY).round() as i64;
        let since_epoch = SignedDuration::from_millis(milliseconds);
        let moment = DateTime::from(epoch).checked_add(since_epoch).ok()?;
        let is_midnight = milliseconds % MILLISECONDS_PER_DAY as i64 == 0;
        if is_midnight && show_time == ShowTime::UnlessMidnight {
            Some(moment.date().to_string())
        } else {
            Some(moment.to_string())
        }
    }
}

/// The serial of a date in a workbook that counts from 1900.
pub(super) fn serial_from_1900(moment: DateTime) -> f64 {
    let is_before_march_1900 = (EPOCH_BEFORE_MARCH_1900..date(1900, 3, 1)).contains(&moment.date());
    let epoch = if is_before_march_1900 { EPOCH_BEFORE_MARCH_1900 } else { EPOCH_1900 };
    moment.duration_since(DateTime::from(epoch)).as_secs_f64() / SECONDS_PER_DAY
}

/// Formats a number of days as hours and minutes, with seconds and milliseconds only if needed:
/// `14:30`, `14:30:05`, `36:00`.
pub(super) fn format_duration(days: f64) -> String {
    let total_milliseconds = (days.abs() * MILLISECONDS_PER_DAY).round() as u64;
    let total_seconds = total_milliseconds / 1000;

    let sign = if days < 0.0 { "-" } else { "" };
    let hours = total_seconds / 3600;
    let minutes = total_seconds / 60 % 60;
    let seconds = total_seconds % 60;
    let milliseconds = total_milliseconds % 1000;
    if milliseconds > 0 {
        format!("{sign}{hours:02}:{minutes:02}:{seconds:02}.{milliseconds:03}")
    } else if seconds > 0 {
        format!("{sign}{hours:02}:{minutes:02}:{seconds:02}")
    } else {
        format!("{sign}{hours:02}:{minutes:02}")
    }
}
