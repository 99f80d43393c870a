//! SQLite allows 2,000 columns, which deleted fields must not use up.

use kartei_core::{Destination, Edit, ImportOptions, Step, find_damage};

use crate::fixture::Fixture;

/// Updates the one record with 900 new fields, whose cells hold their names in capitals.
async fn add_fields(fixture: &Fixture, prefix: &str) {
    let names: String = (0..900).map(|number| format!(",{prefix}{number}")).collect();
    let destination = Destination::Update { table: fixture.table().id, key: fixture.field("key") };
    let csv = format!("key{names}\none{}\n", names.to_uppercase());
    fixture.import(csv, ImportOptions::default(), destination).await.unwrap();
}

#[tokio::test]
async fn deleted_fields_make_room_and_come_back_with_their_values() {
    let fixture = Fixture::with("key,old\none,kept\n").await;
    let table = fixture.table().id;
    fixture.write(Edit::DeleteField { table, field: fixture.field("old") }).await;
    for prefix in ["a", "b"] {
        add_fields(&fixture, prefix).await;
        fixture.database.step(Step::Undo).await.unwrap();
    }

    add_fields(&fixture, "c").await;
    assert!(fixture.all().await[0].ends_with("|C898|C899"));

    fixture.database.step(Step::Undo).await.unwrap();
    fixture.database.step(Step::Undo).await.unwrap();
    assert_eq!(fixture.all().await, ["one|kept"]);
    assert_eq!(fixture.sql("SELECT old FROM t"), ["kept"]);
    assert_eq!(find_damage(&fixture.database.reader()).unwrap(), [""; 0]);
}
