//! Exact sums at the speed of integers.

use rust_decimal::Decimal;

use super::dictionary::Dictionary;

const BATCH: usize = 1_024;
const SCALE_BITS: u32 = 5;
/// In place of a scale: the entry is no number, or has too many digits to be packed.
const NO_NUMBER: usize = 30;
const TOO_LONG: usize = 31;

/// For each dictionary entry, its digits above its count of decimal places.
#[derive(Default)]
pub(super) struct Numbers(Vec<i64>);

impl Numbers {
    pub(super) fn catch_up(&mut self, dictionary: &Dictionary) {
        self.0.extend(dictionary.map(self.0.len(), |cell| {
            let Some(number) = dictionary.format.read(cell).number() else {
                return NO_NUMBER as i64;
            };
            i64::try_from(number.mantissa() << SCALE_BITS | i128::from(number.scale()))
                .unwrap_or(TOO_LONG as i64)
        }));
    }

    /// The sum of the numbers among some entries, and how many they are.
    ///
    /// Values have at most 19 whole digits and a table under 2²⁸ rows, so a sum fits the 28 digits of a
    /// decimal. Beyond those, its last decimal places are rounded.
    pub(super) fn sum(
        &self,
        dictionary: &Dictionary,
        mut codes: impl Iterator<Item = usize>,
    ) -> Option<(Decimal, u32)> {
        let (mut by_scale, mut long) = ([(0_i128, 0_u32); 1 << SCALE_BITS], Vec::new());
        let (mut batch, mut numbers) = (Vec::new(), Vec::new());
        // Fetching in loops of their own lets the reads from memory overlap.
        loop {
            batch.clear();
            batch.extend(codes.by_ref().take(BATCH));
            if batch.is_empty() {
                break;
            }
            numbers.extend(batch.iter().map(|&code| self.0[code]));
            for (packed, &code) in numbers.drain(..).zip(&batch) {
                let scale = packed as usize % by_scale.len();
                by_scale[scale] =
                    (by_scale[scale].0 + i128::from(packed >> SCALE_BITS), by_scale[scale].1 + 1);
                long.extend((scale == TOO_LONG).then_some(code));
            }
        }
        let sums = (0..).zip(&by_scale[..NO_NUMBER]).filter(|(_, (_, count))| *count > 0);
        let sums = sums.map(|(scale, &(sum, count))| {
            Some((Decimal::try_from_i128_with_scale(sum, scale).ok()?, count))
        });
        let long = long.into_iter().map(|code| Some((dictionary.value(code).number()?, 1)));
        sums.chain(long).reduce(|a, b| Some((a?.0.checked_add(b?.0)?, a?.1 + b?.1)))?
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}
