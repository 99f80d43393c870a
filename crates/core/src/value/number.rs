use std::fmt::Display;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use specta::Type;

use super::Amount;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum DecimalMark {
    /// `1,234.50`
    #[default]
    Point,
    /// `1.234,50`
    Comma,
}

impl DecimalMark {
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    pub(super) fn sign(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    /// `number` is displayed with a point.
    pub(crate) fn spell(self, number: impl Display) -> String {
        match self {
            Self::Point => number.to_string(),
            Self::Comma => number.to_string().replace('.', ","),
        }
    }
}

/// Reads a number exactly, keeping its count of decimal places. What looks like a code is no number.
pub(crate) fn parse(text: &str, mark: DecimalMark) -> Option<Decimal> {
    let (mark, thousands) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let unsigned = text.strip_prefix(['-', '−']);
    let digits = unsigned.unwrap_or(text);
    let (whole, fraction) = match digits.split_once(mark) {
        Some((_, "")) => return None,
        Some(parts) => parts,
        None if digits.is_empty() => return None,
        None => (digits, ""),
    };
    if whole.len() > 1 && whole.starts_with('0') {
        return None;
    }
    // Plain spaces also group phone numbers, which have nine digits or more and no decimal places.
    let takes_spaces = !fraction.is_empty() || whole.len() <= "12 345 678".len();
    let is_separator = |c: char| {
        c == thousands || "'’\u{a0}\u{202f}\u{2009}".contains(c) || (c == ' ' && takes_spaces)
    };
    let sign = if unsigned.is_some() { -1 } else { 1 };
    let whole = append_digits(0, whole).or_else(|| grouped(whole, is_separator))?;
    i64::try_from(sign * whole).ok()?;
    let mantissa = sign * append_digits(whole, fraction)?;
    Decimal::try_from_i128_with_scale(mantissa, fraction.len().try_into().ok()?).ok()
}

/// The number before the `e` of `1.5E3` or `2e-4`, and the exponent. But `12E345`, with neither a
/// decimal mark nor a sign, is a code.
pub(super) fn split_exponent(text: &str, mark: DecimalMark) -> Option<(Decimal, i16)> {
    let (digits, exponent) = text.split_once(['e', 'E'])?;
    let is_plain = digits.chars().all(|c| c.is_ascii_digit() || c == mark.sign() || c == '-');
    let is_marked = digits.contains(mark.sign()) || exponent.starts_with(['+', '-']);
    if !is_plain || !is_marked {
        return None;
    }
    Some((parse(digits, mark)?, exponent.parse().ok()?))
}

/// A number with an exponent, if a decimal can hold it with all its places.
pub(super) fn parse_scientific(text: &str, mark: DecimalMark) -> Option<Decimal> {
    let (digits, exponent) = split_exponent(text, mark)?;
    shifted(digits, exponent)
}

/// A number from a format that has them, such as JSON, in the standard spelling.
pub(crate) fn standard_spelling(text: &str) -> String {
    let Some((digits, exponent)) = text.split_once(['e', 'E']) else { return text.to_owned() };
    let sign = if exponent.starts_with(['+', '-']) { "" } else { "+" };
    let signed = format!("{digits}e{sign}{exponent}");
    parse_scientific(&signed, DecimalMark::Point).map_or(signed, |number| number.to_string())
}

/// The 15 digits of a float that Excel shows, without the noise of binary fractions after them.
pub(crate) fn significant(number: f64) -> String {
    let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
    standard_spelling(&format!("{:e}", rounded + 0.0))
}

/// A number in the standard spelling, with zeros added until it has `places` decimal places.
pub(crate) fn padded(plain: String, places: u32) -> String {
    if places == 0 || plain.contains('e') {
        return plain;
    }
    match plain.parse::<Decimal>() {
        Ok(mut number) if number.scale() < places => {
            number.rescale(places);
            number.to_string()
        }
        _ => plain,
    }
}

/// `number` times ten to the power of `exponent`, if a decimal can hold that.
pub(super) fn shifted(number: Decimal, exponent: i16) -> Option<Decimal> {
    let scale = i64::from(number.scale()) - i64::from(exponent);
    let mantissa = number.mantissa().checked_mul(10_i128.checked_pow((-scale).max(0) as u32)?)?;
    let number = Decimal::try_from_i128_with_scale(mantissa, scale.max(0) as u32).ok()?;
    i64::try_from(number.trunc()).is_ok().then_some(number)
}

/// Digits that are best kept as text: `007`, `+4930555010`, too many for 64 bits, or an IP address.
pub(crate) fn is_code(text: &str) -> bool {
    let digits = text.strip_prefix('+').unwrap_or(text);
    let is_digits = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_digits {
        Amount::parse(text, DecimalMark::Point).is_none()
    } else {
        text.parse::<std::net::Ipv4Addr>().is_ok()
    }
}

fn append_digits(number: i128, digits: &str) -> Option<i128> {
    const LIMIT: i128 = i128::MAX / 100;
    digits.bytes().try_fold(number, |number, digit| {
        (digit.is_ascii_digit() && number < LIMIT).then(|| number * 10 + i128::from(digit - b'0'))
    })
}

/// `1,234,567`, or in the Indian way `12,34,567`.
fn grouped(text: &str, is_separator: impl Fn(char) -> bool) -> Option<i128> {
    let separator = text.chars().find(|c| !c.is_ascii_digit()).filter(|&c| is_separator(c))?;
    let (leading, last) = text.rsplit_once(separator)?;
    let is_grouped_by = |size| {
        let mut groups = leading.split(separator);
        groups.next().is_some_and(|first| (1..=size).contains(&first.len()))
            && groups.all(|group| group.len() == size)
    };
    let is_valid = last.len() == 3 && (is_grouped_by(3) || (separator == ',' && is_grouped_by(2)));
    text.split(separator).try_fold(0, append_digits).filter(|_| is_valid)
}
