use super::*;

/// Each case is a cell and its standard spelling; `None` for a misfit.
#[track_caller]
fn check(format: Format, cases: &[(&str, Option<&str>)]) {
    for &(cell, expected) in cases {
        let value = format.read(cell);
        assert_eq!((!value.is_misfit()).then(|| value.to_string()).as_deref(), expected, "{cell}");
        assert_eq!(
            format.read(&format.accept(&value.shown())),
            value,
            "{cell}, typed as it is shown"
        );
    }
}

#[test]
fn integers() {
    check(
        Format::of(FieldType::Integer),
        &[
            (" 42 ", Some("42")),
            ("-9223372036854775808", Some("-9223372036854775808")),
            ("1,234,567", Some("1234567")),
            ("12,34,567", Some("1234567")),
            ("1'000", Some("1000")),
            ("  ", Some("")),
            ("9223372036854775808", None),
            ("007", None),
            ("+1", None),
            ("3E4", None),
            ("1,23", None),
            ("600 123 456", None),
            ("1.5", None),
            ("-", None),
        ],
    );
}

#[test]
fn decimals_keep_every_digit() {
    check(
        Format::of(FieldType::Decimal),
        &[
            ("4.50", Some("4.50")),
            ("-.5", Some("-0.5")),
            ("1234567890123.456789012345", Some("1234567890123.456789012345")),
            ("0.12345678901234567890123456789012", None),
            ("00.5", None),
            ("5.", None),
            ("1.2.3", None),
        ],
    );
    check(
        Format { decimal_mark: DecimalMark::Comma, ..Format::of(FieldType::Decimal) },
        &[
            ("1.234,50", Some("1234.50")),
            ("1 234,5", Some("1234.5")),
            ("1,234", Some("1.234")),
            ("1.234", Some("1234")),
        ],
    );
}

#[test]
fn dates() {
    check(
        Format::of(FieldType::Date),
        &[
            ("2024-02-29", Some("2024-02-29")),
            ("2024/2/9", Some("2024-02-09")),
            ("Sept. 5, 2024", Some("2024-09-05")),
            ("05-Mar-2024", Some("2024-03-05")),
            ("2023-02-29", None),
            ("03/04/2024", None),
            ("2024-02-29 10:00", None),
            ("2024-02/29", None),
        ],
    );
    check(
        Format { date_order: Some(DateOrder::DayFirst), ..Format::of(FieldType::Date) },
        &[
            ("03.04.2024", Some("2024-04-03")),
            ("2024-03-04", Some("2024-03-04")),
            ("04/25/2024", None),
            ("03.04.24", None),
        ],
    );
}

#[test]
fn date_times() {
    check(
        Format { date_order: Some(DateOrder::MonthFirst), ..Format::of(FieldType::DateTime) },
        &[
            ("1996-07-04 00:00:00.000", Some("1996-07-04T00:00:00")),
            ("2024-03-05", Some("2024-03-05T00:00:00")),
            ("3/5/2024 12:07 AM", Some("2024-03-05T00:07:00")),
            ("3/5/2024, 2:07:09 pm", Some("2024-03-05T14:07:09")),
            ("2024-03-05T10:00:00.25-0330", Some("2024-03-05T10:00:00.25-03:30")),
            ("2024-03-05T10:00Z", Some("2024-03-05T10:00:00Z")),
            ("2024-03-05 25:00", None),
            ("2024-03-05 10:00 CET", None),
        ],
    );
}
