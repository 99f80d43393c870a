//! The migration to format 2 keeps the history, pending changes and conflicts.
//!
//! The released `kartei-cli` made the database here, from 2,500 records `n,red,S`:
//!
//! 1. It was shared, and another device set record 1500's colour to green.
//! 2. Here the colour of 1001 to 2100 was set to blue, and a sync found the conflict.
//! 3. Record 7 got size L, and the records above 2000 were deleted.
//! 4. The records up to 1100 got size XL, and that was undone.

use kartei_core::{
    Action, Condition, Database, Error, NextSteps, Operator, Origin, Query, Side, Step,
    find_damage, record_history, sync,
};

use crate::fixture::Fixture;

const RELEASED: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/core/files/format-1-history.kartei");

/// `prepare` is SQL that runs on the file before it is migrated.
async fn migrated(prepare: &str) -> Fixture {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("d.kartei");
    std::fs::copy(RELEASED, &path).unwrap();
    rusqlite::Connection::open(&path).unwrap().execute_batch(prepare).unwrap();
    Fixture { database: Database::open(&path).await.unwrap(), folder }
}

async fn count(fixture: &Fixture, field: &str, text: &str) -> usize {
    let condition = Condition::new(fixture.field(field), Operator::Equals, text);
    fixture.rows(Query::matching([condition])).await.len()
}

#[tokio::test]
async fn undo_and_redo_go_on_where_they_were() {
    let fixture = migrated("").await;
    let step = async |step| fixture.database.take_step(step).await.unwrap().kind;
    assert_eq!(find_damage(&fixture.database.reader()).unwrap(), [""; 0]);
    let expected =
        NextSteps { undo: Some("Delete records".into()), redo: Some("Edit cells".into()) };
    assert_eq!(fixture.database.next_steps(), expected);

    assert_eq!(step(Step::Redo).await, Action::EditCells);
    assert_eq!(count(&fixture, "size", "XL").await, 1_100);
    step(Step::Undo).await;
    assert_eq!(count(&fixture, "size", "S").await, 1_999);
    assert_eq!(step(Step::Undo).await, Action::DeleteRecords);
    assert_eq!(count(&fixture, "size", "S").await, 2_499);
    assert_eq!(step(Step::Undo).await, Action::EditCell);
    assert_eq!(count(&fixture, "size", "S").await, 2_500);
    assert_eq!(sync::counts(&fixture.database.reader()).unwrap().pending, 0);

    // The other device has changed one of these cells since, which the migrated history still shows.
    let refusal = fixture.database.step(Step::Undo).await.unwrap_err();
    assert!(matches!(refusal, Error::Overtaken { .. }), "{refusal}");
    assert_eq!(count(&fixture, "colour", "blue").await, 1_100);
}

#[tokio::test]
async fn pending_changes_and_conflicts_stay() {
    let fixture = migrated("").await;
    let reader = fixture.database.reader();
    assert_eq!(sync::counts(&reader).unwrap().pending, 501);

    let conflict = sync::conflicts(&reader, 10).unwrap().pop().unwrap();
    assert_eq!((conflict.kept.as_str(), conflict.other.as_str()), ("blue", "green"));
    assert_eq!(conflict.own, Some(Side::Kept));
    sync::resolve_conflict(&fixture.database, conflict.id, Side::Other).await.unwrap();
    assert_eq!(fixture.all().await[1_499], "1500|green|S");
}

#[tokio::test]
async fn a_record_keeps_its_history() {
    let fixture = migrated("").await;
    let row = fixture.row(6).await;
    let events = record_history(&fixture.database.reader(), &fixture.table(), row).unwrap();

    let mut story = Vec::new();
    for event in &events {
        let change = event.cells.first().map(|(_, before, after)| format!("{before} to {after}"));
        story.push((event.written_by, event.kind, change.unwrap_or_default()));
    }
    let expected = [
        (Origin::Undo, Action::EditCells, "XL to L".to_owned()),
        (Origin::CommandLine, Action::EditCells, "L to XL".to_owned()),
        (Origin::CommandLine, Action::EditCell, "S to L".to_owned()),
        (Origin::Import, Action::Import, String::new()),
    ];
    assert_eq!(story, expected);
}

#[tokio::test]
async fn a_damaged_entry_is_reported_and_does_not_keep_the_file_from_opening() {
    let damage = "UPDATE _kartei_history SET changes = '[{' WHERE action = 'Delete records'";
    let fixture = migrated(damage).await;

    assert_eq!(fixture.all().await.len(), 2_000);
    let problems = find_damage(&fixture.database.reader()).unwrap();
    assert!(problems.len() == 1 && problems[0].starts_with("history entry"), "{problems:?}");
    let refusal = fixture.database.step(Step::Undo).await.unwrap_err();
    assert!(refusal.to_string().contains("damaged"), "{refusal}");
}
