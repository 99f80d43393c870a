//! Finds the class of a cell. This runs for every cell of a file, so the cheap tests come first.

use rust_decimal::Decimal;

use super::cell_class::{CellClass, DateOrders, NumberKind};
use super::null_words::NullWord;
use crate::import::row::{DeclaredType, Row};
use crate::value::{Amount, DateOrder, DecimalMark, Scientific, address, boolean, date, number};

/// No number or date is longer than this.
const MAX_VALUE_BYTES: usize = 96;
/// A number with up to this many digits fits into 64 bits, so it needs no parser to check its size.
const MAX_PLAIN_DIGITS: usize = 18;
/// In UTF-8, Arabic letters start with this byte. The scripts before Arabic have no digits of their
/// own.
const FIRST_BYTE_OF_ARABIC: u8 = 0xd8;

/// Classifies the cells of one column, and stores the first example of each kind of ambiguity.
#[derive(Default, Clone)]
pub(super) struct Classifier {
    /// Whether to also test for readings that inference never chooses by itself, such as an email
    /// address, or `20240325` as a date. This is slower, and changes no inferred type.
    tries_all_types: bool,
    pub(super) examples: AmbiguousExamples,
}

/// Ambiguous cells, shown as examples when the user is asked how to read the column.
#[derive(Default, Clone)]
pub(super) struct AmbiguousExamples {
    /// A number whose value depends on the decimal mark, such as `1,234`.
    pub(super) number: Option<String>,
    /// A date whose value depends on the order of day and month, such as `03/04/2024`.
    pub(super) date: Option<String>,
    /// A date whose year of two digits could also come first.
    pub(super) short_year_date: Option<String>,
}

impl Classifier {
    pub(super) fn for_all_types() -> Self {
        Self { tries_all_types: true, ..Self::default() }
    }

    /// Returns the class of `cell`, which belongs to `row`. It must be trimmed and non-empty.
    pub(super) fn classify(&mut self, cell: &str, declared: DeclaredType, row: &Row) -> CellClass {
        let mut class = if row.is_from_sheet && declared == DeclaredType::Number {
            classify_sheet_number(cell)
        } else {
            self.classify_text(cell)
        };
        class.declared = declared;
        if self.tries_all_types {
            class = self.with_all_types(class, cell);
        }
        class
    }

    fn classify_text(&mut self, cell: &str) -> CellClass {
        let text = CellClass::default();
        if is_plain_integer(cell) {
            CellClass {
                with_decimal_point: NumberKind::Whole,
                with_decimal_comma: NumberKind::Whole,
                ..text
            }
        } else if is_plain_fraction(cell) {
            CellClass { with_decimal_point: NumberKind::Fraction, ..text }
        } else if boolean::is_unmistakable(cell) {
            let is_no = cell.eq_ignore_ascii_case("no");
            CellClass { is_boolean: true, is_unmistakably_boolean: true, is_no, ..text }
        } else if cannot_be_number_or_date(cell) {
            CellClass { null_word: NullWord::find(cell), is_infinite: is_infinite(cell), ..text }
        } else if number::is_code(cell) {
            CellClass { is_code: true, ..text }
        } else if cell.len() > MAX_VALUE_BYTES {
            text
        } else if let Some(written) = date::parse(cell)
            && !written.is_compact
        {
            self.with_date(text, written, cell)
        } else {
            self.classify_number(cell)
        }
    }

    /// Extends `class` with the readings that only a user or a suggestion can choose.
    fn with_all_types(&mut self, mut class: CellClass, cell: &str) -> CellClass {
        class.is_boolean = boolean::parse(cell).is_some();
        if !class.is_number() && class.date_orders.is_empty() && cell.contains(['.', ':']) {
            class.is_email = address::is_email(cell);
            class.is_url = !class.is_email && address::is_url(cell);
        }
        match date::compact(cell) {
            Some(written) => self.with_date(class, written, cell),
            None => class,
        }
    }

    /// Adds to `class` the orders in which the cell is a date.
    fn with_date(&mut self, class: CellClass, written: date::ParsedDate, cell: &str) -> CellClass {
        let day_first = written.date(Some(DateOrder::DayFirst));
        let month_first = written.date(Some(DateOrder::MonthFirst));
        let year_first = written.date(Some(DateOrder::YearFirst));
        let year_last = day_first.or(month_first);

        if are_different_values(year_first, year_last) {
            set_if_none(&mut self.examples.short_year_date, cell);
        }
        let is_date = year_last.is_some() || year_first.is_some();
        if are_different_values(day_first, month_first)
            || (written.has_ambiguous_year_position && is_date)
        {
            set_if_none(&mut self.examples.date, cell);
        }

        let mut date_orders = DateOrders::default();
        date_orders.set(None, written.date(None).is_some());
        date_orders.set(Some(DateOrder::DayFirst), day_first.is_some());
        date_orders.set(Some(DateOrder::MonthFirst), month_first.is_some());
        date_orders.set(Some(DateOrder::YearFirst), year_first.is_some());
        CellClass {
            date_orders,
            has_time: written.has_time(),
            has_short_year: written.has_short_year,
            is_compact_date: written.is_compact,
            hides_date_order: written.has_ambiguous_year_position,
            ..class
        }
    }

