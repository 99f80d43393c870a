use kartei_core::{Edit, Error, FieldType, Query, Template, Value};

use crate::fixture::Fixture;

#[tokio::test]
async fn templates_have_records_and_nothing_flagged_and_can_be_added_twice() {
    let fixture = Fixture::empty().await;
    for template in Template::ALL.into_iter().chain([Template::Shop]) {
        fixture.write(Edit::AddTemplate(template)).await;
    }
    let catalogue = fixture.database.catalogue();
    assert_eq!(catalogue.tables.len(), 8);
    for table in &catalogue.tables {
        let flagged = Query { only_flagged: true, ..Query::default() };
        let found = fixture.database.select(table.id, flagged, Default::default()).await.unwrap();
        assert!(found.total > 5 && found.rows.is_empty(), "{}", table.name);
    }
}

#[tokio::test]
async fn a_duplicate_has_the_records_and_goes_its_own_way() {
    let fixture = Fixture::with("v\na\nb\nc\n").await;
    let table = fixture.table().id;
    fixture.write(Edit::DeleteRecords { table, rows: vec![fixture.row(1).await] }).await;
    fixture.write(Edit::DuplicateTable { table }).await;
    fixture.set(fixture.row(0).await, "v", "changed").await.unwrap();

    assert_eq!(fixture.sql("SELECT v FROM \"t copy\""), ["a", "c"]);
}

#[tokio::test]
async fn names_are_refused_if_blank_or_taken_and_are_otherwise_only_text() {
    let fixture = Fixture::with("a,b\n1,x\n").await;
    let table = fixture.table().id;
    let create = |name: &str| fixture.try_write(Edit::CreateTable { name: name.into() });
    assert!(matches!(create(" ").await, Err(Error::BlankName)));
    assert!(matches!(create("T").await, Err(Error::NameTaken { .. })));

    fixture.define("b", |field| field.name = "\"; DROP TABLE t; --".into()).await;
    fixture.write(Edit::RenameTable { table, name: "it's \"new\"".into() }).await;
    assert_eq!(fixture.sql(r#"SELECT """; DROP TABLE t; --" FROM "it's ""new""""#), ["x"]);
}

#[tokio::test]
async fn an_image_is_kept_whole_beside_a_small_preview() {
    let fixture = Fixture::with("v\nx\n").await;
    fixture.define("v", |field| field.format.kind = FieldType::Image).await;
    let path = fixture.folder.path().join("wide.png");
    image::RgbImage::new(1024, 64).save(&path).unwrap();

    let cell = fixture.database.store_image(path.clone()).await.unwrap();

    let Value::Reference(stored) = fixture.table().fields[0].format.read(&cell) else {
        panic!("{cell}")
    };
    let reader = fixture.database.reader();
    let preview = image::load_from_memory(&reader.preview(stored.image()).unwrap().0).unwrap();
    assert_eq!((stored.label, preview.width(), preview.height()), ("wide.png", 512, 32));
    let copy = path.with_file_name("copy.png");
    reader.save_image(stored.image(), &copy).unwrap();
    assert_eq!(std::fs::read(copy).unwrap(), std::fs::read(path).unwrap());

    let refused = fixture.database.store_image(fixture.file("<svg onload=alert(1)>")).await;
    assert!(matches!(refused, Err(Error::NotAnImage { .. })));
}

#[tokio::test]
async fn a_record_has_its_own_history() {
    let fixture = Fixture::with("v\na\nb\n").await;
    let (table, row) = (fixture.table(), fixture.row(0).await);
    fixture.set(row, "v", "x").await.unwrap();
    fixture.set(fixture.row(1).await, "v", "other").await.unwrap();
    fixture.write(Edit::DeleteRecords { table: table.id, rows: vec![row] }).await;

    let history = fixture.database.reader().history(&table, row).unwrap();

    let told: Vec<_> =
        history.iter().map(|event| (event.action.as_str(), event.made_live)).collect();
    assert_eq!(
        told,
        [("Delete records", Some(false)), ("Edit a cell", None), ("Import", Some(true))]
    );
    assert_eq!(history[1].cells, [(table.fields[0].id, "a".into(), "x".into())]);
}
