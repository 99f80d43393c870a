//! Plain numbers as people and programs write them. `amount` reads the numbers that have signs
//! around them.

use std::fmt::Display;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use specta::Type;

use super::Amount;

/// Thousands separators that are valid with either decimal mark: apostrophes and special spaces.
const OTHER_SEPARATORS: &str = "'’\u{a0}\u{202f}\u{2009}";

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

    fn thousands_separator(self) -> char {
        match self {
            Self::Point => ',',
            Self::Comma => '.',
        }
    }

    /// Writes a number with this mark. Its `Display` has to use a point.
    pub(crate) fn spell(self, number: impl Display) -> String {
        match self {
            Self::Point => number.to_string(),
            Self::Comma => number.to_string().replace('.', ","),
        }
    }
}

/// Reads a number exactly, keeping its count of decimal places. Its whole part has to fit into 64
/// bits.
pub(crate) fn parse(text: &str, mark: DecimalMark) -> Option<Decimal> {
    let after_minus = text.strip_prefix(['-', '−']);
    let sign = if after_minus.is_some() { -1 } else { 1 };
    let digits = after_minus.unwrap_or(text);
    let (whole, fraction) = match digits.split_once(mark.sign()) {
        Some((_, "")) => return None,
        Some(parts) => parts,
        None if digits.is_empty() => return None,
        None => (digits, ""),
    };
    // Digits with a leading zero, such as `007`, are a code and not a number.
    if whole.len() > 1 && whole.starts_with('0') {
        return None;
    }

    // A plain space separates thousands only if the text cannot be a phone number, which has nine
    // digits or more and no decimal places.
    let allows_spaces = !fraction.is_empty() || whole.len() <= "12 345 678".len();
    let is_separator = |c: char| {
        c == mark.thousands_separator()
            || OTHER_SEPARATORS.contains(c)
            || (c == ' ' && allows_spaces)
    };
    let whole = append_digits(0, whole).or_else(|| parse_grouped(whole, is_separator))?;
    if i64::try_from(sign * whole).is_err() {
        return None;
    }

    let mantissa = sign * append_digits(whole, fraction)?;
    let places = fraction.len().try_into().ok()?;
    Decimal::try_from_i128_with_scale(mantissa, places).ok()
}

/// Splits `1.5E3` or `2e-4` into the number before the `e`, and the exponent. Text such as
/// `12E345`, with neither a decimal mark nor a sign after the `e`, is a code.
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

/// Converts a number from a typed file format, such as JSON, to the standard spelling.
pub(crate) fn standard_spelling(text: &str) -> String {
    let Some((digits, exponent)) = text.split_once(['e', 'E']) else { return text.to_owned() };
    let sign = if exponent.starts_with(['+', '-']) { "" } else { "+" };
    let signed = format!("{digits}e{sign}{exponent}");
    match parse_scientific(&signed, DecimalMark::Point) {
        Some(number) => number.to_string(),
        None => signed,
    }
}

/// Formats a float with at most 15 significant digits, as Excel does. That hides the rounding noise
/// of binary fractions.
pub(crate) fn significant(number: f64) -> String {
    let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
    // Adding zero turns a negative zero into a plain one.
    standard_spelling(&format!("{:e}", rounded + 0.0))
}

/// Pads a number in the standard spelling with zeros to at least `places` decimal places.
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

/// `number` times ten to the power of `exponent`, if a decimal can hold that and its whole part
/// fits into 64 bits.
pub(super) fn shifted(number: Decimal, exponent: i16) -> Option<Decimal> {
    let places = i64::from(number.scale()) - i64::from(exponent);
    let number = if places >= 0 {
        Decimal::try_from_i128_with_scale(number.mantissa(), places as u32).ok()?
    } else {
        let factor = 10_i128.checked_pow(places.unsigned_abs() as u32)?;
        Decimal::try_from_i128_with_scale(number.mantissa().checked_mul(factor)?, 0).ok()?
    };
    i64::try_from(number.trunc()).is_ok().then_some(number)
}

/// Whether the text is digits that are best kept as text: `007`, `+4930555010`, too many for 64
/// bits, or an IP address.
pub(crate) fn is_code(text: &str) -> bool {
    let digits = text.strip_prefix('+').unwrap_or(text);
    let is_digits = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_digits {
        Amount::parse(text, DecimalMark::Point).is_none()
    } else {
        text.parse::<std::net::Ipv4Addr>().is_ok()
    }
}

/// Appends decimal `digits` to `number`, so that 12 and "34" make 1234. Returns `None` if a
/// character is not a digit, or if the number gets too large.
fn append_digits(mut number: i128, digits: &str) -> Option<i128> {
    // Low enough that appending one more digit cannot overflow.
    const LIMIT: i128 = i128::MAX / 100;
    for digit in digits.bytes() {
        if !digit.is_ascii_digit() || number >= LIMIT {
            return None;
        }
        number = number * 10 + i128::from(digit - b'0');
    }
    Some(number)
}

/// Reads `1,234,567`, or in the Indian way `12,34,567`.
fn parse_grouped(text: &str, is_separator: impl Fn(char) -> bool) -> Option<i128> {
    let separator = text.chars().find(|c| !c.is_ascii_digit())?;
    if !is_separator(separator) {
        return None;
    }

    let (leading_groups, last_group) = text.rsplit_once(separator)?;
    let is_grouped_by = |size| {
        let mut groups = leading_groups.split(separator);
        let first = groups.next().unwrap_or_default();
        (1..=size).contains(&first.len()) && groups.all(|group| group.len() == size)
    };
    let has_valid_groups = is_grouped_by(3) || (separator == ',' && is_grouped_by(2));
    if last_group.len() != 3 || !has_valid_groups {
        return None;
    }
    text.split(separator).try_fold(0, append_digits)
}
