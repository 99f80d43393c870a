use kartei_core::{
    CellEdit, Destination, Direction, Edit, FieldType, ImportOptions, Link, Query, RowId, SortKey,
    Step, Table, query, record_history,
};

use crate::fixture::Fixture;

/// `t` has orders, whose `who` links to `people` by `code`.
async fn linked() -> (Fixture, Table, Vec<RowId>) {
    let fixture = Fixture::with("n,who\n1,B\n2,a\n3,nobody\n4,B\n5,twin\n").await;
    let people = "code,name\nA,Zoe\nB,Yan\ntwin,One\ntwin,Two\n";
    let destination = Destination::NewTable("people".into());
    let people = fixture.import(people, ImportOptions::default(), destination).await.unwrap().table;
    let link = Link { table: people.id, key: people.fields[0].id };
    fixture
        .define("who", |field| {
            (field.format.kind, field.settings.link) = (FieldType::Link, Some(link))
        })
        .await;
    let rows = fixture.database.select(people.id, Query::default(), Default::default()).await;
    (fixture, Table::clone(&people), rows.unwrap().rows.to_vec())
}

#[tokio::test]
async fn text_links_to_the_one_record_with_that_key_and_can_be_text_again() {
    let (fixture, ..) = linked().await;
    assert_eq!(fixture.all().await, ["1|B", "2|A", "3|!nobody", "4|B", "5|!twin"]);

    fixture.define("who", |field| field.format.kind = FieldType::Text).await;
    assert_eq!(fixture.all().await, ["1|B", "2|a", "3|nobody", "4|B", "5|twin"]);
}

#[tokio::test]
async fn the_history_of_a_former_link_shows_no_ids() {
    let (fixture, ..) = linked().await;
    fixture.define("who", |field| field.format.kind = FieldType::Text).await;

    let row = fixture.row(0).await;
    let history = record_history(&fixture.database.reader(), &fixture.table(), row).unwrap();

    let cells = history.iter().flat_map(|event| &event.cells);
    let texts: Vec<_> = cells.flat_map(|(_, before, after)| [before, after]).collect();
    assert_eq!(texts, ["B"; 4]);
}

#[tokio::test]
async fn a_link_follows_its_record_in_cells_search_and_sort() {
    let (fixture, people, rows) = linked().await;
    let sort = vec![SortKey { field: fixture.field("who"), direction: Direction::Ascending }];
    let query =
        |search: &str| Query { search: search.into(), sort: sort.clone(), ..Query::default() };
    assert_eq!(fixture.lines(query("")).await[0], "2|A");

    let cells = vec![CellEdit { row: rows[0], field: people.fields[0].id, text: "Quill".into() }];
    fixture.write(Edit::SetCells { table: people.id, cells }).await;

    assert_eq!(fixture.lines(query("quill")).await, ["2|Quill"]);
    assert_eq!(fixture.lines(query("")).await[..3], ["1|B", "4|B", "2|Quill"]);

    let key = people.fields[1].id;
    fixture.define("who", |field| field.settings.link.as_mut().unwrap().key = key).await;
    assert_eq!(fixture.lines(query("yan")).await, ["1|Yan", "4|Yan"]);
}

#[tokio::test]
async fn deleting_a_record_flags_its_links_until_it_is_restored() {
    let (fixture, people, rows) = linked().await;
    let dependents =
        || query::dependents(&fixture.database.reader(), people.id, &rows[1..2]).unwrap();
    let (before, orders) = (fixture.all().await, fixture.rows(Query::default()).await);
    assert_eq!(dependents()[0].rows, [orders[0], orders[3]]);

    for edit in [
        Edit::DeleteRecords { table: people.id, rows: rows[1..2].to_vec() },
        Edit::DeleteTable { table: people.id },
    ] {
        fixture.write(edit).await;
        let flagged = fixture.lines(Query { only_flagged: true, ..Query::default() }).await;
        assert!(flagged.contains(&"1|!B".to_owned()), "{flagged:?}");
        fixture.database.step(Step::Undo).await.unwrap();
        assert_eq!(fixture.all().await, before);
        assert_eq!(dependents()[0].rows.len(), 2);
    }
}

#[tokio::test]
async fn typed_and_imported_keys_become_links() {
    let (fixture, ..) = linked().await;
    fixture.set(fixture.row(2).await, "who", " b").await.unwrap();
    let append = Destination::Append(fixture.table().id);
    fixture.import("n,who\n6,A\n7,C\n", ImportOptions::default(), append).await.unwrap();

    assert_eq!(fixture.all().await[2..], ["3|B", "4|B", "5|!twin", "6|A", "7|!C"]);
}
