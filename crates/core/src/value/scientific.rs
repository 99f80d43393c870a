//! Numbers that are too small or too large for a decimal, such as `1.2e-45` and `6.02e+23`.
//!
//! They are exact in filters, sorts and exports. Only sums treat them as floats.

use std::fmt;

use rust_decimal::Decimal;

use super::Value;
use super::number::{self, DecimalMark};
use super::order::{MAX_PLACES, write_number_key};

/// A number that is written with an exponent, and that no decimal can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scientific {
    /// The absolute value is at least 1 and less than 10. Has no trailing zeros.
    mantissa: Decimal,
    exponent: i16,
}

impl Scientific {
    /// Reads a number with an exponent. The result is a plain number wherever a decimal can hold
    /// it.
    pub(crate) fn read(text: &str, mark: DecimalMark) -> Option<Value<'static>> {
        let (written, exponent) = number::split_exponent(text, mark)?;
        if written.is_zero() {
            return Some(Value::Number(Decimal::ZERO));
        }

        // Move the decimal point to just after the first digit, and adjust the exponent to match.
        let places = written.mantissa().unsigned_abs().ilog10();
        let mantissa = Decimal::try_from_i128_with_scale(written.mantissa(), places).ok()?;
        let mantissa = mantissa.normalize();
        let exponent = exponent.checked_add(places as i16 - written.scale() as i16)?;
        Some(match number::shifted(mantissa, exponent) {
            Some(number) => Value::Number(number),
            None => Value::Scientific(Self { mantissa, exponent }),
        })
    }

    /// The nearest float, which may be zero or infinite.
    pub(crate) fn to_f64(self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    pub(crate) fn significant_digits(self) -> u32 {
        self.mantissa.scale() + 1
    }

    /// Whether the number is too close to zero for a decimal, rather than too large.
    pub(crate) fn is_small(self) -> bool {
        self.exponent < 0
    }

    /// Writes the key of the nearest decimal below the number, so that it sorts among decimals. The
    /// exponent and the digits follow, to order the numbers that share that decimal.
    pub(super) fn write_sort_key(self, key: &mut Vec<u8>) {
        let is_negative = self.mantissa.is_sign_negative();
        // The mantissa as an integer, scaled to `MAX_PLACES` decimal places.
        let digits = self.mantissa.mantissa() * 10_i128.pow(MAX_PLACES - self.mantissa.scale());
        if self.is_small() {
            let divisor = 10_i128.checked_pow(self.exponent.unsigned_abs().into());
            let floor = digits.div_euclid(divisor.unwrap_or(i128::MAX));
            write_number_key(floor, MAX_PLACES, key);
        } else {
            // The whole part of a decimal value fits into 64 bits, so ±2^65 is outside its range.
            let beyond_all_decimals = if is_negative { -(1 << 65) } else { 1 << 65 };
            write_number_key(beyond_all_decimals, 0, key);
        }

        // Among negative numbers, a larger exponent makes a smaller number.
        let exponent = i32::from(self.exponent) * if is_negative { -1 } else { 1 };
        // With the sign bit flipped, the bytes of signed numbers order as the numbers do.
        key.extend((exponent ^ i32::MIN).to_be_bytes());
        key.extend((digits ^ i128::MIN).to_be_bytes());
    }
}

impl fmt::Display for Scientific {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}e{:+}", self.mantissa, self.exponent)
    }
}
