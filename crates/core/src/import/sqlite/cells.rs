//! Spells SQLite's values as cells. It has only numbers, text and bytes, so a column's declared
//! type is all that shows a boolean or a date.

use std::ops::Range;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rusqlite::types::ValueRef;

use crate::error::{ImportError, Result};
use crate::import::Warning;
use crate::import::row::{Declared, Row};
use crate::text::undecodable;
use crate::value::{FieldType, number};

/// The years 1600 to 2400 or so, as SQLite's `julianday` counts them.
const JULIAN_DAYS: Range<f64> = 2_305_000.0..2_600_000.0;
const JULIAN_DAY_OF_1970: f64 = 2_440_587.5;
/// From 1973 on. Smaller numbers may be dates such as 20240325.
const UNIX_SECONDS: Range<f64> = 1e8..1e10;
const UNIX_MILLISECONDS: Range<f64> = 1e11..1e13;

pub(super) struct ColumnReader {
    pub(super) kind: Option<FieldType>,
    /// The 2 of `DECIMAL(10,2)`.
    places: u32,
    keeps_bad_bytes: bool,
    has_binary_data: bool,
    has_numeric_dates: bool,
}

impl ColumnReader {
    pub(super) fn new(declared_type: &str, keeps_bad_bytes: bool) -> Self {
        let places =
            declared_type.split([',', ')']).nth(1).and_then(|places| places.trim().parse().ok());
        Self {
            kind: field_type(declared_type),
            places: places.unwrap_or(0),
            keeps_bad_bytes,
            has_binary_data: false,
            has_numeric_dates: false,
        }
    }

    pub(super) fn push(&mut self, value: ValueRef, row: &mut Row) -> Result<()> {
        match value {
            ValueRef::Null => row.push("", Declared::Nothing),
            ValueRef::Integer(number) => self.push_number(number as f64, number.to_string(), row),
            // The shortest digits that stand for exactly this float.
            ValueRef::Real(number) => {
                self.push_number(number, number::standard_spelling(&format!("{number:e}")), row)
            }
            ValueRef::Text(bytes) => match str::from_utf8(bytes) {
                Ok(text) => row.push(text, Declared::String),
                Err(_) if self.keeps_bad_bytes => {
                    row.push(&undecodable::from_utf8(bytes), Declared::Text)
                }
                Err(_) => {
                    return Err(
                        ImportError::Undecodable { line: row.line, encoding: "UTF-8" }.into()
                    );
                }
            },
            ValueRef::Blob(bytes) => {
                self.has_binary_data |= !bytes.is_empty();
                row.push(&hex::encode(bytes), Declared::Text);
            }
        }
        Ok(())
    }

    pub(super) fn warnings(&self, name: &str) -> impl Iterator<Item = Warning> {
        let binary = self.has_binary_data.then(|| Warning::BinaryData { field: name.to_owned() });
        let dates =
            self.has_numeric_dates.then(|| Warning::NumericDates { field: name.to_owned() });
        binary.into_iter().chain(dates)
    }

    fn push_number(&mut self, number: f64, spelt: String, row: &mut Row) {
        if self.kind == Some(FieldType::Boolean) && (number == 0.0 || number == 1.0) {
            row.push(if number == 1.0 { "true" } else { "false" }, Declared::Nothing);
        } else if let Some(moment) =
            self.kind.filter(|kind| kind.is_date()).and_then(|kind| as_moment(number, kind))
        {
            self.has_numeric_dates = true;
            row.push(&moment, Declared::Nothing);
        } else {
            row.push(&number::padded(spelt, self.places), Declared::Number);
        }
    }
}

/// By parts of its name, as SQLite itself goes.
fn field_type(declared_type: &str) -> Option<FieldType> {
    let declared_type = declared_type.to_ascii_uppercase();
    let has = |parts: &[&str]| parts.iter().any(|part| declared_type.contains(part));
    if has(&["BOOL"]) || declared_type == "BIT" {
        Some(FieldType::Boolean)
    } else if has(&["DATETIME", "TIMESTAMP"]) {
        Some(FieldType::DateTime)
    } else if has(&["DATE"]) {
        Some(FieldType::Date)
    } else if has(&["INT"]) {
        Some(FieldType::Integer)
    } else if has(&["REAL", "FLOA", "DOUB", "DEC", "NUMERIC", "MONEY"]) {
        Some(FieldType::Decimal)
    } else {
        None
    }
}

fn as_moment(number: f64, kind: FieldType) -> Option<String> {
    let milliseconds = if JULIAN_DAYS.contains(&number) {
        (number - JULIAN_DAY_OF_1970) * 86_400_000.0
    } else if UNIX_SECONDS.contains(&number) {
        number * 1_000.0
    } else if UNIX_MILLISECONDS.contains(&number) {
        number
    } else {
        return None;
    };
    let moment = Timestamp::from_millisecond(milliseconds.round() as i64).ok()?;
    let in_utc = TimeZone::UTC.to_datetime(moment);
    let is_whole_day = kind == FieldType::Date && in_utc.time() == jiff::civil::Time::midnight();
    Some(if is_whole_day { in_utc.date().to_string() } else { moment.to_string() })
}
