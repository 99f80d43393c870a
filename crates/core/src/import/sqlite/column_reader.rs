//! Converts SQLite values to cells. SQLite has only numbers, text and bytes, so booleans and dates
//! can be recognised only by the column's declared type.

use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::Time;
use jiff::tz::TimeZone;
use rusqlite::types::ValueRef;

use crate::error::{ImportError, Result};
use crate::import::row::{DeclaredType, Row};
use crate::import::{ImportOptions, Warning};
use crate::text::undecodable;
use crate::value::{FieldType, number};

/// The years from about 1600 to 2400, as SQLite's `julianday` counts them.
const JULIAN_DAYS: Range<f64> = 2_305_000.0..2_600_000.0;
const JULIAN_DAY_OF_1970: f64 = 2_440_587.5;
/// Unix times from 1973 on. Smaller numbers may be dates such as 20240325.
const UNIX_SECONDS: Range<f64> = 1e8..1e10;
const UNIX_MILLISECONDS: Range<f64> = 1e11..1e13;
const MILLISECONDS_PER_DAY: f64 = 86_400_000.0;

/// Reads the values of one column, and collects the warnings about them.
pub(super) struct ColumnReader {
    field_type: Option<FieldType>,
    /// The declared number of decimal places, such as 2 for `DECIMAL(10,2)`.
    decimal_places: u32,
    /// Whether invalid UTF-8 is escaped instead of failing the import.
    keeps_bad_bytes: bool,
    has_binary_data: bool,
    has_numeric_dates: bool,
}

impl ColumnReader {
    pub(super) fn new(declared_type: &str, options: &ImportOptions) -> Self {
        Self {
            field_type: field_type_for(declared_type),
            decimal_places: decimal_places_in(declared_type).unwrap_or(0),
            keeps_bad_bytes: options.keeps_bad_bytes,
            has_binary_data: false,
            has_numeric_dates: false,
        }
    }

    /// The type that the column declares. `None` for text, and for types that are not known.
    pub(super) fn field_type(&self) -> Option<FieldType> {
        self.field_type
    }

    /// Appends `value` to `row` as a cell.
    pub(super) fn push_cell(&mut self, value: ValueRef, row: &mut Row) -> Result<()> {
        match value {
            ValueRef::Null => row.push("", DeclaredType::Nothing),
            ValueRef::Integer(integer) => {
                self.push_number(integer as f64, integer.to_string(), row)
            }
            ValueRef::Real(float) => {
                // `{:e}` prints the fewest digits that parse back to exactly this float.
                let digits = number::standard_spelling(&format!("{float:e}"));
                self.push_number(float, digits, row);
            }
            ValueRef::Text(bytes) => self.push_text(bytes, row)?,
            ValueRef::Blob(bytes) => {
                self.has_binary_data |= !bytes.is_empty();
                row.push(&hex::encode(bytes), DeclaredType::Text);
            }
        }
        Ok(())
    }

    /// The warnings about the values that have been read.
    pub(super) fn warnings(&self, field_name: &str) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.has_binary_data {
            warnings.push(Warning::BinaryData { field: field_name.to_owned() });
        }
        if self.has_numeric_dates {
            warnings.push(Warning::NumericDates { field: field_name.to_owned() });
        }
        warnings
    }

    fn push_text(&self, bytes: &[u8], row: &mut Row) -> Result<()> {
        if let Ok(text) = str::from_utf8(bytes) {
            row.push(text, DeclaredType::String);
        } else if self.keeps_bad_bytes {
            row.push(&undecodable::from_utf8(bytes), DeclaredType::Text);
        } else {
            return Err(ImportError::Undecodable { line: row.line, encoding: "UTF-8" }.into());
        }
        Ok(())
    }

    /// Appends a number as a boolean, a date or a number, depending on the column's type. `digits`
    /// is the exact text of the number, while `value` may be rounded.
    fn push_number(&mut self, value: f64, digits: String, row: &mut Row) {
        if self.field_type == Some(FieldType::Boolean) && (value == 0.0 || value == 1.0) {
            row.push(if value == 1.0 { "true" } else { "false" }, DeclaredType::Nothing);
        } else if let Some(field_type) = self.field_type
            && field_type.is_date()
            && let Some(date) = number_as_date(value, field_type)
        {
            self.has_numeric_dates = true;
            row.push(&date, DeclaredType::Nothing);
        } else {
            row.push(&number::padded(digits, self.decimal_places), DeclaredType::Number);
        }
    }
}

/// Maps a declared type to a field type. It matches substrings of the name, as SQLite itself does.
fn field_type_for(declared_type: &str) -> Option<FieldType> {
    let declared_type = declared_type.to_ascii_uppercase();
    let has_any = |parts: &[&str]| parts.iter().any(|part| declared_type.contains(part));
    if has_any(&["BOOL"]) || declared_type == "BIT" {
        Some(FieldType::Boolean)
    } else if has_any(&["DATETIME", "TIMESTAMP"]) {
        Some(FieldType::DateTime)
    } else if has_any(&["DATE"]) {
        Some(FieldType::Date)
    } else if has_any(&["INT"]) {
        Some(FieldType::Integer)
    } else if has_any(&["REAL", "FLOA", "DOUB", "DEC", "NUMERIC", "MONEY"]) {
        Some(FieldType::Decimal)
    } else {
        None
    }
}

/// Parses the number of decimal places from a declared type, such as 2 from `DECIMAL(10,2)`.
fn decimal_places_in(declared_type: &str) -> Option<u32> {
    let after_precision = declared_type.split([',', ')']).nth(1)?;
    after_precision.trim().parse().ok()
}

/// Formats a Julian day or a Unix time as a date in UTC. The number's magnitude decides which of
/// the two it is. Returns `None` if the number is outside all known ranges.
fn number_as_date(number: f64, field_type: FieldType) -> Option<String> {
    let unix_milliseconds = if JULIAN_DAYS.contains(&number) {
        (number - JULIAN_DAY_OF_1970) * MILLISECONDS_PER_DAY
    } else if UNIX_SECONDS.contains(&number) {
        number * 1_000.0
    } else if UNIX_MILLISECONDS.contains(&number) {
        number
    } else {
        return None;
    };

    let timestamp = Timestamp::from_millisecond(unix_milliseconds.round() as i64).ok()?;
    let in_utc = TimeZone::UTC.to_datetime(timestamp);
    if field_type == FieldType::Date && in_utc.time() == Time::midnight() {
        Some(in_utc.date().to_string())
    } else {
        Some(timestamp.to_string())
    }
}
