use kartei_core::{Destination, Error, FieldType, Import, ImportOptions, ImportSource, Monitor};
use proptest::prelude::*;
use tokio_util::sync::CancellationToken;

use crate::fixture::{Fixture, block_on, check, refusal, seeded};

#[tokio::test]
async fn a_type_needs_95_percent_of_the_filled_cells() {
    check(
        format!("n,k\n{}n/a,x\n,x\n", "1,x\n".repeat(19)),
        &["n:integer|k:text", "1|x", "!n/a|x", "|x"],
        &["not a whole number on line 21"],
    )
    .await;
    check(
        format!("n\n{}NULL\n", "1\n".repeat(18)),
        &["n:text", "1", "NULL"],
        &["is text, because"],
    )
    .await;
    check(format!("n\n{}2.50\n", "1\n".repeat(99)), &["n:decimal", "1", "2.50"], &[]).await;
}

#[tokio::test]
async fn codes_stay_text_however_late_they_show() {
    for code in ["042", "+31201234567", "99999999999999999999", "10.100.120.130"] {
        check(format!("c\n{}{code}\n", "7\n".repeat(9_000)), &["c:text", "7", code], &[]).await;
    }
    check(
        "c,flag,land,ok\n1E5,0,NO,yes\n22E7,1,NO,No\n",
        &["c:text|flag:integer|land:text|ok:boolean", "1E5|0|NO|true", "22E7|1|NO|false"],
        &[],
    )
    .await;
}

#[tokio::test]
async fn the_decimal_mark_is_decided_for_the_whole_column() {
    check("a;b\n1.500;1.500\n2,5;2.5\n", &["a:decimal|b:decimal", "1500|1.500", "2.5|2.5"], &[])
        .await;
    check("a;b\n1.500;0,5\n", &["a:integer|b:decimal", "1500|0.5"], &[]).await;
    check("a;b\n1,500;x\n", &["a:decimal|b:text", "1.500|x"], &["taken to be a comma"]).await;
    check("p\n1,5\n2,25\n", &["p:decimal", "1.5", "2.25"], &[]).await;
}

#[tokio::test]
async fn the_date_order_is_decided_for_the_whole_column_or_not_at_all() {
    check(
        "a,b\n01/02/2020,01/02/2020\n13/02/2020,02/13/2020\n",
        &["a:date|b:date", "2020-02-01|2020-01-02", "2020-02-13|2020-02-13"],
        &[],
    )
    .await;
    check("a\n01/02/2020\n", &["a:text", "01/02/2020"], &["day-first or month-first"]).await;
    check("a\n13/02/2020\n02/13/2020\n", &["a:text", "13/02/2020", "02/13/2020"], &[]).await;
    check(
        "a\n2020-01-02\n2020-01-02 03:04\n",
        &["a:date-time", "2020-01-02T00:00:00", "2020-01-02T03:04:00"],
        &[],
    )
    .await;
}

#[tokio::test]
async fn encodings_are_recognised() {
    let expected = ["stad:text|n:integer", "Malmö på ön|1"];
    let utf16 = |bytes: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    check("\u{feff}stad,n\nMalmö på ön,1", &expected, &[]).await;
    check(utf16(u16::to_be_bytes, "\u{feff}stad\tn\r\nMalmö på ön\t1\r\n"), &expected, &[]).await;
    check(utf16(u16::to_le_bytes, "stad|n\rMalmö på ön|1\r"), &expected, &[]).await;
    let late =
        [&b"a\n"[..], &b"plain words only\n".repeat(40_000), b"Malm\xf6 p\xe5 \xf6n\n"].concat();
    check(late, &["a:text", "plain words only", "Malmö på ön"], &["windows-1252"]).await;
}

#[tokio::test]
async fn every_column_gets_a_name_of_its_own() {
    check(
        "a,A,,a 2, b \n1,1,1,1,1\n",
        &["a:integer|A 3:integer|Field 3:integer|a 2:integer|b:integer", "1|1|1|1|1"],
        &[],
    )
    .await;
    check(
        "a,b\nx,,,\n\ny,z,w,,\n",
        &["a:text|b:text|Field 3:text", "x||", "y|z|w"],
        &["on line 4"],
    )
    .await;
    check("a,b\n", &["a:text|b:text"], &[]).await;
}

#[tokio::test]
async fn what_stands_above_the_header_is_left_out_and_said() {
    check("Stock list\r\n\r\na;b\r\nx;y\r\n", &["a:text|b:text", "x|y"], &["Line 1, “Stock list”"])
        .await;
    check("sep=|\na|b,c\nx|y,z\n", &["a:text|b,c:text", "x|y,z"], &[]).await;
    check("who\nLee, Ann\nRoy, Bo\n", &["who:text", "Lee, Ann", "Roy, Bo"], &[]).await;
}

#[tokio::test]
async fn stray_quotes_lose_nothing() {
    let csv = "a,b\n\"two\r\nlines\",1\n\"Big\" Joe,2\n5\" nail,3\n\"never closed,4\nlast,5\n";
    let expected = [
        "a:text|b:integer",
        "two\r\nlines|1",
        "\"Big\" Joe|2",
        "5\" nail|3",
        "\"never closed|4",
        "last|5",
    ];
    check(csv, &expected, &["stray quotation mark on lines 4 and 6"]).await;
}

