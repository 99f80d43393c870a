//! The currencies whose signs are recognised beside a number.

use serde::{Deserialize, Serialize};

const CURRENCIES: &[&str] = &[
    "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "₺", "₪", "₫", "₴", "₦", "₱", "฿", "R$", "US$", "C$",
    "CA$", "A$", "AU$", "HK$", "NZ$", "S$", "kr", "kr.", "zł", "Kč", "Ft", "lei", "Fr.", "Rs",
    "Rs.", "Rp", "руб.", "грн", "円", "元", "원", "AUD", "BRL", "CAD", "CHF", "CNY", "CZK", "DKK",
    "EUR", "GBP", "HUF", "INR", "JPY", "MXN", "NOK", "NZD", "PLN", "RUB", "SEK", "TRY", "USD",
    "ZAR",
];

/// The currencies whose countries mostly write a decimal point.
const WITH_DECIMAL_POINT: &[&str] = &[
    "$", "£", "₹", "₪", "₦", "₱", "฿", "US$", "C$", "CA$", "A$", "AU$", "HK$", "NZ$", "S$", "Fr.",
    "Rs", "Rs.", "元", "AUD", "CAD", "CHF", "CNY", "GBP", "INR", "MXN", "NZD", "USD",
];

/// A currency, identified by its sign or code as written. `€` and `EUR` are thus two currencies.
/// The number is an index into `CURRENCIES`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Currency(u8);

impl Currency {
    pub fn sign(self) -> &'static str {
        CURRENCIES[usize::from(self.0)]
    }

    pub(crate) fn usually_has_decimal_point(self) -> bool {
        WITH_DECIMAL_POINT.contains(&self.sign())
    }

    pub(super) fn from_sign(sign: &str) -> Option<Self> {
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
        Self::from_sign(&sign).ok_or_else(|| format!("there is no currency {sign}"))
    }
}
