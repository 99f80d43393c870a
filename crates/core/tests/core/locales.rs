//! Numbers, dates and headers as people in different places write them.

use kartei_core::{DateOrder, Destination, ImportOptions};

use crate::fixture::{Fixture, check};

/// One column, `v`, of these cells.
async fn check_column(cells: &[&str], kind: &str, values: &[&str], remarks: &[&str]) {
    let heading = format!("v:{kind}");
    check(format!("v\n{}\n", cells.join("\n")), &[&[heading.as_str()], values].concat(), remarks)
        .await;
}

#[tokio::test]
async fn amounts_are_numbers_if_they_agree_on_their_unit() {
    check_column(
        &["$1,234.50", "-$7", "($0.25)", "3"],
        "decimal",
        &["1234.50", "-7", "-0.25", "3"],
        &[],
    )
    .await;
    check_column(&["1.234,50 €", "12,– €", "7,25- €"], "decimal", &["1234.50", "12", "-7.25"], &[])
        .await;
    check_column(&["CHF 1'250", "CHF 123 456 789"], "integer", &["1250", "123456789"], &[]).await;
    check_column(&["€1.500", "€900"], "integer", &["1500", "900"], &["two ways"]).await;
    check_column(&["12.5%", "+3 %", "0"], "decimal", &["0.125", "0.03", "0"], &["as fractions"])
        .await;
    for text in [["$5", "€5"], ["5%", "7"], ["(1)", "(2)"], ["CAD123", "CAD124"], ["5 kg", "6 kg"]]
    {
        check_column(&text, "text", &text, &[]).await;
    }
}

#[tokio::test]
async fn digits_of_other_scripts_and_exponents_are_read_exactly() {
    check_column(&["１２．５", "٣٫٢٥", "१०"], "decimal", &["12.5", "3.25", "10"], &[]).await;
    check_column(&["1.2345E+03", "2e-3", "-1.5e2"], "decimal", &["1234.5", "0.002", "-150"], &[])
        .await;
}

#[tokio::test]
async fn dates_are_read_in_many_languages() {
    let spellings = [
        "25. März 2024",
        "25 mars 2024",
        "25 de marzo de 2024",
        "25 марта 2024 г.",
        "25 marca 2024",
        "25 Mart 2024",
        "25-mrt-2024",
        "Monday, March 25th, 2024",
        "lun. 25 mars 2024",
        "2024年3月25日",
        "2024년 3월 25일",
        "2024. 03. 25.",
        "25. 3. 2024",
    ];
    check_column(&spellings, "date", &["2024-03-25"], &[]).await;
    check_column(
        &["Mon, 25 Mar 2024 14:30:00 +0100"],
        "date-time",
        &["2024-03-25T14:30:00+01:00"],
        &[],
    )
    .await;
    check_column(&["3/25/24", "1/2/45"], "date", &["2024-03-25", "1945-01-02"], &["1930 to 2029"])
        .await;
    for text in [["1.13.24", "2.14.10"], ["Gala, 5 May 2024", "5 jui 2024"]] {
        check_column(&text, "text", &text, &[]).await;
    }
}

#[tokio::test]
async fn remarks_name_their_lines() {
    let cells = format!("v\n{}{}", "1\n".repeat(200), "?\n".repeat(7));
    check(cells, &["v:integer", "1", "!?"], &["on lines 202, 203, 204, 205, 206 and 2 more"]).await;
    let expected = ["k:text|v:text", "a|1", "b|2", "c|3", "Total:|about 6"];
    let remarks = [
        "Line 5 looks like a row of totals",
        "“v” is text, because it is not a whole number on line 5",
    ];
    check("k,v\na,1\nb,2\nc,3\nTotal:,about 6\n", &expected, &remarks).await;
}

#[tokio::test]
async fn notes_groups_and_padding_do_not_hide_the_header() {
    let expected = ["k:text|2023:integer|2024:integer", "x|1|2"];
    check(
        "Sales\nBy:,Ann\n\nk,2023,2024\nx,1,2\n",
        &expected,
        &["Line 1, “Sales”", "Line 2, “By:, Ann”"],
    )
    .await;
    let expected =
        ["k:text|Q1 in:integer|Q1 out:integer|Q2 in:integer|Q2 out:integer", "x|1|2|3|4"];
    check("k,Q1,,Q2,\n,in,out,in,out\nx,1,2,3,4\n", &expected, &["Line 1"]).await;
    check("a, b, c\nx, \"y, z\", w v\n", &["a:text|b:text|c:text", "x|y, z|w v"], &[]).await;
    // Gaps in a header alone do not make its first record a second one.
    check("a,,c\nx,y,z\np,q,r\n", &["a:text|Field 2:text|c:text", "x|y|z", "p|q|r"], &[]).await;
}