#[tokio::test]
async fn what_is_no_table_is_refused() {
    let wide = ["x"; 1_001].join(",");
    let cases: [(&[u8], &str); 8] = [
        (b"a\n\xc3\xa5\xc3\xa4\xc3\xb6 \xff", "line 2 is not valid UTF-8"),
        (b"", "it is empty"),
        (b"\n \n", "it is empty"),
        (b"PK\x03\x04rest", "workbook"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "binary data"),
        (b"%PDF-1.7", "a PDF document"),
        (b"<html><p>Not found", "a web page"),
        (wide.as_bytes(), "more than the 1000 fields"),
    ];
    for (content, part) in cases {
        let error = refusal(content).await;
        assert!(error.contains(part), "{error}");
    }
}

#[tokio::test]
async fn a_cancelled_import_leaves_nothing() {
    let fixture = Fixture::empty().await;
    let source = ImportSource::file(fixture.file("1,some text\n".repeat(100_000)));
    let prepare = async || {
        Import::prepare(source.clone(), ImportOptions::default(), Monitor::default())
            .await
            .unwrap()
            .to(Destination::FreeName)
    };
    let cancelling_half_way = || {
        let token = CancellationToken::new();
        Monitor::new(token.clone(), move |fraction| _ = (fraction > 0.5).then(|| token.cancel()))
    };

    let result = prepare().await.run(&fixture.database, cancelling_half_way()).await;
    assert!(matches!(result, Err(Error::Cancelled)));
    assert!(
        fixture
            .sql("SELECT name FROM sqlite_schema WHERE name GLOB '_kartei_records_*'")
            .is_empty()
    );

    assert_eq!(
        fixture.sql("SELECT format('%d', freelist_count) FROM pragma_freelist_count"),
        ["0"]
    );

    let path = fixture.folder.path().join("new.kartei");
    let result = prepare().await.run_in_new_database(&path, cancelling_half_way()).await;
    assert!(matches!(result, Err(Error::Cancelled)));
    assert!(!path.exists());
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_text_that_was_written_as_csv_comes_back(
        records in prop::collection::vec(prop::array::uniform3("[a-c0,;\" \r\n\té北]{0,6}"), 1..12),
        terminator in prop::sample::select(vec![csv::Terminator::CRLF, csv::Terminator::Any(b'\n')]),
    ) {
        let mut writer = csv::WriterBuilder::new().terminator(terminator).from_writer(Vec::new());
        writer.write_record(["k", "a", "b", "c"]).unwrap();
        records.iter().for_each(|[a, b, c]| writer.write_record(["k", a, b, c]).unwrap());
        let lines = block_on(async {
            let fixture = Fixture::empty().await;
            let options = ImportOptions { all_text: true, ..ImportOptions::default() };
            let report = fixture.import(writer.into_inner().unwrap(), options, Destination::FreeName).await.unwrap();
            assert!(report.table.fields.iter().all(|field| field.format.kind == FieldType::Text));
            fixture.all().await
        });
        prop_assert_eq!(lines, records.iter().map(|cells| format!("k|{}", cells.join("|"))).collect::<Vec<_>>());
    }

    #[test]
    fn any_bytes_are_imported_or_refused_with_a_reason(start in prop::sample::select(vec!["", "", "[{\"a\":", "{\"a\":[", "<a><b/>", "PK\x03\x04"]), bytes in prop::collection::vec(prop_oneof![any::<u8>(), prop::sample::select(b"\",;\r\n01-./: a{}[]<>&".to_vec())], 0..200)) {
        let result = block_on(async { Fixture::empty().await.import([start.as_bytes(), &bytes].concat(), ImportOptions::default(), Destination::FreeName).await });
        prop_assert!(matches!(result, Ok(_) | Err(Error::Import { .. })), "{:?}", result);
    }
}

#[tokio::test]
async fn what_may_have_been_misread_is_remarked_on() {
    check("a,b\n1,\"\n2,\"\n", &["a:integer|b:text", "1|\n2,"], &["on line 2 runs over lines"])
        .await;
    check("town\tn\nUlm\t126.329\n", &["town:text|n:decimal", "Ulm|126.329"], &["two ways"]).await;
    check("1,Kim\n2,Lee\n", &["1:integer|Kim:text", "2|Lee"], &["looks like a record"]).await;
}

#[tokio::test]
async fn a_header_is_told_from_titles_by_the_rows_below_it() {
    check("Sales\nwho,n\nKim,5\n", &["who:text|n:integer", "Kim|5"], &["“Sales”"]).await;
    check(
        "Account,77\nwho,what,n\nKim,tea,5\n",
        &["who:text|what:text|n:integer", "Kim|tea|5"],
        &["“Account, 77”"],
    )
    .await;
    check("who\nKim\na,b,c\nLee\n", &["who:text", "Kim", "a,b,c", "Lee"], &[]).await;
    check(
        "id,who,\nA,Kim,x\nB,Lee,1\n",
        &["id:text|who:text|Field 3:text", "A|Kim|x", "B|Lee|1"],
        &[],
    )
    .await;
}

#[tokio::test]
async fn text_is_not_taken_for_another_dialect() {
    check("p, EUR;w, kg\n1,5;2,5\n", &["p, EUR:decimal|w, kg:decimal", "1.5|2.5"], &[]).await;
    check("n\n1\n\x1a", &["n:integer", "1"], &[]).await;
    check(
        b"name,price\nTea,\xa35.00\nPie,\xa34.25\n",
        &["name:text|price:decimal", "Tea|5.00", "Pie|4.25"],
        &["windows-1252"],
    )
    .await;
}
