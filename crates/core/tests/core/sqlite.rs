//! Importing the tables of an SQLite database.

use kartei_core::{Import, ImportOptions, ImportSource, Monitor, Step};

use crate::fixture::{Fixture, check_with, refusal};

/// Imports all tables of the database that `sql` makes, and gives the warnings too.
async fn imported(sql: &str) -> (Fixture, Vec<String>) {
    let fixture = Fixture::empty().await;
    let folder = fixture.folder.path().join("a #1 ?");
    std::fs::create_dir(&folder).unwrap();
    let path = folder.join("other.db");
    rusqlite::Connection::open(&path).unwrap().execute_batch(sql).unwrap();
    let before = std::fs::read(&path).unwrap();

    let source = ImportSource::file(&path);
    let import =
        Import::prepare(source, ImportOptions::default(), Monitor::default()).await.unwrap();
    let job = import.all_sheets(|_| ImportOptions::default());
    let reports = job.run(&fixture.database, Monitor::default()).await.unwrap();

    assert_eq!(std::fs::read(&path).unwrap(), before);
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
    let warnings = reports.iter().flat_map(|report| &report.warnings).map(ToString::to_string);
    (fixture, warnings.collect())
}

#[tokio::test]
async fn columns_keep_their_declared_types() {
    let (fixture, warnings) = imported(
        r#"PRAGMA journal_mode = WAL;
        CREATE TABLE "a ""b""" (n BIGINT, zip TEXT, price DECIMAL(8,2), mass REAL, ok BOOLEAN, day DATE, at TIMESTAMP, iso TEXT, raw BLOB, none INT, twice AS (n * 2));
        INSERT INTO "a ""b""" VALUES
            (4503599627370497, '1010', 4.5, 3, 1, '2024-02-29', 1709210096, '2024-03-01', x'00ff', NULL),
            (-1, '2020', 7, 1e-300, 0, 2460370.5, '2024-02-29 12:00:00', NULL, NULL, NULL);
        CREATE VIEW shown AS SELECT 1;"#,
    )
    .await;
    let expected = [
        "n:integer|zip:text|price:decimal|mass:decimal|ok:boolean|day:date|at:date-time|iso:date|raw:text|none:integer|twice:integer",
        "4503599627370497|1010|4.50|3|true|2024-02-29|2024-02-29T12:34:56Z|2024-03-01|00ff||9007199254740994",
        "-1|2020|7.00|1e-300|false|2024-03-01|2024-02-29T12:00:00||||-2",
    ];
    assert_eq!(fixture.dump("a \"b\"").await, expected);
    assert_eq!(fixture.database.catalogue().tables.len(), 1);
    assert_eq!(warnings[3], "Views are not imported: “shown”.");
    assert!(
        warnings[0].contains("“day” has dates as numbers")
            && warnings[2].contains("“raw” has binary data"),
        "{warnings:?}"
    );
}

#[tokio::test]
async fn foreign_keys_become_links_in_any_direction_and_in_one_step() {
    let (fixture, warnings) = imported(
        "PRAGMA foreign_keys = OFF;
        CREATE TABLE loans (book REFERENCES Books(ISBN), who INT REFERENCES people, a, b, FOREIGN KEY (a, b) REFERENCES books(isbn, title));
        CREATE TABLE people (name TEXT, id INTEGER PRIMARY KEY, boss INT REFERENCES people);
        CREATE TABLE books (isbn TEXT PRIMARY KEY, title TEXT) WITHOUT ROWID;
        INSERT INTO people VALUES ('Kim', 1, 2), ('Lee', 2, NULL);
        INSERT INTO books VALUES ('007', 'Tides');
        INSERT INTO loans (book, who) VALUES ('007', 2), ('007', 9);",
    )
    .await;
    let expected = ["book>books.isbn|who>people.id|a:text|b:text", "007|2||", "007|!9||"];
    assert_eq!(fixture.dump("loans").await, expected);
    assert_eq!(
        fixture.dump("people").await,
        ["name:text|id:integer|boss>people.id", "Kim|1|2", "Lee|2|"]
    );
    assert!(warnings[0].contains("“a”, “b” has several columns"), "{warnings:?}");
    assert!(warnings[1].contains("“people” in 1 of its cells, such as “9”"), "{warnings:?}");

    fixture.database.step(Step::Undo).await.unwrap();
    assert!(fixture.database.catalogue().tables.is_empty());
    fixture.database.step(Step::Redo).await.unwrap();
    assert_eq!(fixture.dump("loans").await, expected);
}

#[tokio::test]
async fn a_damaged_database_and_one_of_karteis_own_are_refused() {
    let damaged = [&b"SQLite format 3\0"[..], &[7; 200]].concat();
    assert!(refusal(damaged).await.contains("SQLite cannot read it"));
    assert!(refusal(include_bytes!("files/format-1.kartei")).await.contains("a Kartei database"));
}

#[tokio::test]
async fn a_link_may_lead_to_a_key_that_is_a_link_and_one_that_leads_nowhere_is_reported() {
    let (fixture, warnings) = imported(
        "CREATE TABLE people (id INTEGER PRIMARY KEY);
        CREATE TABLE staff (id INTEGER PRIMARY KEY REFERENCES people);
        CREATE TABLE shifts (who INT REFERENCES staff);
        INSERT INTO people VALUES (7); INSERT INTO staff VALUES (7); INSERT INTO shifts VALUES (7);",
    )
    .await;
    assert_eq!(fixture.dump("shifts").await, ["who>staff.id", "7"]);
    assert!(warnings.is_empty(), "{warnings:?}");

    let file = std::fs::read(fixture.folder.path().join("a #1 ?/other.db")).unwrap();
    let options = ImportOptions { sheet: Some("shifts".into()), ..Default::default() };
    check_with(options, file, &["who:integer", "7"], &["was not imported with it"]).await;
}
