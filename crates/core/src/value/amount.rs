//! Numbers with what people write around them: currency signs, percent, and accountants' minus
//! signs.

use std::borrow::Cow;
use std::ops::Range;

use rust_decimal::Decimal;

use super::Currency;
use super::number::{self, DecimalMark};

/// Longer text is parsed only as a plain number, without currency or other signs.
const MAX_BYTES: usize = 96;
/// After a `+`, this many digits in a row are a phone number and not a positive amount.
const MIN_PHONE_DIGITS: usize = 9;
const MINUS: [char; 3] = ['-', '−', '–'];
/// The zeros of the Arabic, Persian, Devanagari, Bengali, Thai and full-width digits.
const ZEROS: [char; 6] = ['٠', '۰', '०', '০', '๐', '０'];
/// The invisible marks that steer right-to-left text.
const DIRECTION_MARKS: [char; 3] = ['\u{200e}', '\u{200f}', '\u{61c}'];
/// How far a full-width character lies from its ASCII counterpart.
const FULL_WIDTH_OFFSET: u32 = 0xfee0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Percent,
    Currency(Currency),
}

/// A number, and what was written around it.
#[derive(Clone, Copy)]
pub(crate) struct Amount {
    /// A percentage is its fraction: `25%` is 0.25.
    pub(crate) value: Decimal,
    pub(crate) unit: Option<Unit>,
    /// Whether brackets or a trailing minus make the amount negative, as in `(5)` or `5-`. Such
    /// text may not be a number at all: `(5)` could be a footnote.
    pub(crate) has_accounting_sign: bool,
}

/// How an amount is marked as positive or negative.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    None,
    Plus,
    LeadingMinus,
    TrailingMinus,
    Brackets,
}

/// The text on both sides of an amount's digits.
struct Surroundings<'a> {
    before: &'a str,
    after: &'a str,
}

impl Amount {
    pub(crate) fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        if let Some(value) = number::parse(text, mark) {
            return Some(Self { value, unit: None, has_accounting_sign: false });
        }
        if text.len() > MAX_BYTES {
            return None;
        }
        Self::parse_with_signs(&with_ascii_digits(text, mark), mark)
    }

    /// Whether `text` is an amount with a decimal point, or with a decimal comma.
    pub(crate) fn parses_with_some_mark(text: &str) -> bool {
        [DecimalMark::Point, DecimalMark::Comma]
            .into_iter()
            .any(|mark| Self::parse(text, mark).is_some())
    }

    /// Whether an amount in `unit` is allowed in a field with this `currency`. A number without a
    /// unit is always allowed, and a field without a currency allows every unit.
    pub(crate) fn suits(unit: Option<Unit>, currency: Option<Currency>) -> bool {
        match (unit, currency) {
            (Some(unit), Some(currency)) => unit == Unit::Currency(currency),
            _ => true,
        }
    }

    fn parse_with_signs(text: &str, mark: DecimalMark) -> Option<Self> {
        let span = find_digits(text, mark)?;
        let mut surroundings =
            Surroundings { before: &text[..span.start], after: &text[span.end..] };
        let digits = &text[span];
        // `CAD123` is a part number.
        if surroundings.before.ends_with(|c: char| c.is_ascii_uppercase()) {
            return None;
        }

        surroundings.strip_no_cents_dash(mark);
        let sign = surroundings.take_sign()?;
        let unit = match (surroundings.before.trim(), surroundings.after.trim()) {
            ("", "") => None,
            ("", "%") | ("%", "") => Some(Unit::Percent),
            ("", symbol) | (symbol, "") => Some(Unit::Currency(Currency::from_sign(symbol)?)),
            _ => return None,
        };
        // Without a unit, a `+` must be the first character and must not start a phone number.
        let has_bare_plus = sign == Sign::Plus && unit.is_none();
        if has_bare_plus && (!text.starts_with('+') || is_phone_number(digits, mark)) {
            return None;
        }

        let mut value = parse_digits(digits, unit, mark)?;
        let has_accounting_sign = matches!(sign, Sign::Brackets | Sign::TrailingMinus);
        let is_negative = has_accounting_sign || sign == Sign::LeadingMinus;
        value.set_sign_negative(is_negative && !value.is_zero());
        Some(Self { value, unit, has_accounting_sign })
    }
}

