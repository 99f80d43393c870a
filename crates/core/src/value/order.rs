//! How values compare, and the keys by which they are sorted.

use std::cmp::Ordering;

use crate::text::write_sort_key;
use crate::value::Value;

/// The most decimal places that a decimal can have.
pub(super) const MAX_PLACES: u32 = 28;

/// The first byte of a sort key. Misfits follow the values that fit, and blanks come last.
const FITTING: u8 = 0;
const MISFIT: u8 = 1;
const BLANK: u8 = 2;

impl Value<'_> {
    /// Returns `None` if the values cannot be ordered, such as a number and a date. A date equals
    /// every time on that day.
    pub fn compare(self, other: Value) -> Option<Ordering> {
        Some(match (self, other) {
            (Value::Text(_), Value::Text(_)) => self.sort_key().cmp(&other.sort_key()),
            (Value::Number(a), Value::Number(b)) => a.cmp(&b),
            (a, b) if a.is_number() && b.is_number() => a.sort_key().cmp(&b.sort_key()),
            (Value::Boolean(a), Value::Boolean(b)) => a.cmp(&b),
            (Value::Date(a), Value::Date(b)) => a.cmp(&b),
            (Value::DateTime(a), Value::Date(b)) => a.local.date().cmp(&b),
            (Value::Date(a), Value::DateTime(b)) => a.cmp(&b.local.date()),
            (Value::DateTime(a), Value::DateTime(b)) => a.instant().cmp(&b.instant()),
            _ => return None,
        })
    }

    /// Text must match exactly. Numbers and dates are compared by value. References are equal if
    /// their ids are, and a reference also equals its label as plain text.
    pub(crate) fn equals(self, other: Value) -> bool {
        match (self, other) {
            (Value::Reference(a), Value::Reference(b)) => a.record() == b.record(),
            (Value::Misfit(cell), _) => cell.trim() == other.shown().trim(),
            (Value::Reference(reference), Value::Misfit(label)) => reference.label == label,
            (Value::Date(_) | Value::DateTime(_), _) => {
                self.compare(other) == Some(Ordering::Equal)
            }
            _ => self == other,
        }
    }

    /// Returns a canonical text for the value, which does not depend on how the cell was written. A
    /// reference returns its label, and a blank returns `None`.
    pub(crate) fn identity(self) -> Option<String> {
        match self {
            Value::Blank => None,
            Value::Number(number) => Some(number.normalize().to_string()),
            _ => Some(self.to_string()),
        }
    }

    /// Returns a key whose byte order is the sort order of the values in one field.
    pub(crate) fn sort_key(self) -> Vec<u8> {
        let mut key = Vec::new();
        self.write_sort_key(&mut key);
        key
    }

    pub(crate) fn write_sort_key(self, key: &mut Vec<u8>) {
        key.push(match self {
            Value::Blank => BLANK,
            Value::Misfit(_) => MISFIT,
            _ => FITTING,
        });
        match self {
            Value::Blank => {}
            Value::Text(text) | Value::Misfit(text) => write_sort_key(text, key),
            Value::Reference(reference) => {
                write_sort_key(reference.label, key);
                // The id orders references that have the same label.
                key.push(0);
                key.extend(reference.record().to_bytes());
            }
            Value::Boolean(flag) => key.push(flag.into()),
            Value::Date(date) => {
                let [year_high, year_low] = date.year().to_be_bytes();
                key.extend([year_high, year_low, date.month() as u8, date.day() as u8]);
            }
            Value::DateTime(moment) => {
                // An offset can make the instant negative. Adding 2^72 makes it positive, and the
                // sum fits into the low ten bytes.
                let instant = moment.instant() + (1 << 72);
                key.extend(&instant.to_be_bytes()[6..]);
            }
            Value::Number(number) => write_number_key(number.mantissa(), number.scale(), key),
            Value::Scientific(number) => number.write_sort_key(key),
        }
    }
}

/// Appends the sort key of the number `digits / 10^places`. The whole part takes nine bytes, and
/// the fraction twelve.
pub(super) fn write_number_key(digits: i128, places: u32, key: &mut Vec<u8>) {
    let unit = 10_i128.pow(places);
    let whole = digits.div_euclid(unit);
    let fraction = digits.rem_euclid(unit) * 10_i128.pow(MAX_PLACES - places);

    // The whole part moves into the top nine bytes. Flipping the sign bit puts negative numbers
    // first.
    let whole = (whole << 56) ^ i128::MIN;
    key.extend(&whole.to_be_bytes()[..9]);
    key.extend(&fraction.to_be_bytes()[4..]);
}
