//! Delimited text as banks, statistics packages and old programs save it.

use kartei_core::{Check, Destination, ImportOptions, Problem};

use crate::fixture::{Fixture, check, check_with};

#[tokio::test]
async fn any_number_of_comments_is_left_out_but_a_header_may_start_like_one() {
    let expected = ["site:text|depth:integer", "A|4"];
    let comments = "# gauge 7, checked; see \"log\"\n".repeat(3_000);
    let remark = ["lines 1, 2, 3, 4, 5 and 2995 more (“# gauge 7"];
    check(format!("{comments}site,depth\nA,4\n"), &expected, &remark).await;
    check("# by hand,2024\nsite,depth\nA,4\n", &expected, &["line 1"]).await;
    check("##v=2\n#site\tdepth\nA\t4\n", &["#site:text|depth:integer", "A|4"], &["line 1"]).await;
    check("#,who\n#1,Kim\n2,Lee\n", &["#:text|who:text", "#1|Kim", "2|Lee"], &[]).await;
    check("// a\n// b, c\nsite,depth\nA,4\n", &expected, &["lines 1 and 2"]).await;
    check(
        "#who,born\nKim,1985\nLee,1990\n",
        &["#who:text|born:integer", "Kim|1985", "Lee|1990"],
        &[],
    )
    .await;
    check("# of cats\n3\n", &["# of cats:integer", "3"], &[]).await;
}

#[tokio::test]
async fn a_summary_of_any_width_above_the_table_is_left_out() {
    let table = "Date;Text;Debit;Credit\n2025-01-02;Rent;500,00;\n2025-01-03;Pay;;900,50\n2025-01-04;Tea;2,10;\n";
    let expected = [
        "Date:date|Text:text|Debit:decimal|Credit:decimal",
        "2025-01-02|Rent|500.00|",
        "2025-01-03|Pay||900.50",
        "2025-01-04|Tea|2.10|",
    ];
    for summary in [
        "Holder;K. Lee;Giro\nOpening;12,00;EUR\n\n",
        "Holder;K. Lee\nOpening;12,00;EUR\n",
        "IBAN;Holder;Type;Balance;Currency\nXX12;K. Lee;Giro;12,00;EUR\n\n",
    ] {
        check(format!("{summary}{table}"), &expected, &["Line 1", "Line 2"]).await;
    }
    let narrow = "Account;12\n\nDay;Sum\n2025-01-02;5\n";
    check(narrow, &["Day:date|Sum:integer", "2025-01-02|5"], &["Line 1"]).await;
    // Statistics below a table are not the table.
    let expected = ["k:text|n:text|m:text|Field 4:text", "x|1|2|", "count|mean|min|max", "9|1|1|1"];
    let with_statistics = format!("k,n,m\n{}\ncount,mean,min,max\n9,1,1,1\n", "x,1,2\n".repeat(9));
    check(with_statistics, &expected, &["more cells", "is text", "is text"]).await;
    // A gap within a table starts no other.
    let expected = ["a:text|b:text|n:text", "p|q|1", "r|s|none", "t|u|2"];
    check("a,b,n\np,q,1\n\nr,s,none\nt,u,2\n", &expected, &["“none”"]).await;
}

#[tokio::test]
async fn a_header_that_is_one_name_short_lacks_the_first() {
    let expected = ["Field 1:text|low:integer|high:integer", "May|8|19", "June|11|23"];
    let remark = ["“low” to name the second"];
    check("low,high\nMay,8,19\nJune,11,23\n", &expected, &remark).await;
    check("\"low\" \"high\"\n\"May\" 8 19\n\"June\" 11 23\n", &expected, &remark).await;
    let expected = ["id:text|n:integer|Field 3:text", "x|1|EUR", "y|2|EUR"];
    check("id,n\nx,1,EUR\ny,2,EUR\n", &expected, &["more cells"]).await;
    check("k,n\nx,1,\ny,2,\n", &["k:text|n:integer", "x|1", "y|2"], &[]).await;

    let options = ImportOptions { has_row_names: Some(false), ..Default::default() };
    let expected = ["k:text|n:integer|Field 3:text", "x|1|p", "y|2|q"];
    check_with(options, "k,n\nx,1,p\ny,2,q\n", &expected, &["more cells"]).await;
}

