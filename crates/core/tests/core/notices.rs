//! A notice says what has changed, and thus what has to be read again.

use kartei_core::{
    ChangeSummary, Condition, Database, Edit, FieldType, Link, Operator, Origin, Query,
};

use crate::fixture::Fixture;

async fn changes_by(fixture: &Fixture, write: impl Future) -> ChangeSummary {
    let mut notices = fixture.database.subscribe();
    write.await;
    notices.recv().await.unwrap().changes
}

fn filter_on(fixture: &Fixture, field: &str) -> Query {
    Query::matching([Condition::new(fixture.field(field), Operator::NotBlank, "")])
}

#[tokio::test]
async fn an_edit_affects_only_the_queries_that_use_its_field() {
    let fixture = Fixture::with("a,b\nx,y\n").await;
    let changes = changes_by(&fixture, fixture.set(fixture.row(0).await, "a", "new")).await;
    let table = fixture.table();

    assert!(changes.affects_table(&table) && !changes.affects_catalogue());
    assert!(changes.affects_query(&table, &filter_on(&fixture, "a")));
    assert!(changes.affects_query(&table, &Query { search: "x".into(), ..Query::default() }));
    assert!(!changes.affects_query(&table, &filter_on(&fixture, "b")));
    assert!(!changes.affects_query(&table, &Query::default()));
}

#[tokio::test]
async fn new_records_affect_every_query_of_their_table_and_none_of_another() {
    let fixture = Fixture::with("a\nx\n").await;
    fixture.write(Edit::CreateTable { name: "other".into() }).await;
    let other = fixture.database.table_named("other").unwrap();
    let changes =
        changes_by(&fixture, fixture.write(Edit::AddBlankRecord { table: other.id })).await;

    assert!(changes.affects_query(&other, &Query::default()));
    assert!(!changes.affects_table(&fixture.table()));
}

#[tokio::test]
async fn a_link_is_affected_by_the_key_that_it_shows() {
    let fixture = Fixture::with("name,note,parent\nx,,x\n").await;
    let link = Link { table: fixture.table().id, key: fixture.field("name") };
    let make_link = fixture.define("parent", |field| {
        field.format.kind = FieldType::Link;
        field.settings.link = Some(link);
    });
    make_link.await;
    let row = fixture.row(0).await;
    let by_parent = filter_on(&fixture, "parent");

    let changes = changes_by(&fixture, fixture.set(row, "note", "new")).await;
    assert!(!changes.affects_query(&fixture.table(), &by_parent));
    let changes = changes_by(&fixture, fixture.set(row, "name", "new")).await;
    assert!(changes.affects_query(&fixture.table(), &by_parent));
}

#[tokio::test]
async fn another_programs_write_is_described_as_exactly() {
    let fixture = Fixture::with("a,b\nx,y\n").await;
    let other = Database::open(fixture.database.path()).await.unwrap();
    let cells = vec![fixture.cell(fixture.row(0).await, "b", "new")];
    let edit = Edit::SetCells { table: fixture.table().id, cells };

    let changes =
        changes_by(&fixture, async { other.write(Origin::CommandLine, edit).await }).await;

    assert!(changes.affects_query(&fixture.table(), &filter_on(&fixture, "b")));
    assert!(!changes.affects_query(&fixture.table(), &filter_on(&fixture, "a")));
}

#[tokio::test]
async fn another_programs_write_is_announced_even_if_the_queue_is_never_idle() {
    let fixture = Fixture::with("a,b\nx,y\n").await;
    let row = fixture.row(0).await;
    let other = Database::open(fixture.database.path()).await.unwrap();
    let mut notices = fixture.database.subscribe();
    let cells = vec![fixture.cell(row, "b", "new")];
    other
        .write(Origin::CommandLine, Edit::SetCells { table: fixture.table().id, cells })
        .await
        .unwrap();

    fixture.set(row, "a", "first").await.unwrap();
    fixture.set(row, "a", "second").await.unwrap();

    let mut announced = std::iter::from_fn(|| notices.try_recv().ok());
    let by_b = filter_on(&fixture, "b");
    assert!(announced.any(|notice| notice.changes.affects_query(&fixture.table(), &by_b)));
}
