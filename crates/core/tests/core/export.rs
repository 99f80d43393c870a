use std::path::PathBuf;

use kartei_core::{
    Destination, Error, Export, ExportFormat, ImportOptions, Monitor, Query, Result, Table,
    write_export,
};
use proptest::prelude::*;
use serde_json::json;
use tokio_util::sync::CancellationToken;

use crate::fixture::{Fixture, block_on, seeded};

async fn whole(fixture: &Fixture, format: ExportFormat) -> Export {
    let rows = fixture.rows(Query::default()).await.into();
    Export { table: Table::clone(&fixture.table()), rows, format, is_raw: false }
}

fn write(fixture: &Fixture, export: &Export, monitor: &Monitor) -> Result<PathBuf> {
    let path = fixture.folder.path().join("out");
    write_export(&fixture.database.reader(), export, &path, monitor).map(|()| path)
}

async fn exported(fixture: &Fixture, format: ExportFormat) -> Vec<u8> {
    std::fs::read(write(fixture, &whole(fixture, format).await, &Monitor::default()).unwrap())
        .unwrap()
}

#[tokio::test]
async fn text_in_csv_does_not_become_a_formula_unless_it_is_wanted_raw() {
    let fixture = Fixture::with("=h,n\n=1+1,-5\n+49 30,1\n@x;=y,2\n-7,3\n'=z,4\n").await;
    let guarded = "\u{feff}'=h,n\r\n'=1+1,-5\r\n'+49 30,1\r\n\"'@x;=y\",2\r\n-7,3\r\n''=z,4\r\n";
    assert_eq!(exported(&fixture, ExportFormat::Csv).await, guarded.as_bytes());

    let raw = Export { is_raw: true, ..whole(&fixture, ExportFormat::Tsv).await };
    let text =
        std::fs::read_to_string(write(&fixture, &raw, &Monitor::default()).unwrap()).unwrap();
    assert!(text.starts_with("\u{feff}=h\tn\r\n=1+1\t-5\r\n"));
}

#[tokio::test]
async fn a_workbook_has_typed_cells_no_formulas_and_a_frozen_header() {
    use calamine::{Data, Reader, Xlsx};
    let fixture = Fixture::with("s,n,b,d,id\n=1+1,1.50,true,2024-02-29,9007199254740993\n").await;
    let bytes = exported(&fixture, ExportFormat::Xlsx).await;

    let mut workbook = Xlsx::new(std::io::Cursor::new(&bytes)).unwrap();
    let range = workbook.worksheet_range("t").unwrap();
    let cells = range.rows().nth(1).unwrap();
    assert_eq!(cells[..3], [Data::String("=1+1".into()), Data::Float(1.5), Data::Bool(true)]);
    assert!(
        matches!(&cells[3..], [Data::DateTime(day), Data::String(_)] if day.as_f64() == 45_351.0)
    );
    assert!(workbook.worksheet_formula("t").unwrap().is_empty());
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(&bytes)).unwrap();
    let sheet =
        std::io::read_to_string(archive.by_name("xl/worksheets/sheet1.xml").unwrap()).unwrap();
    assert!(sheet.contains(r#"ySplit="1""#) && sheet.contains(r#"state="frozen""#));
}

#[tokio::test]
async fn a_refused_or_cancelled_export_leaves_the_old_file_and_nothing_else() {
    let fixture = Fixture::with(format!("v\n{}\n", "x".repeat(32_768))).await;
    let (old, export) =
        (exported(&fixture, ExportFormat::Json).await, whole(&fixture, ExportFormat::Xlsx).await);
    let files = || std::fs::read_dir(fixture.folder.path()).unwrap().count();
    let before = files();

    let long = write(&fixture, &export, &Monitor::default()).unwrap_err().to_string();
    assert!(long.contains("“v” has more in record 1"), "{long}");
    let many = Export { rows: vec![export.rows[0]; 1 << 20].into(), ..export.clone() };
    assert!(
        write(&fixture, &many, &Monitor::default())
            .unwrap_err()
            .to_string()
            .contains("holds 1048575 records")
    );
    let token = CancellationToken::new();
    let cancelling = Monitor::new(token.clone(), move |_| token.cancel());
    assert!(matches!(
        write(&fixture, &Export { format: ExportFormat::Csv, ..export }, &cancelling),
        Err(Error::Cancelled)
    ));

    assert_eq!((std::fs::read(fixture.folder.path().join("out")).unwrap(), files()), (old, before));
}

#[tokio::test]
async fn text_that_would_run_into_an_escape_survives_xml_and_is_refused_for_a_workbook() {
    let fixture = Fixture::with(r#"[{"v":"_x0001\u0001"}]"#).await;
    assert_eq!(
        Fixture::with(exported(&fixture, ExportFormat::Xml).await).await.all().await,
        fixture.all().await
    );
    let refused = write(&fixture, &whole(&fixture, ExportFormat::Xlsx).await, &Monitor::default());
    assert!(refused.unwrap_err().to_string().contains("control character"));
}

const TEXT: &str = "([a-c '\"=+@,;|<&é北🙂\t\r\n\u{1}-]|_x000A_|_x0001_|]]>){0,6}";

fn record() -> impl Strategy<Value = serde_json::Value> {
    let number = (any::<i64>(), 0..19_u32, 0..6_u32).prop_map(|(digits, cut, places)| {
        rust_decimal::Decimal::new(digits / 10_i64.pow(cut), places)
    });
    let day = (1800..2100, 1..13, 1..29)
        .prop_map(|(year, month, day)| format!("{year}-{month:02}-{day:02}"));
    let time = "(00:00:00|[01][0-9]:[0-5][0-9]:[0-5][0-9](\\.[0-9]{1,6})?)(Z|\\+02:00)?";
    (TEXT, "[0-9]{1,5}", any::<i64>(), number, any::<Option<bool>>(), day, time).prop_map(
        |(text, code, id, number, flag, day, time)| {
            let number: serde_json::Value = serde_json::from_str(&number.to_string()).unwrap();
            json!([text, code, id, number, flag, day, format!("{day}T{time}")])
        },
    )
}

async fn round_trip(name: String, records: Vec<serde_json::Value>) {
    let header = json!([format!("{name}!"), "a code", "1st", "p.q", "ok?", "day", "at"]);
    let lines: Vec<_> = [&header].into_iter().chain(&records).map(ToString::to_string).collect();
    let fixture = Fixture::with(lines.join("\n")).await;
    let describe = async |fixture: &Fixture| {
        let fields = fixture
            .table()
            .fields
            .iter()
            .map(|field| (field.name.clone(), field.kind()))
            .collect::<Vec<_>>();
        (fields, fixture.all().await)
    };
    for format in ExportFormat::ALL {
        let (again, mut options) = (Fixture::empty().await, ImportOptions::default());
        // Delimited text cannot say that digits are text.
        if matches!(format, ExportFormat::Csv | ExportFormat::Tsv) {
            options.columns.entry("a code".into()).or_default().kind =
                Some(kartei_core::FieldType::Text);
        }
        again
            .import(exported(&fixture, format).await, options, Destination::FreeName)
            .await
            .unwrap();
        assert_eq!(describe(&again).await, describe(&fixture).await, "{format:?}");
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn what_is_exported_is_imported_with_the_same_types_and_values(name in TEXT, records in prop::collection::vec(record(), 1..8)) {
        block_on(round_trip(name, records));
    }
}
