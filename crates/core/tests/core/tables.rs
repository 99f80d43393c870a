use kartei_core::{
    Edit, Error, FieldType, Link, Query, RunningWrite, Step, Template, Value, images,
    record_history,
};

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

    let cell = images::store(&fixture.database, path.clone()).await.unwrap();

    let Value::Reference(stored) = fixture.table().fields[0].format.read(&cell) else {
        panic!("{cell}")
    };
    let reader = fixture.database.reader();
    let preview =
        image::load_from_memory(&images::preview(&reader, stored.image()).unwrap().0).unwrap();
    assert_eq!((stored.label, preview.width(), preview.height()), ("wide.png", 512, 32));
    let copy = path.with_file_name("copy.png");
    images::save(&reader, stored.image(), &copy).unwrap();
    assert_eq!(std::fs::read(copy).unwrap(), std::fs::read(path).unwrap());

    let refused = images::store(&fixture.database, fixture.file("<svg onload=alert(1)>")).await;
    assert!(matches!(refused, Err(Error::NotAnImage { .. })));
}

#[tokio::test]
async fn a_record_has_its_own_history() {
    let fixture = Fixture::with("v\na\nb\n").await;
    let (table, row) = (fixture.table(), fixture.row(0).await);
    fixture.set(row, "v", "x").await.unwrap();
    fixture.set(fixture.row(1).await, "v", "other").await.unwrap();
    fixture.write(Edit::DeleteRecords { table: table.id, rows: vec![row] }).await;

    let history = record_history(&fixture.database.reader(), &table, row).unwrap();

    let told: Vec<_> =
        history.iter().map(|event| (event.action.as_str(), event.made_live)).collect();
    assert_eq!(
        told,
        [("Delete records", Some(false)), ("Edit a cell", None), ("Import", Some(true))]
    );
    assert_eq!(history[1].cells, [(table.fields[0].id, "a".into(), "x".into())]);
}

#[tokio::test]
async fn a_large_write_reports_progress_and_leaves_nothing_when_cancelled() {
    let lines = (0..20_000).map(|n| format!("k{},{n}\n", n % 3));
    let fixture = Fixture::with(format!("key,n\n{}", String::from_iter(lines))).await;
    let (table, rows) = (fixture.table(), fixture.rows(Query::default()).await);
    let mut link = table.fields[0].clone();
    (link.format.kind, link.settings.link) =
        (FieldType::Link, Some(Link { table: table.id, key: table.fields[1].id }));
    let cells = rows.iter().map(|&row| fixture.cell(row, "key", "7")).collect();
    let state = async || {
        (
            fixture.all().await,
            fixture.database.catalogue().tables.len(),
            fixture.database.next_steps(),
        )
    };

    for edit in [
        Edit::SetCells { table: table.id, cells },
        Edit::DefineField { table: table.id, field: link, renamed_choices: Vec::new() },
        Edit::DuplicateTable { table: table.id },
        Edit::DuplicateRecords { table: table.id, rows: rows.clone() },
        Edit::DeleteRecords { table: table.id, rows },
    ] {
        let before = state().await;
        cancel_half_way(&fixture, fixture.try_write(edit.clone())).await;
        assert!(state().await == before);

        fixture.write(edit).await;
        let after = state().await;
        assert!(after != before);
        if after.1 == before.1 {
            cancel_half_way(&fixture, fixture.database.step(Step::Undo)).await;
            assert!(state().await == after);
        }
    }
}

async fn cancel_half_way<T>(
    fixture: &Fixture,
    write: impl Future<Output = kartei_core::Result<T>>,
) {
    let mut writes = fixture.database.running_write();
    let cancelling = async {
        let is_under_way = |write: &Option<RunningWrite>| {
            write.as_ref().is_some_and(|write| write.fraction > Some(0.3))
        };
        writes.wait_for(is_under_way).await.unwrap().as_ref().unwrap().cancel();
        std::future::pending().await
    };
    let written = tokio::select! { written = write => written, never = cancelling => never };
    assert!(matches!(written, Err(Error::Cancelled)));
    assert!(fixture.database.running_write().borrow().is_none());
}

#[tokio::test]
async fn duplicates_come_in_the_order_that_was_asked_for() {
    let fixture = Fixture::with("n\n1\n2\n3\n4\n").await;
    let rows = fixture.rows(Query::default()).await;
    let rows = [3, 0, 1].map(|place| rows[place]).into();
    let added =
        fixture.write(Edit::DuplicateRecords { table: fixture.table().id, rows }).await.added;
    assert_eq!(fixture.all().await, ["1", "2", "3", "4", "4", "1", "2"]);
    assert_eq!(fixture.rows(Query::default()).await[4..], added);
}