    /// Classifies `cell` as a number. Returns the plain text class if it is not a number with
    /// either decimal mark.
    fn classify_number(&mut self, cell: &str) -> CellClass {
        let with_point = Amount::parse(cell, DecimalMark::Point);
        let with_comma = Amount::parse(cell, DecimalMark::Comma);
        let Some(amount) = with_point.or(with_comma) else { return classify_scientific(cell) };

        if with_comma.is_some_and(|other| other.value != amount.value) {
            set_if_none(&mut self.examples.number, cell);
        }
        CellClass {
            with_decimal_point: number_kind(with_point),
            with_decimal_comma: number_kind(with_comma),
            unit: amount.unit,
            is_zero: amount.value.is_zero(),
            has_accounting_sign: amount.has_accounting_sign,
            is_negative: amount.value.is_sign_negative(),
            may_be_phone_number: amount.unit.is_none() && may_be_phone_number(cell, amount.value),
            ..CellClass::default()
        }
    }
}

fn set_if_none(example: &mut Option<String>, cell: &str) {
    if example.is_none() {
        *example = Some(cell.to_owned());
    }
}

/// Whether both readings of a cell are valid, and differ.
fn are_different_values<T: PartialEq>(first: Option<T>, second: Option<T>) -> bool {
    first.is_some() && second.is_some() && first != second
}

fn number_kind(amount: Option<Amount>) -> NumberKind {
    match amount {
        None => NumberKind::NoNumber,
        Some(amount) if amount.value.scale() == 0 => NumberKind::Whole,
        Some(_) => NumberKind::Fraction,
    }
}

/// `cell` is a workbook's number in the standard spelling.
fn classify_sheet_number(cell: &str) -> CellClass {
    let is_finite = cell.bytes().any(|byte| byte.is_ascii_digit());
    let kind = if !is_finite {
        NumberKind::NoNumber
    } else if cell.contains(['.', 'e']) {
        NumberKind::Fraction
    } else {
        NumberKind::Whole
    };
    CellClass {
        with_decimal_point: kind,
        with_decimal_comma: kind,
        is_zero: !cell.bytes().any(|byte| matches!(byte, b'1'..=b'9')),
        is_negative: cell.starts_with('-'),
        is_sheet_number: true,
        ..CellClass::default()
    }
}

/// A number with an exponent never counts as whole.
fn classify_scientific(cell: &str) -> CellClass {
    let kind_with = |mark| match Scientific::read(cell, mark) {
        Some(_) => NumberKind::Fraction,
        None => NumberKind::NoNumber,
    };
    CellClass {
        with_decimal_point: kind_with(DecimalMark::Point),
        with_decimal_comma: kind_with(DecimalMark::Comma),
        ..CellClass::default()
    }
}

/// Whether a cell that reads as the number `value` could be an international phone number.
fn may_be_phone_number(cell: &str, value: Decimal) -> bool {
    const MIN_SUBSCRIBER_DIGITS: u32 = 7;
    const MIN_WHOLE_NUMBER: i128 = 100_000_000;
    let Some(after_plus) = cell.strip_prefix('+') else { return false };

    let has_only_digits = after_plus.bytes().all(|byte| byte.is_ascii_digit());
    // The groups of `+33.123.456.789` read as thousands.
    let is_long_and_grouped = value.scale() == 0 && value.mantissa() >= MIN_WHOLE_NUMBER;
    // What follows the country code of `+1.5550100` reads as decimal places.
    let has_long_fraction = value.scale() >= MIN_SUBSCRIBER_DIGITS;
    has_only_digits || is_long_and_grouped || has_long_fraction
}

/// Whether the cell is infinity, as Python, R or JavaScript writes it.
fn is_infinite(cell: &str) -> bool {
    matches!(cell.strip_prefix('-').unwrap_or(cell), "inf" | "Inf" | "Infinity")
}

/// Whether the cell is a number such as `1250`. These are common, so they bypass the parsers.
fn is_plain_integer(cell: &str) -> bool {
    cell.len() <= MAX_PLAIN_DIGITS
        && !cell.starts_with('0')
        && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the cell is a number such as `12.50`, with one or two decimal places. These are common
/// and have only one reading, so they bypass the parsers.
fn is_plain_fraction(cell: &str) -> bool {
    let whole_digits = cell.bytes().take_while(u8::is_ascii_digit).count();
    let rest = &cell.as_bytes()[whole_digits..];
    let has_short_fraction = matches!(rest, [b'.', b'0'..=b'9'] | [b'.', b'0'..=b'9', b'0'..=b'9']);
    has_short_fraction && (1..=MAX_PLAIN_DIGITS).contains(&whole_digits) && !cell.starts_with('0')
}

/// Every number, code and date has a digit, and none has an `@`.
fn cannot_be_number_or_date(cell: &str) -> bool {
    let mut has_ascii_digit = false;
    let mut has_at_sign = false;
    let mut has_other_script = false;
    // One pass without branches answers all three questions.
    for byte in cell.bytes() {
        has_ascii_digit |= byte.is_ascii_digit();
        has_at_sign |= byte == b'@';
        has_other_script |= byte >= FIRST_BYTE_OF_ARABIC;
    }
    if has_at_sign {
        return true;
    }
    let has_digit = has_ascii_digit || (has_other_script && cell.chars().any(char::is_numeric));
    !has_digit
}
