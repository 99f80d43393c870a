//! A field's format as JSON, in the database and in sync.

use serde::{Deserialize, Serialize};

use super::{Currency, DateOrder, DecimalMark, FieldType, Format};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct StoredFormat {
    #[serde(rename = "type")]
    kind: FieldType,
    decimal_mark: DecimalMark,
    date_order: Option<DateOrder>,
    /// Set if the order is [`DateOrder::YearFirst`], which `date_order` never holds. Sync sends a
    /// table with this key as a body of version 2, since the first release would drop the key.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    year_first: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    currency: Option<Currency>,
}

impl From<Format> for StoredFormat {
    fn from(format: Format) -> Self {
        let Format { kind, decimal_mark, date_order, currency } = format;
        let year_first = date_order == Some(DateOrder::YearFirst);
        let date_order = if year_first { None } else { date_order };
        Self { kind, decimal_mark, date_order, year_first, currency }
    }
}

impl From<StoredFormat> for Format {
    fn from(stored: StoredFormat) -> Self {
        let StoredFormat { kind, decimal_mark, date_order, year_first, currency } = stored;
        let date_order = if year_first { Some(DateOrder::YearFirst) } else { date_order };
        Self { kind, decimal_mark, date_order, currency }
    }
}