#[tokio::test]
async fn a_backslash_is_an_escape_only_where_the_quotes_need_it() {
    let escaped = r#""k","v"
"a","2\" pipe, \"bent\""
"b","C:\\temp\\"
"#;
    let expected = ["k:text|v:text", r#"a|2" pipe, "bent""#, r"b|C:\temp\"];
    check(escaped, &expected, &["an escape, and left out, on lines 2 and 3"]).await;
    let paths = "k,v\n\"C:\\a\\\",\"\\\\host\\b\\\"\n";
    check(paths, &["k:text|v:text", r"C:\a\|\\host\b\"], &[]).await;
    let late = format!("v\n{}\"a \\\"b\\\" c\"\n", "plain words\n".repeat(9_000));
    check(late, &["v:text", "plain words", "a \"b\" c"], &["on line 9002"]).await;
}

#[tokio::test]
async fn text_that_is_wrapped_as_a_formula_is_text() {
    let csv = "id,f\n=\"4711\",\"=\"\"a\"\"&\"\"b\"\"\"\n\"=\"\"12\"\"\",x\n";
    let expected = ["id:text|f:text", r#"4711|="a"&"b""#, "12|x"];
    check(csv, &expected, &["taken off on lines 2 and 3"]).await;
}

#[tokio::test]
async fn the_control_characters_of_filemaker_do_not_make_a_file_binary() {
    check("v\na\x0bb\x0bc\x1dd\x1de\n", &["v:text", "a\x0bb\x0bc\x1dd\x1de"], &[]).await;
}

#[tokio::test]
async fn the_code_pages_of_the_mac_and_of_dos_are_recognised_or_named() {
    for text in
        ["Crème brûlée à Orléans", "Größe für Mädchen", "Málaga y Cádiz", "Müller und Schön"]
    {
        let mac = encoding_rs::MACINTOSH.encode(&format!("v\r{text}\r")).0.into_owned();
        check(mac, &["v:text", text], &["macintosh"]).await;
        let windows = encoding_rs::WINDOWS_1252.encode(&format!("v\r{text}\r")).0.into_owned();
        check(windows, &["v:text", text], &["read as windows-125"]).await;
    }
    check(b"v\r\nGr\x94\xe1e f\x81r M\x84dchen\r\n", &["v:text", "Größe für Mädchen"], &["cp850"])
        .await;
    check(b"v\r\nL\xd7B\xd7H in cm\xb3\r\n", &["v:text", "L×B×H in cm³"], &["windows-125"]).await;
    for (label, text) in [("IBM437", "¥"), ("cp852", "Ł"), ("850", "Ø")] {
        let options = ImportOptions { encoding: Some(label.into()), ..Default::default() };
        check_with(options, b"v\n\x9d\n", &["v:text", text], &[]).await;
    }
}

#[tokio::test]
async fn bytes_that_cannot_be_decoded_can_be_kept_and_flagged() {
    let fixture = Fixture::empty().await;
    let csv =
        ["v\nÅre, Öland, Växjö\n".replace(',', "").as_bytes(), b"Malm\xf6\ncut \xe2\x82"].concat();
    let options = ImportOptions { keeps_bad_bytes: true, ..Default::default() };
    let report = fixture.import(csv, options, Destination::FreeName).await.unwrap();

    assert_eq!(fixture.all().await, ["Åre Öland Växjö", "Malm�(F6)", "cut �(E2)�(82)"]);
    assert!(report.warnings[0].to_string().contains("lines 3 and 4 (“Malm�(F6)”"));
    let check = Check::new(&fixture.table(), 0);
    assert_eq!(check.problem_with("Malm�(F6)", ""), Some(Problem::Misfit));
    assert_eq!(check.problem_with("Malm�", ""), None);
}

#[tokio::test]
async fn rows_of_units_and_totals_are_reported_and_can_be_left_out() {
    let csv = "part,mass\n,kg\nbeam,40\npost,12\nTotal 2024,52\n";
    let kept = ["part:text|mass:text", "|kg", "beam|40", "post|12", "Total 2024|52"];
    let remarks =
        ["Line 2 looks like a row of units (“kg”)", "Line 5 looks like a row of totals", "is text"];
    check(csv, &kept, &remarks).await;

    let options = ImportOptions { skips_units: true, skips_totals: true, ..Default::default() };
    let expected = ["part:text|mass:integer", "beam|40", "post|12"];
    check_with(options.clone(), csv, &expected, &["units on line 2", "totals on line 5"]).await;
    let expected = ["part:text|mass:text", "bolt|light", "Total|40", "post|12"];
    check_with(options, "part,mass\nbolt,light\nTotal,40\npost,12\n", &expected, &["is text"])
        .await;
}

#[tokio::test]
async fn an_update_sees_through_spaces_and_names_keys_that_only_nearly_match() {
    let fixture = Fixture::with("k,n\nx1,1\n y2,2\nCafé,3\n007,4\n").await;
    let update = Destination::Update { table: fixture.table().id, key: fixture.field("k") };
    let csv = "k,n\nx1  ,10\ny2,20\ncafe,30\n7,40\nz,50\n";
    let report = fixture.import(csv, ImportOptions::default(), update).await.unwrap();

    let expected = ["x1|10", " y2|20", "Café|3", "007|4", "cafe|30", "7|40", "z|50"];
    assert_eq!(fixture.all().await, expected);
    let warnings: Vec<_> = report.warnings.iter().map(ToString::to_string).collect();
    assert!(warnings[0].contains("without those on lines 2 and 3"), "{warnings:?}");
    assert!(warnings[1].contains("“Café”") && warnings[1].contains("lines 4 and 5 (“cafe”, “7”)"));
}
