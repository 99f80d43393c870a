//! A database of each format version is checked in, and has to open whole for good.

use std::path::{Path, PathBuf};

use kartei_core::{
    Choice, Database, Direction, Edit, FieldType, Link, Query, Remote, SavedView, SortKey, Step,
    Value, View, find_damage, images, sync,
};
use kartei_migrations::{APPLICATION_ID, FORMAT_VERSION};

use crate::fixture::Fixture;

const PICTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../icons/32x32.png");
const FIRST: &str = "Zoë|two\nlines|-7|1234.50|true|2024-12-31|2024-12-31T23:59:00+01:00|red|red, blue|a@example.com|example.com/a|32x32.png|北京";
const SECOND: &str = "北京||!lots||false||||||||";

/// The types of the checked-in databases' fields. Types that are added later are not among them.
const STORED_TYPES: [FieldType; 13] = {
    use FieldType::*;
    [
        Text,
        LongText,
        Integer,
        Decimal,
        Boolean,
        Date,
        DateTime,
        Choice,
        MultipleChoice,
        Email,
        Url,
        Image,
        Link,
    ]
};

fn checked_in(format: i32) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/core/files/format-{format}.kartei"))
}

/// Every type, a misfit, a rule, a view, a remote, and a deletion that can be undone.
async fn make() -> Fixture {
    let names = STORED_TYPES.map(FieldType::name).join(";");
    let first = "Zoë;\"two\nlines\";-7;1.234,50;yes;31.12.2024;2024-12-31T23:59+01:00;red;red, blue;a@example.com;example.com/a;;北京";
    let fixture = Fixture::with(format!("{names}\n{first}\n北京;;lots;;no\ngone\n")).await;
    let (table, text) = (fixture.table().id, fixture.field("text"));
    for kind in STORED_TYPES {
        let defining = fixture.define(kind.name(), |field| {
            field.format.kind = kind;
            field.settings.rules.unique = kind == FieldType::Text;
            field.settings.link = (kind == FieldType::Link).then_some(Link { table, key: text });
            field.settings.choices = ["red", "blue"]
                .into_iter()
                .filter(|_| kind.has_choices())
                .enumerate()
                .map(|(index, name)| Choice::nth(index, name))
                .collect();
        });
        defining.await;
    }
    let image = images::store(&fixture.database, PICTURE.into()).await.unwrap();
    fixture.set(fixture.row(0).await, "image", &image).await.unwrap();
    let query = Query {
        sort: vec![SortKey { field: text, direction: Direction::Descending }],
        ..Query::default()
    };
    fixture
        .write(Edit::SaveView(SavedView::new(
            table,
            "Backwards".into(),
            View { query, ..View::default() },
        )))
        .await;
    fixture.write(Edit::DeleteRecords { table, rows: vec![fixture.row(2).await] }).await;
    sync::connect(&fixture.database, Remote::new("https://kartei.example", "shop", false).unwrap())
        .await
        .unwrap();
    fixture
}

async fn assert_is_whole(fixture: &Fixture) {
    let (table, reader) = (fixture.table(), fixture.database.reader());
    assert_eq!(find_damage(&reader).unwrap(), [""; 0]);
    assert_eq!(Vec::from_iter(table.fields.iter().map(|field| field.kind())), STORED_TYPES);
    assert_eq!(fixture.all().await, [FIRST, SECOND]);
    assert_eq!(sync::connection(&fixture.database).unwrap().unwrap().remote.name(), "shop");
    assert_eq!(sync::counts(&reader).unwrap().pending, 4);
    let view = reader.catalogue().views_of(table.id).next().unwrap();
    assert_eq!(fixture.lines(view.view.query.clone()).await, [SECOND, FIRST]);
    assert!(table.field_named("choice").unwrap().choice("blue").is_some());
    assert!(fixture.set(fixture.row(1).await, "text", "Zoë").await.is_err());

    let (record, saved) = (
        reader.record(&table, fixture.row(0).await).unwrap(),
        fixture.folder.path().join("saved.png"),
    );
    let Some(Value::Reference(image)) =
        table.values(&record).find(|value| matches!(value, Value::Reference(_)))
    else {
        panic!()
    };
    images::save(&reader, image.image(), &saved).unwrap();
    assert!(std::fs::read(saved).unwrap().starts_with(b"\x89PNG"));
    fixture.database.step(Step::Undo).await.unwrap();
    assert_eq!(fixture.all().await[2], "gone||||||||||||");
}

#[tokio::test]
async fn each_format_opens_whole() {
    if !checked_in(FORMAT_VERSION).exists() {
        let fixture = make().await;
        fixture.database.close().await.unwrap();
        std::fs::copy(fixture.database.path(), checked_in(FORMAT_VERSION)).unwrap();
        panic!("the newest format had no database; one has been made, for you to check in");
    }
    for format in 1..=FORMAT_VERSION {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("d.kartei");
        std::fs::copy(checked_in(format), &path).unwrap();
        assert_is_whole(&Fixture { database: Database::open(&path).await.unwrap(), folder }).await;
    }
}

#[tokio::test]
async fn an_older_format_is_copied_before_it_is_migrated() {
    let folder = tempfile::tempdir().unwrap();
    let [path, copy] = ["d.kartei", "d (format 0).kartei"].map(|name| folder.path().join(name));
    rusqlite::Connection::open(&path)
        .unwrap()
        .pragma_update(None, "application_id", APPLICATION_ID)
        .unwrap();
    Database::open(&path).await.unwrap().close().await.unwrap();
    let format = |path| {
        rusqlite::Connection::open(path)
            .unwrap()
            .pragma_query_value(None, "user_version", |row| row.get::<_, i32>(0))
            .unwrap()
    };
    assert_eq!([path, copy].map(format), [FORMAT_VERSION, 0]);
}

#[tokio::test]
async fn a_read_only_file_of_an_older_format_is_read_and_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("d.kartei");
    std::fs::copy(checked_in(1), &path).unwrap();
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();

    let fixture = Fixture { database: Database::open(&path).await.unwrap(), folder };

    assert_eq!(fixture.all().await, [FIRST, SECOND]);
    let refusal = fixture.set(fixture.row(0).await, "text", "x").await.unwrap_err();
    assert!(refusal.to_string().contains("read-only"), "{refusal}");
    fixture.database.close().await.unwrap();
    assert!(std::fs::read(path).unwrap() == std::fs::read(checked_in(1)).unwrap());
}
