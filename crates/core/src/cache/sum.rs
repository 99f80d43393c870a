//! Exact sums of decimals, at the speed of integers.
//!
//! A number is handled as its *digits* without the decimal mark, and its *scale*, which is the
//! count of its decimal places: 12.50 has the digits 1250 and the scale 2. Numbers of the same
//! scale are summed by adding their digits.

use rust_decimal::Decimal;

use crate::value::Value;

const SCALE_BITS: u32 = 5;
/// The powers of ten up to this exponent fit into 64 bits.
const MAX_SCALE: u32 = 18;
/// A sentinel scale: the value is not a number.
const NOT_A_NUMBER: u32 = 30;
/// A sentinel scale: the number has too many digits to be packed.
const TOO_LONG: u32 = 31;

/// A number in eight bytes: the scale in the lowest five bits, and the digits in the others.
#[derive(Clone, Copy)]
pub(crate) struct PackedNumber(i64);

/// A running sum.
#[derive(Clone, Default)]
pub(crate) struct Sum {
    digits: i128,
    scale: u32,
    /// How many numbers have been added, whether to `digits`, `overflow` or `scientific`.
    count: u32,
    /// The sum of the numbers that were too long to be packed, or that `digits` had no room for.
    overflow: Decimal,
    /// The sum of the numbers that are too large or too small for a decimal.
    scientific: f64,
}

impl PackedNumber {
    pub(super) fn of(value: Value) -> Self {
        let number = match value {
            Value::Number(number) => number,
            Value::Scientific(_) => return Self(TOO_LONG.into()),
            _ => return Self(NOT_A_NUMBER.into()),
        };
        let bits = (number.mantissa() << SCALE_BITS) | i128::from(number.scale());
        match i64::try_from(bits) {
            Ok(bits) if number.scale() <= MAX_SCALE => Self(bits),
            _ => Self(TOO_LONG.into()),
        }
    }

    fn digits(self) -> i64 {
        self.0 >> SCALE_BITS
    }

    fn scale(self) -> u32 {
        self.0 as u32 % (1 << SCALE_BITS)
    }
}

impl Sum {
    /// Adds a value if it is a number. Calls `parse` to get the full value only if the number is
    /// too long to be packed, or does not fit into `digits`.
    #[inline]
    pub(crate) fn add<'a>(&mut self, packed: PackedNumber, parse: impl FnOnce() -> Value<'a>) {
        let scale = packed.scale();
        if scale == NOT_A_NUMBER {
            return;
        }
        self.count += 1;
        if scale != TOO_LONG && self.try_add_digits(packed.digits().into(), scale) {
            return;
        }
        match parse() {
            Value::Scientific(number) => self.scientific += number.to_f64(),
            value => self.add_to_overflow(value.number().unwrap_or_default()),
        }
    }

    /// Adds all numbers of another sum.
    pub(crate) fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.scientific += other.scientific;
        if self.try_add_digits(other.digits, other.scale) {
            self.add_to_overflow(other.overflow);
        } else {
            self.add_to_overflow(other.as_decimal().unwrap_or_default());
        }
    }

    /// How many numbers have been added.
    pub(crate) fn count(&self) -> u32 {
        self.count
    }

    /// The sum of all numbers that a decimal can hold. None if no number has been added.
    ///
    /// Values have at most 19 whole digits and a table has under 2²⁸ rows, so the whole part fits
    /// the 28 digits of a decimal. The decimal places for which that leaves no room are rounded.
    pub(crate) fn as_decimal(&self) -> Option<Decimal> {
        if self.count == 0 {
            return None;
        }
        let one = power_of_ten(self.scale);
        let whole = Decimal::try_from_i128_with_scale(self.digits / one, 0).ok()?;
        let fraction = Decimal::try_from_i128_with_scale(self.digits % one, self.scale).ok()?;
        let mut sum = whole.checked_add(fraction)?.checked_add(self.overflow)?;
        // Adding a zero, such as 0.00, does not add its decimal places.
        sum.rescale(self.scale.max(self.overflow.scale()));
        Some(sum)
    }

    /// Returns the sum as a float if the `scientific` part changes it. Otherwise returns `None`,
    /// and the caller should use [`as_decimal`](Self::as_decimal).
    pub(crate) fn as_float_if_inexact(&self) -> Option<f64> {
        let decimal_part = f64::try_from(self.as_decimal()?).ok()?;
        let sum = decimal_part + self.scientific;
        if sum == decimal_part { None } else { Some(sum) }
    }

    fn add_to_overflow(&mut self, number: Decimal) {
        self.overflow = self.overflow.saturating_add(number);
    }

    /// Adds `digits` to the sum, after converting both to the larger scale. Returns false if the
    /// result does not fit, in which case the sum keeps its value.
    #[inline]
    fn try_add_digits(&mut self, mut digits: i128, scale: u32) -> bool {
        if scale > self.scale {
            let Some(scaled) = append_zeros(self.digits, scale - self.scale) else { return false };
            self.digits = scaled;
            self.scale = scale;
        } else if scale < self.scale {
            let Some(scaled) = append_zeros(digits, self.scale - scale) else { return false };
            digits = scaled;
        }
        let Some(sum) = self.digits.checked_add(digits) else { return false };
        self.digits = sum;
        true
    }
}

/// None if the result does not fit.
fn append_zeros(digits: i128, places: u32) -> Option<i128> {
    digits.checked_mul(power_of_ten(places))
}

#[inline]
fn power_of_ten(exponent: u32) -> i128 {
    10_i64.pow(exponent).into()
}
