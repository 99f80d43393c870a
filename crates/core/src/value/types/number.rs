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
    is_link_key_candidate: true,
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

/// Returns `None` if `text` is not a number, or if its unit differs from the field's currency.
fn parse(format: Format, text: &str) -> Option<Decimal> {
    let amount = Amount::parse(text, format.decimal_mark)?;
    Amount::suits(amount.unit, format.currency).then_some(amount.value)
}

/// Converts a typed number to the cell to store. A typed point is always a decimal point, as in the
/// standard spelling that the user sees. The standard spelling has no commas, so text with a comma
/// is first tried in the field's own format.
fn accept(format: Format, typed: &str) -> Cow<'_, str> {
    // Without this, `1.250` would be a misfit in an integer field and be stored as typed. A field
    // with a decimal comma would then read it as 1250.
    let format = format.lenient();
    if typed.contains(',') && !format.read(typed).is_misfit() {
        return typed.into();
    }
    let standard = Format { decimal_mark: DecimalMark::Point, ..format };
    format.adopt(typed, standard)
}
