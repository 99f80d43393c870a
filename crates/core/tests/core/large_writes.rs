//! Writes that take several batches, and whose history has several chunks.

use kartei_core::{
    Action, CellBlock, Destination, Direction, Edit, Error, ImportOptions, Query, RowId, SortKey,
    Step, record_history,
};

use crate::fixture::Fixture;

/// More than two batches of a write, and many blocks of the history.
const COUNT: usize = 20_000;

async fn numbered() -> Fixture {
    let lines: String = (1..=COUNT).map(|n| format!("{n},old {n}\n")).collect();
    Fixture::with(format!("n,text\n{lines}")).await
}

fn lines(numbers: impl Iterator<Item = usize>, text: impl Fn(usize) -> String) -> Vec<String> {
    numbers.map(|n| format!("{n}|{}", text(n))).collect()
}

fn original_lines() -> Vec<String> {
    lines(1..=COUNT, |n| format!("old {n}"))
}

async fn backwards(fixture: &Fixture) -> Vec<RowId> {
    let sort = vec![SortKey { field: fixture.field("n"), direction: Direction::Descending }];
    fixture.rows(Query { sort, ..Query::default() }).await
}

fn paste(fixture: &Fixture, rows: Vec<RowId>, texts: impl Iterator<Item = String>) -> Edit {
    let mut block = CellBlock::default();
    for text in texts {
        block.push_line([text]);
    }
    Edit::PasteBlock { table: fixture.table().id, rows, fields: vec![fixture.field("text")], block }
}

async fn fill(fixture: &Fixture, text: &str) -> Edit {
    let texts = vec![(fixture.field("text"), text.to_owned())];
    Edit::FillCells { table: fixture.table().id, rows: backwards(fixture).await, texts }
}

#[tokio::test]
async fn a_filled_column_is_one_step_for_undo_and_redo() {
    let fixture = numbered().await;
    assert_eq!(fixture.write(fill(&fixture, "").await).await.kind, Action::EditCells);
    let cleared = lines(1..=COUNT, |_| String::new());
    assert!(fixture.all().await == cleared);

    let undone = fixture.database.take_step(Step::Undo).await.unwrap();
    assert_eq!(undone.affected.unwrap().rows.len(), COUNT);
    assert!(fixture.all().await == original_lines());
    fixture.database.step(Step::Redo).await.unwrap();
    assert!(fixture.all().await == cleared);
}

#[tokio::test]
async fn a_pasted_block_follows_the_order_of_its_rows_and_adds_records() {
    let fixture = numbered().await;
    let texts = (0..COUNT + 2).map(|line| format!("line {line}"));
    let written = fixture.write(paste(&fixture, backwards(&fixture).await, texts)).await;

    assert_eq!(written.added.len(), 2);
    let mut expected = lines(1..=COUNT, |n| format!("line {}", COUNT - n));
    expected.extend([COUNT, COUNT + 1].map(|line| format!("|line {line}")));
    assert!(fixture.all().await == expected);
    fixture.database.step(Step::Undo).await.unwrap();
    assert!(fixture.all().await == original_lines());
}

#[tokio::test]
async fn the_lines_of_a_short_block_repeat() {
    let fixture = Fixture::with("n,text\n1,a\n2,b\n3,c\n").await;
    let rows = fixture.rows(Query::default()).await;
    fixture.write(paste(&fixture, rows, ["x", "y"].map(String::from).into_iter())).await;
    assert_eq!(fixture.all().await, ["1|x", "2|y", "3|x"]);
}

#[tokio::test]
async fn a_refusal_in_the_last_batch_takes_back_the_earlier_ones() {
    let fixture = numbered().await;
    let edit = fill(&fixture, "new").await;
    let last = fixture.row(COUNT - 1).await;
    fixture.write(Edit::DeleteRecords { table: fixture.table().id, rows: vec![last] }).await;
    let chunk_count = || fixture.sql("SELECT CAST(count(*) AS TEXT) FROM _kartei_changes");
    let chunks_before = chunk_count();

    let refusal = fixture.try_write(edit).await.unwrap_err();

    assert_eq!(refusal.deleted_item(), Some(kartei_core::ItemKind::Record));
    assert!(fixture.all().await == original_lines()[..COUNT - 1]);
    assert_eq!(chunk_count(), chunks_before);
}

#[tokio::test]
async fn a_value_is_unique_across_batches() {
    let fixture = numbered().await;
    fixture.define("text", |field| field.settings.rules.unique = true).await;
    let rows = fixture.rows(Query::default()).await;
    let set_all = |text: fn(usize) -> String| {
        let cells = rows.iter().zip(1..).map(|(&row, n)| fixture.cell(row, "text", &text(n)));
        Edit::SetCells { table: fixture.table().id, cells: cells.collect() }
    };

    let first_and_last_alike = set_all(|n| format!("new {}", n % (COUNT - 1)));
    let refusal = fixture.try_write(first_and_last_alike).await.unwrap_err();
    assert!(matches!(refusal, Error::BrokenRule { value, .. } if value == "new 1"));
    assert!(fixture.try_write(fill(&fixture, "same").await).await.is_err());
    assert!(fixture.all().await == original_lines());

    // Each value moves to another record, so none is there twice in the end.
    fixture.write(set_all(|n| format!("old {}", COUNT + 1 - n))).await;
}

#[tokio::test]
async fn an_update_by_key_takes_its_lines_in_any_order_and_writes_only_what_differs() {
    let fixture = numbered().await;
    let text = |n: usize| if n.is_multiple_of(7) { format!("new {n}") } else { format!("old {n}") };
    // The padding makes the updates too large to stay in memory.
    let padding = "x".repeat(250);
    let file: String = (1..=COUNT).rev().map(|n| format!("{n},{},{padding}\n", text(n))).collect();
    let destination = Destination::Update { table: fixture.table().id, key: fixture.field("n") };
    let file = format!("n,text,padding\n{file}");
    fixture.import(file, ImportOptions::default(), destination).await.unwrap();

    assert!(fixture.all().await == lines(1..=COUNT, |n| format!("{}|{padding}", text(n))));
    let field = fixture.field("text");
    let logged = fixture.sql(&format!(
        "SELECT CAST(sum(json_array_length(body, '$.cells')) AS TEXT) FROM _kartei_changes WHERE field_id = '{field}'"
    ));
    assert_eq!(logged, [(COUNT / 7).to_string()]);
    fixture.database.step(Step::Undo).await.unwrap();
    assert!(fixture.all().await == original_lines());
}

#[tokio::test]
async fn the_history_of_a_record_reads_no_chunk_of_other_records() {
    let fixture = numbered().await;
    fixture.write(fill(&fixture, "new").await).await;
    let row = fixture.row(4_999).await;
    fixture.set(row, "text", "own").await.unwrap();
    fixture.set(fixture.row(5_000).await, "text", "its neighbour's").await.unwrap();

    // Reading any of these chunks would fail.
    let damage = "UPDATE _kartei_changes SET body = '' WHERE row != 5000 OR block != 5000 / 1024";
    let damaged = rusqlite::Connection::open(fixture.database.path()).unwrap().execute(damage, []);
    assert!(damaged.unwrap() > COUNT / 1_024);

    let events = record_history(&fixture.database.reader(), &fixture.table(), row).unwrap();
    let new_values: Vec<_> =
        events.iter().flat_map(|event| &event.cells).map(|cell| &cell.2).collect();
    assert_eq!(new_values, ["own", "new"]);
}