#[tokio::test]
async fn legacy_code_pages_of_other_scripts_are_recognised() {
    use encoding_rs::*;
    let samples = [
        (WINDOWS_1251, "Съешь ещё этих мягких булок"),
        (WINDOWS_1253, "Καλημέρα από την Αθήνα"),
        (WINDOWS_1250, "Příliš žluťoučký kůň úpěl"),
        (WINDOWS_1254, "küçük düşük üçüncü"),
        (SHIFT_JIS, "東京の天気は晴れです"),
        (GBK, "今天北京的天气很好"),
        (EUC_KR, "오늘 서울의 날씨는 맑습니다"),
    ];
    for (encoding, text) in samples {
        check(encoding.encode(&format!("v\n{text}\n")).0, &["v:text", text], &[encoding.name()])
            .await;
    }
}

#[tokio::test]
async fn an_amount_in_another_currency_is_flagged_when_it_is_appended() {
    let fixture = Fixture::with("v\n$5\n").await;
    let append = Destination::Append(fixture.table().id);
    let report = fixture.import("v\n€6\n", ImportOptions::default(), append).await.unwrap();
    assert_eq!(fixture.all().await, ["5", "!€6"]);
    assert!(report.warnings[0].to_string().contains("on line 2"));
}

#[tokio::test]
async fn three_places_after_a_currency_follow_its_custom_and_are_remarked_on() {
    let point = ["such as £1.459. The decimal mark was taken to be a point"];
    check_column(&["£1.459", "£1.519"], "decimal", &["1.459", "1.519"], &point).await;
    check_column(&["R$ 2.500"], "integer", &["2500"], &["taken to be a comma"]).await;
    check("k;v\na;1,789 €\n", &["k:text|v:decimal", "a|1.789"], &["taken to be a comma"]).await;
}

#[tokio::test]
async fn a_plus_marks_a_credit_unless_the_column_could_be_dialled() {
    check_column(&["+1.250,00", "+80,10"], "decimal", &["1250.00", "80.10"], &[]).await;
    check_column(&["+15", "-3", "0"], "integer", &["15", "-3", "0"], &[]).await;
    check_column(&["+15", "+2.5"], "decimal", &["15", "2.5"], &[]).await;
    for text in [
        ["+41", "+358"],
        ["+1.5550100123", "+44.2079460000"],
        ["+4315550100", "-1"],
        ["+34.612.345.678", "+351.912.345.678"],
    ] {
        check_column(&text, "text", &text, &[]).await;
    }
}

#[tokio::test]
async fn a_short_year_is_first_if_only_that_fits_and_in_doubt_between_dashes() {
    let first = ["taken to come first"];
    check_column(&["98/11/02", "01/02/03"], "date", &["1998-11-02", "2001-02-03"], &first).await;
    check_column(
        &["20-11-45", "30-09-12"],
        "text",
        &["20-11-45", "30-09-12"],
        &["such as 20-11-45"],
    )
    .await;
    let with_typo = [&["19.03.24"; 20][..], &["31.04.24"]].concat();
    check_column(&with_typo, "date", &["2024-03-19", "!31.04.24"], &["line 22", "come last"]).await;
    check_column(&with_typo[16..], "text", &["19.03.24", "31.04.24"], &["such as 19.03.24"]).await;
    check_column(&["24-03-25"], "text", &["24-03-25"], &["such as 24-03-25"]).await;
    check_column(&["20240325", "20240326"], "integer", &["20240325", "20240326"], &[]).await;

    let fixture = Fixture::empty().await;
    let options = ImportOptions { date_order: Some(DateOrder::YearFirst), ..Default::default() };
    fixture.import("v\n24-03-25\n", options, Destination::FreeName).await.unwrap();
    assert_eq!(fixture.all().await, ["2024-03-25"]);
}
