//! Tests of how each type reads its cells.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Each case is a cell and its standard spelling; `None` for a misfit.
#[track_caller]
fn check(format: Format, cases: &[(&str, Option<&str>)]) {
    for &(cell, expected) in cases {
        let value = format.read(cell);
        let spelling = if value.is_misfit() { None } else { Some(value.to_string()) };
        assert_eq!(spelling.as_deref(), expected, "{cell}");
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
            ("+1", Some("1")),
            ("+1,200", Some("1200")),
            ("+4930555010", None),
            ("+49 305 550", None),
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
            ("20240229", Some("2024-02-29")),
            ("1709164800000", Some("2024-02-29")),
            ("20230229", None),
            ("240229", None),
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
            ("25/25/2024", None),
            ("03.04.24", Some("2024-04-03")),
            ("03-04-24", Some("2024-04-03")),
            ("03042024", Some("2024-04-03")),
        ],
    );
}

#[test]
fn a_date_in_the_other_order_is_a_misfit_when_stored_but_understood_when_typed() {
    let format = Format { date_order: Some(DateOrder::DayFirst), ..Format::of(FieldType::Date) };

    assert!(format.read("04/25/2024").is_misfit());
    assert_eq!(format.accept("04/25/2024"), "2024-04-25");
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
            ("2024-03-05 10:00 CET", Some("2024-03-05T10:00:00+01:00")),
            ("2024-03-05 10:00 am PDT", Some("2024-03-05T10:00:00-07:00")),
            ("2024/03/05 1:00:09 PM GMT+5:30", Some("2024-03-05T13:00:09+05:30")),
            (
                "Tue Mar 05 2024 10:00:00 GMT-0500 (Eastern Standard Time)",
                Some("2024-03-05T10:00:00-05:00"),
            ),
            ("2024-03-05 10:00:00 +0800 CST", Some("2024-03-05T10:00:00+08:00")),
            ("2024-07-05 10:00 Europe/Berlin", Some("2024-07-05T10:00:00+02:00")),
            ("2024-03-05T10:00+01:00[Europe/Paris]", Some("2024-03-05T10:00:00+01:00")),
            ("20240305143009", Some("2024-03-05T14:30:09")),
            ("20240305T1430Z", Some("2024-03-05T14:30:00Z")),
            ("20240305 14:30", Some("2024-03-05T14:30:00")),
            ("1709210096", Some("2024-02-29T12:34:56Z")),
            ("2024-03-05 10:00 CST", None),
            ("2024-03-05 10:00 sharp", None),
        ],
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_text_makes_a_reader_panic(cell in "([0-9]{1,4}|[-+.,/:()% eE$€年月٣．]|Mar|Mon|am|9{20}){0,9}") {
        for kind in FieldType::ALL {
            let format = Format { date_order: Some(DateOrder::DayFirst), ..Format::of(kind) };
            let value = format.read(&cell);
            prop_assert!(value.is_present() || cell.trim().is_empty() || value == Value::Misfit(&cell));
        }
    }
}

#[test]
fn only_web_and_mail_addresses_lead_out_of_the_app() {
    let target =
        |kind, cell| super::WebAddress::of(kind, cell).map(|address| address.as_str().to_owned());
    assert_eq!(target(FieldType::Url, "example.com/a").as_deref(), Some("https://example.com/a"));
    assert_eq!(
        target(FieldType::Email, "a?cc=b@example.com").as_deref(),
        Some("mailto:a%3Fcc%3Db@example.com")
    );
    for cell in
        ["javascript:alert(1)", "file:///etc/hosts", "kartei://a/b", "ftp://example.com", "/bin/sh"]
    {
        assert_eq!(target(FieldType::Url, cell), None, "{cell}");
    }
    assert_eq!(target(FieldType::Text, "https://example.com"), None);
}

#[test]
fn numbers_beyond_a_decimal_keep_their_digits_and_their_order() {
    let format = Format::of(FieldType::Decimal);
    check(
        format,
        &[
            ("12.50E-46", Some("1.25e-45")),
            ("-6.02e23", Some("-6.02e+23")),
            ("1.000e-28", Some("0.0000000000000000000000000001")),
            ("0.0e-99", Some("0")),
            ("12E345", None),
        ],
    );
    let rising = [
        "-2e+300",
        "-9e+20",
        "-1.5e+20",
        "-9223372036854775808.5",
        "-1e-28",
        "-9e-45",
        "-1.5e-45",
        "-1e-300",
        "0",
        "3.1e-320",
        "1.2e-45",
        "1.25e-45",
        "1e-28",
        "1.5e-28",
        "2e-28",
        "1.234567890123456e-20",
        "0.05",
        "9223372036854775807.5",
        "9.3e+18",
        "1e+19",
        "1e+400",
    ];
    for pair in rising.map(|cell| format.read(cell)).windows(2) {
        assert_eq!(pair[0].compare(pair[1]), Some(std::cmp::Ordering::Less), "{pair:?}");
        assert!(pair[0].sort_key() < pair[1].sort_key(), "{pair:?}");
    }
}

#[test]
fn a_short_year_comes_first_only_where_the_field_says_so() {
    let format = Format { date_order: Some(DateOrder::YearFirst), ..Format::of(FieldType::Date) };
    let day = Some("2024-03-25");
    check(format, &[("24/03/25", day), ("24-03-25", day), ("240325", day), ("03/04/2024", None)]);
    assert_eq!(Format::of(FieldType::Date).accept("24-03-25"), "24-03-25");

    let json = serde_json::to_string(&format).unwrap();
    assert_eq!(
        json,
        r#"{"type":"date","decimal_mark":"point","date_order":null,"year_first":true}"#
    );
    assert_eq!(serde_json::from_str::<Format>(&json).unwrap(), format);
}

#[test]
fn booleans() {
    let yes = Some("true");
    let no = Some("false");
    check(
        Format::of(FieldType::Boolean),
        &[
            ("checked", yes),
            ("X", yes),
            ("WAHR", yes),
            ("1", yes),
            ("f", no),
            ("0", no),
            ("2", None),
        ],
    );
}

#[test]
fn each_type_has_its_own_names() {
    let mut labels = std::collections::HashSet::new();
    for kind in FieldType::ALL {
        assert_eq!(serde_json::to_value(kind).unwrap(), kind.name());
        let Presentation { label, icon, .. } = kind.presentation();
        assert!(!label.is_empty() && !icon.is_empty() && !kind.example().is_empty(), "{kind:?}");
        assert!(labels.insert(label), "two types are labelled {label}");
    }
}
