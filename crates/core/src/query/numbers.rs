//! Exact sums at the speed of integers.

use rust_decimal::Decimal;

use super::dictionary::Dictionary;

const SCALE_BITS: u32 = 5;
/// With more decimal places, packed digits could not be shifted within 128 bits.
const MAX_SCALE: u32 = 18;
/// In place of a scale: the entry is no number, or has too many digits to be packed.
const NO_NUMBER: u32 = 30;
const TOO_LONG: u32 = 31;

/// For each dictionary entry, its digits above its count of decimal places.
#[derive(Default)]
pub(super) struct Numbers(Vec<i64>);

/// A running sum.
#[derive(Clone, Default)]
pub(super) struct Sum {
    digits: i128,
    scale: u32,
    count: u32,
    /// The numbers that `digits` has no room for.
    rest: Decimal,
}

impl Numbers {
    pub(super) fn catch_up(&mut self, dictionary: &Dictionary) {
        self.0.extend(dictionary.map(self.0.len(), |cell| {
            let Some(number) = dictionary.format.read(cell).number() else {
                return NO_NUMBER.into();
            };
            let packed = number.mantissa() << SCALE_BITS | i128::from(number.scale());
            let packed = i64::try_from(packed).ok().filter(|_| number.scale() <= MAX_SCALE);
            packed.unwrap_or(TOO_LONG.into())
        }));
    }

    /// Adds an entry, if it is a number.
    pub(super) fn add(&self, sum: &mut Sum, dictionary: &Dictionary, code: usize) {
        let (digits, scale) = (self.0[code] >> SCALE_BITS, self.0[code] as u32 % (1 << SCALE_BITS));
        if scale == NO_NUMBER {
            return;
        }
        sum.count += 1;
        if scale == TOO_LONG || sum.add_digits(digits, scale).is_none() {
            sum.rest = sum.rest.saturating_add(dictionary.value(code).number().unwrap_or_default());
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl Sum {
    /// The sum, and of how many numbers it is. None if there were none.
    ///
    /// Values have at most 19 whole digits and a table under 2²⁸ rows, so a sum fits the 28 digits of a
    /// decimal. Beyond those, its last decimal places are rounded.
    pub(super) fn finish(&self) -> Option<(Decimal, u32)> {
        let one = i128::from(power_of_ten(self.scale));
        let whole = Decimal::try_from_i128_with_scale(self.digits / one, 0).ok()?;
        let fraction = Decimal::try_from_i128_with_scale(self.digits % one, self.scale).ok()?;
        let mut sum = whole.checked_add(fraction)?.checked_add(self.rest)?;
        // Adding a zero does not add its decimal places.
        sum.rescale(self.scale.max(self.rest.scale()));
        (self.count > 0).then_some((sum, self.count))
    }

    /// None if there is no room.
    fn add_digits(&mut self, digits: i64, scale: u32) -> Option<()> {
        if scale > self.scale {
            self.digits = self.digits.checked_mul(power_of_ten(scale - self.scale).into())?;
            self.scale = scale;
        }
        let shifted = i128::from(digits) * i128::from(power_of_ten(self.scale - scale));
        self.digits = self.digits.checked_add(shifted)?;
        Some(())
    }
}

fn power_of_ten(exponent: u32) -> i64 {
    static POWERS: [i64; MAX_SCALE as usize + 1] = {
        let (mut powers, mut exponent) = ([1; _], 1);
        while exponent < powers.len() {
            powers[exponent] = powers[exponent - 1] * 10;
            exponent += 1;
        }
        powers
    };
    POWERS[exponent as usize]
}
