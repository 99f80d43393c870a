use std::io::{Cursor, Read, Write};

use kartei_core::{Destination, Error, Import, ImportOptions, ImportSource, Monitor, Step};
use proptest::prelude::*;
use rust_xlsxwriter::{Format, Formula, Note, Url, Workbook};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::fixture::{Fixture, block_on, check, refusal, seeded};

/// `stock()`, as LibreOffice saves it.
const XLS: &[u8] = include_bytes!("files/stock.xls");
const ODS: &[u8] = include_bytes!("files/stock.ods");

fn format(code: &str) -> Format {
    Format::new().set_num_format(code)
}

/// A table that starts at B3 below a title, with a second sheet, an empty one and a hidden one.
fn stock() -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Stock").unwrap();
    sheet.merge_range(0, 1, 0, 4, "Stock list", &Format::new()).unwrap();
    sheet.write_row(2, 1, ["shelf", "zip", "sum", "day", "time", "share", "ok", "odd"]).unwrap();
    sheet.merge_range(3, 1, 4, 1, "Top  left", &Format::new()).unwrap();
    for (row, zip, day) in [(3, 742, 45_351.0), (4, 10_115, 61.0)] {
        sheet.write_number_with_format(row, 2, zip, &format("00000")).unwrap();
        sheet
            .write_formula(row, 3, Formula::new("=0.1+0.2").set_result("0.30000000000000004"))
            .unwrap();
        sheet.write_number_with_format(row, 4, day, &format("dd/mm/yyyy")).unwrap();
        sheet.write_number_with_format(row, 5, 1.5, &format("[h]:mm")).unwrap();
        sheet.write_number_with_format(row, 6, 0.125, &format("0%")).unwrap();
        sheet.write_boolean(row, 7, row == 3).unwrap();
    }
    sheet.write_formula(3, 8, Formula::new("=1/0").set_result("#DIV/0!")).unwrap();
    sheet.write_string(4, 8, "two\nlines").unwrap();
    workbook.add_worksheet().set_name("Empty").unwrap();
    workbook
        .add_worksheet()
        .set_name("Staff")
        .unwrap()
        .write_column(0, 0, ["name", "Kim"])
        .unwrap();
    workbook.add_worksheet().set_name("Secret").unwrap().set_hidden(true).write(0, 0, "x").unwrap();
    workbook.save_to_buffer().unwrap()
}

