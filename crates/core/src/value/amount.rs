//! Numbers with what people write around them: currency signs, percent, and accountants' minus signs.

use std::borrow::Cow;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::number::{self, DecimalMark};

const MAX_BYTES: usize = 96;
const CURRENCIES: &[&str] = &[
    "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "₺", "₪", "₫", "₴", "₦", "₱", "฿", "R$", "US$", "C$",
    "CA$", "A$", "AU$", "HK$", "NZ$", "S$", "kr", "kr.", "zł", "Kč", "Ft", "lei", "Fr.", "Rs",
    "Rs.", "Rp", "руб.", "грн", "円", "元", "원", "AUD", "BRL", "CAD", "CHF", "CNY", "CZK", "DKK",
    "EUR", "GBP", "HUF", "INR", "JPY", "MXN", "NOK", "NZD", "PLN", "RUB", "SEK", "TRY", "USD",
    "ZAR",
];
/// Those whose countries mostly write a decimal point.
const WITH_DECIMAL_POINT: &[&str] = &[
    "$", "£", "₹", "₪", "₦", "₱", "฿", "US$", "C$", "CA$", "A$", "AU$", "HK$", "NZ$", "S$", "Fr.",
    "Rs", "Rs.", "元", "AUD", "CAD", "CHF", "CNY", "GBP", "INR", "MXN", "NZD", "USD",
];
/// After a `+`, this many digits in a row are a phone number and no credit.
const MIN_PHONE_DIGITS: usize = 9;
/// The zeros of the Arabic, Persian, Devanagari, Bengali, Thai and full-width digits.
const ZEROS: [char; 6] = ['٠', '۰', '०', '০', '๐', '０'];
const MINUS: [char; 3] = ['-', '−', '–'];

/// A currency by its sign or code, as it was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Currency(u8);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Percent,
    Currency(Currency),
}

#[derive(Clone, Copy)]
pub(crate) struct Amount {
    /// A percentage is its fraction: `25%` is 0.25.
    pub(crate) value: Decimal,
    pub(crate) unit: Option<Unit>,
    /// Whether it is negative by brackets or a trailing minus, which also mark things that are no numbers.
    pub(crate) is_oddly_negative: bool,
}

impl Currency {
    pub fn sign(self) -> &'static str {
        CURRENCIES[usize::from(self.0)]
    }

    pub(crate) fn usually_has_decimal_point(self) -> bool {
        WITH_DECIMAL_POINT.contains(&self.sign())
    }

    fn of(sign: &str) -> Option<Self> {
        CURRENCIES.iter().position(|&known| known == sign).map(|index| Self(index as u8))
    }
}

impl From<Currency> for String {
    fn from(currency: Currency) -> Self {
        currency.sign().to_owned()
    }
}

impl TryFrom<String> for Currency {
    type Error = String;

    fn try_from(sign: String) -> Result<Self, String> {
        Self::of(&sign).ok_or_else(|| format!("there is no currency {sign}"))
    }
}

impl Amount {
    /// Whether `text` is an amount with a decimal point, or with a decimal comma.
    pub(crate) fn parses_with_some_mark(text: &str) -> bool {
        [DecimalMark::Point, DecimalMark::Comma]
            .into_iter()
            .any(|mark| Self::parse(text, mark).is_some())
    }

    pub(crate) fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        match number::parse(text, mark) {
            Some(value) => Some(Self { value, unit: None, is_oddly_negative: false }),
            None if text.len() <= MAX_BYTES => {
                Self::decorated(&with_ascii_digits(text, mark), mark)
            }
            None => None,
        }
    }

    /// Whether it can stand in a field that has this currency, or none in particular.
    pub(crate) fn suits(unit: Option<Unit>, currency: Option<Currency>) -> bool {
        unit.zip(currency).is_none_or(|(unit, currency)| unit == Unit::Currency(currency))
    }

    fn decorated(text: &str, mark: DecimalMark) -> Option<Self> {
        let first = text.find(|c: char| c.is_ascii_digit())?;
        let is_fraction = text[..first]
            .strip_suffix(mark.sign())
            .is_some_and(|rest| !rest.ends_with(char::is_alphabetic));
        let (start, end) =
            (first - usize::from(is_fraction), text.rfind(|c: char| c.is_ascii_digit())? + 1);
        let (mut before, digits, mut after) = (&text[..start], &text[start..end], &text[end..]);
        // `CAD123` is a part number.
        if before.ends_with(|c: char| c.is_ascii_uppercase()) {
            return None;
        }
        // As in `12,–` for a price without cents.
        after = after
            .strip_prefix(mark.sign())
            .and_then(|rest| rest.strip_prefix(MINUS))
            .unwrap_or(after);

        let is_bracketed = take(&mut before, &['(']);
        let is_closed = take(&mut after, &[')']);
        let (leading, trailing) = (take(&mut before, &MINUS), take(&mut after, &MINUS));
        let has_plus = take(&mut before, &['+']);
        let unit = match (before.trim(), after.trim()) {
            ("", "") => None,
            ("", "%") | ("%", "") => Some(Unit::Percent),
            ("", sign) | (sign, "") => Some(Unit::Currency(Currency::of(sign)?)),
            _ => return None,
        };
        let signs = [is_bracketed, leading, trailing, has_plus]
            .into_iter()
            .filter(|&is_there| is_there)
            .count();
        if is_bracketed != is_closed || signs > 1 {
            return None;
        }
        if has_plus && unit.is_none() && (!text.starts_with('+') || is_phone_number(digits, mark)) {
            return None;
        }
        // Beside a unit, digits with spaces between are no phone number.
        let digits = if unit.is_some() { digits.replace(' ', "\u{a0}") } else { digits.to_owned() };
        let mut value =
            number::parse(&digits, mark).or_else(|| number::parse_scientific(&digits, mark))?;
        if unit == Some(Unit::Percent) {
            value.set_scale(value.scale() + 2).ok()?;
        }
        value.set_sign_negative(signs == 1 && !has_plus && !value.is_zero());
        Some(Self { value, unit, is_oddly_negative: is_bracketed || trailing })
    }
}

/// Judges what follows a `+`.
fn is_phone_number(digits: &str, mark: DecimalMark) -> bool {
    let is_long =
        digits.len() >= MIN_PHONE_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_long || (digits.contains(' ') && !digits.contains(mark.sign()))
}

/// Takes one of `signs` off either end of `text`.
fn take(text: &mut &str, signs: &[char]) -> bool {
    let rest = text.trim().strip_prefix(signs).or_else(|| text.trim().strip_suffix(signs));
    rest.inspect(|rest| *text = rest).is_some()
}

/// Also drops the marks that steer right-to-left text.
pub(super) fn with_ascii_digits(text: &str, mark: DecimalMark) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let plain = text.chars().filter(|c| !"\u{200e}\u{200f}\u{61c}".contains(*c)).map(|c| match c {
        '！'..='／' | '：' => char::from((c as u32 - 0xfee0) as u8),
        '٫' => mark.sign(),
        '٬' => '\u{a0}',
        '٪' => '%',
        _ => ZEROS
            .iter()
            .find_map(|&zero| char::from_digit((c as u32).checked_sub(zero as u32)?, 10))
            .unwrap_or(c),
    });
    plain.collect()
}
