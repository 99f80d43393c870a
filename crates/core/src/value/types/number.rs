//! The types for whole and decimal numbers. `value::number` and `value::amount` parse their digits.

use std::borrow::Cow;

use rust_decimal::Decimal;

use super::definition::{ComparisonGroup, Definition, ExtraRules, Family, read_trimmed};
use super::{CellShape, Editor, FieldType, Filters, Presentation, SqlType, Totals};
use crate::value::{Amount, DecimalMark, Format, Scientific, Value};

pub(super) const DECIMAL: Definition = Definition {
    name: "decimal",
    example: "a number such as 12.50",
    presentation: Presentation {
        label: "Decimal number",
        icon: "decimals-arrow-right",
        cell: CellShape::Number,
        editor: Editor::Line,
    },
    family: Family::Number,
    read: read_decimal,
    accept,
    extra_rules: ExtraRules::Range,
    comparison_group: Some(ComparisonGroup::Numbers),
    filters: Filters::Amounts,
    totals: Totals::SumAndAverage,
    // SQL has only floats, which would lose digits.
    sql_type: SqlType::Text,
    ..Definition::BASE
};

pub(super) const INTEGER: Definition = Definition {
    name: "integer",
    example: "a whole number",
    presentation: Presentation { label: "Whole number", icon: "hash", ..DECIMAL.presentation },
    read: read_integer,
    lenient_type: Some(FieldType::Decimal),
    sql_type: SqlType::Integer,
    can_be_guessed_key: true,
    ..DECIMAL
};

fn read_decimal(format: Format, cell: &str) -> Value<'_> {
    read_trimmed(cell, |text| match parse(format, text) {
        Some(number) => Some(Value::Number(number)),
        None => Scientific::read(text, format.decimal_mark),
    })
}

fn read_integer(format: Format, cell: &str) -> Value<'_> {
    read_trimmed(cell, |text| {
        let number = parse(format, text)?;
        (number.scale() == 0).then_some(Value::Number(number))
    })
}

/// A number in another currency than the field's does not count as one.
fn parse(format: Format, text: &str) -> Option<Decimal> {
    let amount = Amount::parse(text, format.decimal_mark)?;
    Amount::suits(amount.unit, format.currency).then_some(amount.value)
}

/// A typed point is a decimal point, as in the standard spelling that the user sees. That spelling
/// has no commas, so a typed comma means what it does in the field's own cells.
fn accept(format: Format, typed: &str) -> Cow<'_, str> {
    // Read strictly, `1.250` is no whole number. It would be stored as typed, and then read as 1250.
    let format = format.lenient();
    if typed.contains(',') && !format.read(typed).is_misfit() {
        return typed.into();
    }
    let standard = Format { decimal_mark: DecimalMark::Point, ..format };
    format.adopt(typed, standard)
}
