//! Exact sums at the speed of integers.

use rust_decimal::Decimal;

use super::dictionary::Dictionary;
use crate::value::Value;

const SCALE_BITS: u32 = 5;
/// The powers of ten up to this fit 64 bits.
const MAX_SCALE: u32 = 18;
/// In place of a scale: the entry is no number, or has too many digits to be packed.
const NO_NUMBER: u32 = 30;
const TOO_LONG: u32 = 31;

/// One for each dictionary entry.
#[derive(Default)]
pub(crate) struct Numbers(Vec<Packed>);

/// A number's digits above its count of decimal places.
#[derive(Clone, Copy)]
pub(crate) struct Packed(i64);

/// A running sum.
#[derive(Clone, Default)]
pub(crate) struct Sum {
    digits: i128,
    scale: u32,
    count: u32,
    /// The numbers that `digits` has no room for.
    rest: Decimal,
    /// The numbers that no decimal can hold.
    scientific: f64,
}

impl Numbers {
    pub(crate) fn catch_up(&mut self, dictionary: &Dictionary) {
        self.0.extend(dictionary.map(self.0.len(), |cell| {
            let number = match dictionary.format.read(cell) {
                Value::Number(number) => number,
                Value::Scientific(_) => return Packed(TOO_LONG.into()),
                _ => return Packed(NO_NUMBER.into()),
            };
            let packed = number.mantissa() << SCALE_BITS | i128::from(number.scale());
            let packed = i64::try_from(packed).ok().filter(|_| number.scale() <= MAX_SCALE);
            Packed(packed.unwrap_or(TOO_LONG.into()))
        }));
    }

    pub(crate) fn get(&self, code: usize) -> Packed {
        self.0[code]
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl Sum {
    /// `whole` gives the number where its packed form will not do.
    pub(crate) fn add<'a>(&mut self, Packed(packed): Packed, whole: impl FnOnce() -> Value<'a>) {
        let (digits, scale) = (packed >> SCALE_BITS, packed as u32 % (1 << SCALE_BITS));
        if scale == NO_NUMBER {
            return;
        }
        self.count += 1;
        if scale == TOO_LONG || self.add_digits(digits.into(), scale).is_none() {
            match whole() {
                Value::Scientific(number) => self.scientific += number.to_f64(),
                value => self.rest = self.rest.saturating_add(value.number().unwrap_or_default()),
            }
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.scientific += other.scientific;
        let has_room = self.add_digits(other.digits, other.scale).is_some();
        let rest = if has_room { other.rest } else { other.finish().unwrap_or_default().0 };
        self.rest = self.rest.saturating_add(rest);
    }

    /// The sum, and of how many numbers it is. None if there were none.
    ///
    /// Values have at most 19 whole digits and a table under 2²⁸ rows, so a sum fits the 28 digits of a
    /// decimal. Beyond those, its last decimal places are rounded.
    pub(crate) fn finish(&self) -> Option<(Decimal, u32)> {
        let one = power_of_ten(self.scale);
        let whole = Decimal::try_from_i128_with_scale(self.digits / one, 0).ok()?;
        let fraction = Decimal::try_from_i128_with_scale(self.digits % one, self.scale).ok()?;
        let mut sum = whole.checked_add(fraction)?.checked_add(self.rest)?;
        // Adding a zero does not add its decimal places.
        sum.rescale(self.scale.max(self.rest.scale()));
        (self.count > 0).then_some((sum, self.count))
    }

    /// The sum as a float, if numbers that no decimal can hold make a difference to it.
    pub(crate) fn inexact(&self) -> Option<f64> {
        let exact = f64::try_from(self.finish()?.0).ok()?;
        let sum = exact + self.scientific;
        (sum != exact).then_some(sum)
    }

    /// None if there is no room.
    fn add_digits(&mut self, mut digits: i128, scale: u32) -> Option<()> {
        if scale > self.scale {
            self.digits = self.digits.checked_mul(power_of_ten(scale - self.scale))?;
            self.scale = scale;
        } else if scale < self.scale {
            digits = digits.checked_mul(power_of_ten(self.scale - scale))?;
        }
        self.digits = self.digits.checked_add(digits)?;
        Some(())
    }
}

fn power_of_ten(exponent: u32) -> i128 {
    10_i64.pow(exponent).into()
}