/// One column, `v`, of numbers with their formats.
fn numbers(cells: &[(f64, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 0, "v").unwrap();
    for (row, (number, code)) in (1..).zip(cells) {
        sheet.write_number_with_format(row, 0, *number, &format(code)).unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

/// The archive with a change to the text of each of its parts.
fn rewritten<T: AsRef<[u8]>>(archive: &[u8], change: impl Fn(String) -> T) -> Vec<u8> {
    let (mut old, mut new) =
        (ZipArchive::new(Cursor::new(archive)).unwrap(), ZipWriter::new(Cursor::new(Vec::new())));
    for index in 0..old.len() {
        let (mut part, mut bytes) = (old.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut bytes).unwrap();
        new.start_file(String::from_utf8_lossy(part.name_raw()), SimpleFileOptions::default())
            .unwrap();
        new.write_all(change(String::from_utf8_lossy(&bytes).into()).as_ref()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

#[tokio::test]
async fn all_three_formats_give_the_same_table() {
    let expected = [
        "shelf:text|zip:text|sum:decimal|day:date|time:text|share:decimal|ok:boolean|odd:text",
        "Top  left|00742|0.3|2024-02-29|36:00|0.125|true|#DIV/0!",
        "Top  left|10115|0.3|1900-03-01|36:00|0.125|false|two\nlines",
    ];
    let remarks = [
        "Line 1, “Stock list”",
        "repeated for the records on line 5",
        "also has “Staff”, “Secret”",
    ];
    for workbook in [&stock(), XLS, ODS] {
        check(workbook, &expected, &remarks).await;
    }
}

#[tokio::test]
async fn a_sheet_is_chosen_by_name_or_all_are_taken_in_one_step() {
    for workbook in [&stock(), XLS, ODS] {
        let fixture = Fixture::empty().await;
        let sheet =
            |name: &str| ImportOptions { sheet: Some(name.into()), ..ImportOptions::default() };
        let unknown =
            fixture.import(workbook, sheet("Empty"), Destination::FreeName).await.unwrap_err();
        assert!(unknown.to_string().contains("The sheets are: Stock, Staff, Secret."), "{unknown}");
        fixture.import(workbook, sheet("staff"), Destination::FreeName).await.unwrap();
        assert_eq!(fixture.all().await, ["Kim"]);

        let import = Import::prepare(
            ImportSource::file(fixture.file(workbook)),
            ImportOptions::default(),
            Monitor::default(),
        );
        import
            .await
            .unwrap()
            .all_sheets(sheet)
            .run(&fixture.database, Monitor::default())
            .await
            .unwrap();
        assert_eq!(
            fixture.sql("SELECT name FROM _kartei_tables ORDER BY position"),
            ["t", "Stock", "Staff"]
        );
        fixture.database.step(Step::Undo).await.unwrap();
        assert_eq!(fixture.database.catalogue().tables.len(), 1);
    }
}

#[tokio::test]
async fn each_sheet_keeps_its_sheet_under_other_options_and_a_hidden_one_is_reported() {
    let fixture = Fixture::empty().await;
    let source = ImportSource::file(fixture.file(stock()));
    let import = Import::prepare(source, ImportOptions::default(), Monitor::default());
    let mut sheets = import.await.unwrap().each_sheet(|_| ImportOptions::default());
    for sheet in &mut sheets {
        let options = ImportOptions { nulls: vec!["-".into()], ..sheet.options().clone() };
        *sheet = sheet.with_options(options).unwrap();
    }
    let job = sheets.remove(0).together_with(sheets);
    let reports = job.run(&fixture.database, Monitor::default()).await.unwrap();

    let tables = fixture.sql("SELECT name FROM _kartei_tables ORDER BY position");
    assert_eq!(tables, ["Stock", "Staff"]);
    let last_warning = reports[0].warnings.last().unwrap().to_string();
    assert!(last_warning.contains("also has “Secret”"), "{last_warning}");
}

#[tokio::test]
async fn a_format_adds_zeros_but_never_takes_digits_away() {
    let decimals = numbers(&[
        (1.5, "0.00"),
        (1.234, "#,##0.00 €"),
        (1.0 / 3.0, "General"),
        (1e-7, "0.00E+00"),
    ]);
    check(decimals, &["v:decimal", "1.50", "1.234", "0.333333333333333", "0.0000001"], &[]).await;
    let masks = [
        (7.0, "\"A-\"000"),
        (1_234_567.0, "00000\\-0000"),
        (12_345.0, "000"),
        (501.0, "[<=99999]00000;00000-0000"),
        (5.0, "@"),
    ];
    check(numbers(&[(1.0, r#""TRUE";"TRUE";"FALSE""#)]), &["v:boolean", "true"], &[]).await;
    check(numbers(&masks), &["v:text", "A-007", "00123-4567", "12345", "00501", "5"], &[]).await;
}

#[tokio::test]
async fn both_date_systems_are_read() {
    let workbook = numbers(&[(1.0, "d-mmm-yy"), (43_889.604_166_666_664, "yyyy-mm-dd hh:mm")]);
    check(&workbook, &["v:date-time", "1900-01-01T00:00:00", "2020-02-28T14:30:00"], &[]).await;
    let mac =
        rewritten(&workbook, |part| part.replace("<workbookPr ", "<workbookPr date1904=\"1\" "));
    check(mac, &["v:date-time", "1904-01-02T00:00:00", "2024-02-29T14:30:00"], &[]).await;
}

#[tokio::test]
async fn formats_that_are_built_into_excel_go_by_their_numbers() {
    for (id, expected) in [
        (14, ["v:date", "2024-02-29"]),
        (22, ["v:date-time", "2024-02-29T00:00:00"]),
        (31, ["v:date", "2024-02-29"]),
        (4, ["v:decimal", "45351.00"]),
        (3, ["v:integer", "45351"]),
    ] {
        let workbook = rewritten(&numbers(&[(45_351.0, "0.000")]), |part| {
            part.replace("<xf numFmtId=\"164\"", &format!("<xf numFmtId=\"{id}\""))
        });
        check(workbook, &expected, &[]).await;
    }
}

#[tokio::test]
async fn a_formula_without_a_saved_result_is_reported() {
    let workbook = rewritten(&numbers(&[(1.0, "0"), (2.0, "0")]), |part| {
        part.replace("<v>2</v>", "<f>A2+1</f><v></v>")
    });
    check(workbook, &["v:integer", "1"], &["no saved result on line 3"]).await;
}

#[tokio::test]
async fn a_workbook_that_is_cut_short_or_asks_for_too_much_is_refused() {
    for workbook in [&stock(), XLS, ODS] {
        let error = refusal(&workbook[..workbook.len() / 2]).await;
        assert!(error.contains("damaged or cut short"), "{error}");
    }
    let endless = rewritten(ODS, |part| {
        part.replacen(
            "<table:table-row ",
            "<table:table-row table:number-rows-repeated=\"999999999\" ",
            1,
        )
    });
    assert!(refusal(endless).await.contains("over the limit"));

    // The size of the first part, as the archive's directory gives it.
    let mut huge = stock();
    let entry = huge.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    huge[entry + 24..][..4].copy_from_slice(&(600_u32 << 20).to_le_bytes());
    assert!(refusal(huge).await.contains("over the limit"));
}

#[tokio::test]
async fn hours_stay_hours_however_many_they_are() {
    let workbook = numbers(&[(400.25, "[h]:mm"), (1_000.0, "[hh]:mm:ss"), (0.5, "[mm]:ss")]);
    check(workbook, &["v:text", "9606:00", "24000:00", "12:00"], &[]).await;
}

#[tokio::test]
async fn hyperlinks_get_a_field_and_comments_are_reported() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["doc", "mail"]).unwrap();
    sheet.write_url(1, 0, Url::new("https://example.com/a#top").set_text("Plan")).unwrap();
    sheet.write_url(1, 1, "mailto:kim@example.com").unwrap();
    let formula = Formula::new(r#"=HYPERLINK("https://example.com/b","Bill")"#).set_result("Bill");
    sheet.write_formula(2, 0, formula).unwrap();
    sheet.write(3, 2, "late").unwrap();
    sheet.insert_note(2, 0, &Note::new("Unpaid")).unwrap();
    let expected = [
        "doc:text|doc link:text|mail:text|Field 3:text",
        "Plan|https://example.com/a#top|kim@example.com|",
        "Bill|https://example.com/b||",
        "|||late",
    ];
    let remarks = ["in the field “doc link”", "more cells", "comments on line 3"];
    check(workbook.save_to_buffer().unwrap(), &expected, &remarks).await;
}

#[tokio::test]
async fn an_xls_file_has_hyperlinks_and_comments_too() {
    // Saved by LibreOffice. The second record's hyperlink is a formula, which is not read.
    let expected = ["doc:text|doc link:text", "Plan|https://example.com/plan", "Bill|"];
    check(include_bytes!("files/links.xls"), &expected, &["has hyperlinks", "comments on line 3"])
        .await;
}

/// An ods file with one sheet of this content.
fn ods_with(content: &str) -> Vec<u8> {
    rewritten(ODS, |part| match part.split_once("<office:spreadsheet>") {
        Some((head, _)) => format!(
            "{head}<office:spreadsheet><table:table table:name='S'>{content}</table:table>\
             </office:spreadsheet></office:body></office:document-content>"
        ),
        None => part,
    })
}

#[tokio::test]
async fn an_ods_sheet_may_have_controls_hyperlinks_and_comments() {
    let row = |cell: &str| {
        format!(
            "<table:table-row><table:table-cell office:value-type='string'>{cell}</table:table-cell></table:table-row>"
        )
    };
    let content = [
        "<office:forms><form:form><form:text form:name='box'/></form:form></office:forms>"
            .to_owned(),
        row("<text:p>v</text:p>"),
        row(
            "<office:annotation><text:p>Old</text:p></office:annotation><text:p><text:a xlink:href='https://example.com/m'>Map</text:a></text:p>",
        ),
    ];
    let expected = ["v:text|v link:text", "Map|https://example.com/m"];
    check(ods_with(&content.concat()), &expected, &["has hyperlinks", "comments on line 2"]).await;
}

#[tokio::test]
async fn a_workbook_is_read_in_spite_of_utf_16_or_headers_that_disagree() {
    let workbook = numbers(&[(7.0, "0")]);
    let in_utf16 = rewritten(&workbook, |part| {
        let part = format!("\u{feff}{}", part.replace("UTF-8", "UTF-16"));
        part.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()
    });
    check(in_utf16, &["v:integer", "7"], &[]).await;

    // The header before each part has its time at the tenth byte.
    let mut with_other_times = workbook.clone();
    for start in (0..workbook.len()).filter(|&at| workbook[at..].starts_with(b"PK\x03\x04")) {
        with_other_times[start + 10] ^= 1;
    }
    check(with_other_times, &["v:integer", "7"], &[]).await;
}

#[tokio::test]
async fn a_cover_note_is_passed_over_but_a_short_list_is_not() {
    let with_first_sheet = |cells: &[&str]| {
        let mut workbook = Workbook::new();
        workbook.add_worksheet().write_column(0, 0, cells.to_vec()).unwrap();
        workbook.add_worksheet().write_row_matrix(0, 0, [["a", "b"], ["x", "y"]]).unwrap();
        workbook.save_to_buffer().unwrap()
    };
    let note = with_first_sheet(&["Stock 2024", "All figures are as of May."]);
    check(note, &["a:text|b:text", "x|y"], &["“Sheet1”, was taken for a note"]).await;
    let list = with_first_sheet(&["title", "Tides of the North Sea"]);
    check(list, &["title:text", "Tides of the North Sea"], &["also has “Sheet2”"]).await;
}

#[tokio::test]
async fn a_sheet_that_is_named_like_a_note_is_one_unless_it_has_figures() {
    let mut workbook = Workbook::new();
    let about = workbook.add_worksheet().set_name("About").unwrap();
    about.write_row_matrix(0, 0, [["Author", "Kim"], ["Source", "Shop"]]).unwrap();
    let info = workbook.add_worksheet().set_name("Info").unwrap();
    info.write_column(0, 0, ["k", "x", "y"]).unwrap().write(0, 1, "n").unwrap();
    info.write_column(1, 1, [5, 7]).unwrap();
    workbook.add_worksheet().write_column(0, 0, ["unit", "kg"]).unwrap();
    let remarks = ["“About”, was taken for a note", "also has “Sheet3”"];
    check(workbook.save_to_buffer().unwrap(), &["k:text|n:integer", "x|5", "y|7"], &remarks).await;
}

#[tokio::test]
async fn a_last_row_that_only_has_the_sums_looks_like_totals() {
    for (last, remarks) in [(12, &["Line 4 looks like a row of totals"][..]), (13, &[])] {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        sheet.write_column(0, 0, ["k", "x", "y"]).unwrap().write(0, 1, "n").unwrap();
        sheet.write_column(1, 1, [5, 7, last]).unwrap();
        let expected = ["k:text|n:integer", "x|5", "y|7", &format!("|{last}")];
        check(workbook.save_to_buffer().unwrap(), &expected, remarks).await;
    }
}

#[tokio::test]
async fn real_numbers_and_numbers_typed_as_text_make_one_column() {
    let workbook = |typed: &[&str]| {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        sheet.write(0, 0, "v").unwrap().write(1, 0, 1.125).unwrap();
        for (row, text) in (2..).zip(typed) {
            sheet
                .write_string_with_format(
                    row,
                    0,
                    *text,
                    &format(["@", "General"][row as usize % 2]),
                )
                .unwrap();
        }
        workbook.save_to_buffer().unwrap()
    };
    let in_text = ["formatted as text on line 3"];
    check(workbook(&["77,5", "2.000"]), &["v:decimal", "1.125", "77.5", "2000"], &in_text).await;
    check(workbook(&["1,077.5"]), &["v:decimal", "1.125", "1077.5"], &in_text).await;
    check(
        workbook(&["2,500"]),
        &["v:decimal", "1.125", "2500"],
        &[in_text[0], "two ways, such as 2,500"],
    )
    .await;
    check(workbook(&["7,5", "a", "b"]), &["v:text", "1.125", "7,5", "a", "b"], &[]).await;

    let fixture = Fixture::with("v\n0.5\n").await;
    let append = Destination::Append(fixture.table().id);
    fixture.import(workbook(&["77,5"]), ImportOptions::default(), append).await.unwrap();
    assert_eq!(fixture.all().await, ["0.5", "1.125", "77.5"]);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_workbook_with_any_damage_is_imported_or_refused(kind in 0..3, places in prop::collection::vec((any::<prop::sample::Index>(), 0x20..0x7f_u8), 1..4)) {
        let damage = |mut bytes: Vec<u8>| {
            for (place, byte) in places.iter().filter(|_| !bytes.is_empty()).collect::<Vec<_>>() {
                *place.get_mut(&mut bytes) = *byte;
            }
            bytes
        };
        let within = |part: String| if part.contains("<sheetData") || part.contains("<office:body") { String::from_utf8_lossy(&damage(part.into())).into() } else { part };
        let workbook = match kind {
            0 => rewritten(&stock(), within),
            1 => rewritten(ODS, within),
            _ => damage(XLS.to_vec()),
        };
        let result = block_on(async { Fixture::empty().await.import(workbook, ImportOptions::default(), Destination::FreeName).await });
        prop_assert!(matches!(result, Ok(_) | Err(Error::Import { .. })), "{:?}", result);
    }
}
