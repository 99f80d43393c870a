//! Finding the records that link to given ones, which is done in one way for a few and in another for many.

use kartei_core::{Edit, FieldType, Link, Query, RowId, query};

use crate::fixture::Fixture;

const RECORDS: usize = 1_500;

/// A table in which each record links to the next one, and the last to the first.
async fn ring() -> (Fixture, Vec<RowId>) {
    let mut csv = String::from("code,next\n");
    for number in 0..RECORDS {
        csv.push_str(&format!("c{number},c{}\n", (number + 1) % RECORDS));
    }
    let fixture = Fixture::with(&csv).await;
    let link = Link { table: fixture.table().id, key: fixture.field("code") };
    fixture
        .define("next", |field| {
            field.format.kind = FieldType::Link;
            field.settings.link = Some(link);
        })
        .await;
    let rows = fixture.rows(Query::default()).await;
    (fixture, rows)
}

#[tokio::test]
async fn links_are_found_to_few_records_and_to_many() {
    let (fixture, rows) = ring().await;
    let table = fixture.table().id;
    fixture.write(Edit::DeleteRecords { table, rows: vec![rows[3]] }).await;
    let reader = fixture.database.reader();

    for end in [10, RECORDS] {
        let targets = &rows[1..end];

        // Record 3 is deleted, so neither its own link counts, nor that of record 2 to it.
        let mut expected = rows[..end - 1].to_vec();
        expected.drain(2..=3);
        assert_eq!(query::dependents(&reader, table, targets).unwrap()[0].rows, expected);

        // All other linking records would be deleted too.
        assert_eq!(query::left_dangling(&reader, table, targets).unwrap()[0].rows, [rows[0]]);
    }
    assert_eq!(query::left_dangling(&reader, table, &rows).unwrap(), []);
}