impl Surroundings<'_> {
    /// Strips the `,–` from a price such as `12,–`, where the dash means no cents and is not a
    /// minus.
    fn strip_no_cents_dash(&mut self, mark: DecimalMark) {
        if let Some(after_mark) = self.after.strip_prefix(mark.sign())
            && let Some(after_dash) = after_mark.strip_prefix(MINUS)
        {
            self.after = after_dash;
        }
    }

    /// Removes the sign from the surrounding text and returns it. Returns `None` if there are
    /// several signs, or an unmatched bracket.
    fn take_sign(&mut self) -> Option<Sign> {
        let has_opening_bracket = strip_from_either_end(&mut self.before, &['(']);
        let has_closing_bracket = strip_from_either_end(&mut self.after, &[')']);
        if has_opening_bracket != has_closing_bracket {
            return None;
        }
        let has_leading_minus = strip_from_either_end(&mut self.before, &MINUS);
        let has_trailing_minus = strip_from_either_end(&mut self.after, &MINUS);
        let has_plus = strip_from_either_end(&mut self.before, &['+']);

        match (has_opening_bracket, has_leading_minus, has_trailing_minus, has_plus) {
            (false, false, false, false) => Some(Sign::None),
            (true, false, false, false) => Some(Sign::Brackets),
            (false, true, false, false) => Some(Sign::LeadingMinus),
            (false, false, true, false) => Some(Sign::TrailingMinus),
            (false, false, false, true) => Some(Sign::Plus),
            _ => None,
        }
    }
}

/// The span from the first digit to the last. It includes the mark of `$.50`, but not the point of
/// `Rs.50`.
fn find_digits(text: &str, mark: DecimalMark) -> Option<Range<usize>> {
    let first = text.find(|c: char| c.is_ascii_digit())?;
    let last = text.rfind(|c: char| c.is_ascii_digit())?;
    let start = match text[..first].strip_suffix(mark.sign()) {
        Some(before_mark) if !before_mark.ends_with(char::is_alphabetic) => before_mark.len(),
        _ => first,
    };
    Some(start..last + 1)
}

/// The value of an amount's digits, without its sign.
fn parse_digits(digits: &str, unit: Option<Unit>, mark: DecimalMark) -> Option<Decimal> {
    // `number::parse` rejects long digit groups with plain spaces as phone numbers. With a unit
    // they cannot be a phone number, so use non-breaking spaces, which always separate thousands.
    let digits: Cow<str> =
        if unit.is_some() { digits.replace(' ', "\u{a0}").into() } else { digits.into() };
    let mut value =
        number::parse(&digits, mark).or_else(|| number::parse_scientific(&digits, mark))?;
    if unit == Some(Unit::Percent) {
        // Two more decimal places divide the value by 100.
        value.set_scale(value.scale() + 2).ok()?;
    }
    Some(value)
}

/// Whether the digits after a `+` look like a phone number.
fn is_phone_number(digits: &str, mark: DecimalMark) -> bool {
    let is_long =
        digits.len() >= MIN_PHONE_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    let is_spaced = digits.contains(' ') && !digits.contains(mark.sign());
    is_long || is_spaced
}

/// Strips one of `signs` from the start or the end of `text`. Returns whether it found one.
fn strip_from_either_end(text: &mut &str, signs: &[char]) -> bool {
    let trimmed = text.trim();
    let Some(rest) = trimmed.strip_prefix(signs).or_else(|| trimmed.strip_suffix(signs)) else {
        return false;
    };
    *text = rest;
    true
}

/// Replaces the digits and number signs of other scripts with ASCII, and drops direction marks.
pub(super) fn with_ascii_digits(text: &str, mark: DecimalMark) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    text.chars().filter(|c| !DIRECTION_MARKS.contains(c)).map(|c| to_plain(c, mark)).collect()
}

fn to_plain(c: char, mark: DecimalMark) -> char {
    match c {
        // Full-width punctuation.
        '！'..='／' | '：' => char::from((c as u32 - FULL_WIDTH_OFFSET) as u8),
        // The Arabic decimal mark, separator of thousands, and percent sign.
        '٫' => mark.sign(),
        '٬' => '\u{a0}',
        '٪' => '%',
        _ => to_ascii_digit(c).unwrap_or(c),
    }
}

fn to_ascii_digit(c: char) -> Option<char> {
    ZEROS.iter().find_map(|&zero| {
        let digit = (c as u32).checked_sub(zero as u32)?;
        char::from_digit(digit, 10)
    })
}
