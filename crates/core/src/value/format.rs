//! A field's format, which turns the text of cells into values, and entered text into cells.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::stored_format::StoredFormat;
use super::{Currency, DateOrder, DecimalMark, FieldType, Value};

/// A field's type, and the conventions by which its numbers and dates are written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "StoredFormat", into = "StoredFormat")]
pub struct Format {
    pub kind: FieldType,
    pub decimal_mark: DecimalMark,
    /// Without an order, a date such as `03/04/2024` does not fit.
    pub date_order: Option<DateOrder>,
    /// If the field has a currency, a number in another currency does not fit.
    pub currency: Option<Currency>,
}

impl Format {
    pub fn of(kind: FieldType) -> Self {
        Self { kind, ..Self::default() }
    }

    /// Parses a stored cell.
    #[inline]
    pub fn read(self, cell: &str) -> Value<'_> {
        (self.kind.definition().read)(self, cell)
    }

    /// Like [`read`](Self::read), but a fraction in an integer field is a number and not a misfit.
    pub fn read_leniently(self, cell: &str) -> Value<'_> {
        self.lenient().read(cell)
    }

    /// Whether typed text can be compared as less or greater than the values of this format.
    pub fn is_comparable(self, typed: &str) -> bool {
        let (format, operand) = self.operand(typed);
        format.read(&operand).is_present() && !self.kind.is_reference()
    }

    /// Prepares a typed filter operand or range bound. Returns the format to read it with, and its
    /// text as it would be stored. The format may differ from `self`, so that whole numbers can be
    /// compared with `2.5`, and times with a whole day.
    pub(crate) fn operand(self, typed: &str) -> (Self, Cow<'_, str>) {
        let format = (self.kind.definition().operand_format)(self, typed);
        (format, format.accept(typed))
    }

    /// Converts typed text to the cell to store.
    pub(crate) fn accept(self, typed: &str) -> Cow<'_, str> {
        (self.kind.definition().accept)(self, typed)
    }

    /// Converts text from the format `written_in` to a cell of this format. The text is rewritten
    /// only if this format would read it as a different value.
    pub(crate) fn adopt(self, text: &str, written_in: Self) -> Cow<'_, str> {
        if written_in == self {
            return text.into();
        }
        match written_in.read(text) {
            Value::Misfit(_) | Value::Text(_) | Value::Reference(_) => text.into(),
            value if value == self.read(text) => text.into(),
            Value::Number(number) => self.decimal_mark.spell(number).into(),
            Value::Scientific(number) => self.decimal_mark.spell(number).into(),
            value => value.to_string().into(),
        }
    }

    /// This format with the type's lenient counterpart, if the type has one.
    pub(super) fn lenient(self) -> Self {
        let kind = self.kind.definition().lenient_type.unwrap_or(self.kind);
        Self { kind, ..self }
    }
}
