//! A cell's class: all the ways in which the cell could be read, without its value.

use super::null_words::NullWord;
use crate::import::row::DeclaredType;
use crate::value::{Amount, DateOrder, DecimalMark, FieldType, Format, Unit};

/// What a cell could be. The default is plain text. A column has few different classes, however
/// many cells it has.
#[derive(Default, Clone, Copy, PartialEq, Eq)]
pub(crate) struct CellClass {
    /// What the file says about the cell's type.
    pub(super) declared: DeclaredType,

    pub(super) with_decimal_point: NumberKind,
    pub(super) with_decimal_comma: NumberKind,
    pub(super) unit: Option<Unit>,
    pub(super) is_zero: bool,
    /// Whether the number is marked as negative by brackets or a trailing minus, as `(1)` and `1-`
    /// are.
    pub(super) has_accounting_sign: bool,
    pub(super) is_negative: bool,
    pub(super) is_infinite: bool,
    /// Whether the number could also be a phone number, such as `+49` or `+1.5550100`.
    pub(super) may_be_phone_number: bool,
    /// Whether the cell's digits are best kept as text, as those of `007` are.
    pub(super) is_code: bool,

    pub(super) date_orders: DateOrders,
    /// Whether the date has no separators, as in `20240325`.
    pub(super) is_compact_date: bool,
    /// Whether the date is written like `24-03-25`, which starts with the year as often as not.
    pub(super) hides_date_order: bool,
    pub(super) has_time: bool,
    /// Whether the date's year has two digits.
    pub(super) has_short_year: bool,

    pub(super) is_boolean: bool,
    /// Whether the cell is a word such as `true`, unlike `1`, which could also be a number.
    pub(super) is_unmistakably_boolean: bool,
    /// Whether the cell is `no`, which is also the code of Norway.
    pub(super) is_no: bool,

    pub(crate) is_email: bool,
    pub(crate) is_url: bool,
    /// Whether a workbook stores the cell as a number. Such a number has no spelling of its own,
    /// and so fits either decimal mark.
    pub(super) is_sheet_number: bool,
    pub(crate) null_word: Option<NullWord>,
}

/// What a cell is when it is read with one of the decimal marks.
#[derive(Default, Clone, Copy, PartialEq, Eq)]
pub(super) enum NumberKind {
    #[default]
    NoNumber,
    Whole,
    Fraction,
}

/// The orders in which a cell is a valid date. The flags are an array so that they can be compared
/// in one operation.
#[derive(Default, Clone, Copy, PartialEq, Eq)]
pub(super) struct DateOrders([bool; 4]);

impl DateOrders {
    /// Records whether the cell is a valid date in `order`. `None` means a format without a date
    /// order.
    pub(super) fn set(&mut self, order: Option<DateOrder>, is_date: bool) {
        self.0[Self::index(order)] = is_date;
    }

    pub(super) fn is_empty(self) -> bool {
        self == Self::default()
    }

    fn contains(self, order: Option<DateOrder>) -> bool {
        self.0[Self::index(order)]
    }

    fn index(order: Option<DateOrder>) -> usize {
        match order {
            None => 0,
            Some(DateOrder::DayFirst) => 1,
            Some(DateOrder::MonthFirst) => 2,
            Some(DateOrder::YearFirst) => 3,
        }
    }
}

impl CellClass {
    /// Whether [`Format::read`] can read a cell of this class. For types that are not listed here,
    /// any text counts as fitting: they cause no misfit warnings and are never inferred.
    pub(super) fn fits(&self, format: Format) -> bool {
        let number = if Amount::suits(self.unit, format.currency) {
            self.number_with(format.decimal_mark)
        } else {
            NumberKind::NoNumber
        };
        let is_date = self.date_orders.contains(format.date_order);
        match format.kind {
            FieldType::Integer => number == NumberKind::Whole,
            FieldType::Decimal => number != NumberKind::NoNumber,
            FieldType::Boolean => self.is_boolean,
            FieldType::Date => is_date && !self.has_time,
            FieldType::DateTime => is_date,
            FieldType::Email => self.is_email,
            FieldType::Url => self.is_url,
            _ => true,
        }
    }

    /// Whether a cell of this class fits `format`, and is also evidence that its column has that
    /// format. `20240325` fits a date, but does not suggest one.
    pub(super) fn suggests(&self, format: Format) -> bool {
        let is_evident = match format.kind {
            FieldType::Boolean => self.is_unmistakably_boolean,
            FieldType::Date | FieldType::DateTime => !self.is_compact_date,
            _ => true,
        };
        let file_allows_it = match self.declared {
            DeclaredType::Text => false,
            DeclaredType::String => format.kind.is_date(),
            DeclaredType::Nothing | DeclaredType::Number | DeclaredType::Absent => true,
        };
        self.fits(format) && is_evident && file_allows_it
    }

    /// Whether the cell is a number with either decimal mark.
    pub(super) fn is_number(&self) -> bool {
        self.with_decimal_point != NumberKind::NoNumber
            || self.with_decimal_comma != NumberKind::NoNumber
    }

    /// Whether the cell reads as a number, although the file says that it is text.
    pub(super) fn is_number_in_text_cell(&self) -> bool {
        self.declared == DeclaredType::Text && self.is_number()
    }

    pub(super) fn has_fraction(&self, mark: DecimalMark) -> bool {
        self.number_with(mark) == NumberKind::Fraction
    }

    /// Whether the cell is one of these words for a missing value.
    pub(super) fn is_one_of(&self, null_words: &[&str]) -> bool {
        self.null_word.is_some_and(|word| null_words.contains(&word.text()))
    }

    fn number_with(&self, mark: DecimalMark) -> NumberKind {
        match mark {
            DecimalMark::Point => self.with_decimal_point,
            DecimalMark::Comma => self.with_decimal_comma,
        }
    }
}
