use kartei_core::{
    Database, Destination, Error, FieldType, ImportOptions, NextSteps, Origin, Query, Step,
};
use proptest::prelude::*;

use crate::fixture::{Fixture, block_on, seeded};

/// Every table's definition, and the records of `t`: plainly, through the caches, and through SQL.
async fn state(fixture: &Fixture) -> String {
    let searched = fixture.lines(Query { search: "1".into(), ..Query::default() }).await;
    format!(
        "{:?} {:?} {searched:?} {:?}",
        fixture.database.tables(),
        fixture.all().await,
        fixture.sql("SELECT quote(v) FROM t")
    )
}

async fn act(fixture: &Fixture, kind: u8, pick: usize) {
    let (database, table, rows) =
        (&fixture.database, fixture.table(), fixture.rows(Query::default()).await);
    let import = async |csv: String, destination| {
        drop(fixture.import(csv, ImportOptions::default(), destination).await.unwrap())
    };
    match kind {
        0 if !rows.is_empty() => fixture
            .set(rows[pick % rows.len()], "v", ["", "1.5", "n/a", "017"][pick % 4])
            .await
            .unwrap(),
        1 => database
            .delete_records(
                Origin::Window,
                table.id,
                rows.into_iter().skip(pick % 3).step_by(2).collect(),
            )
            .await
            .unwrap(),
        2 => database
            .retype_field(Origin::Window, table.id, table.fields[1].id, FieldType::ALL[pick % 6])
            .await
            .unwrap(),
        3 => import("a\n1\n".into(), Destination::FreeName).await,
        4 => {
            import(
                format!("k,v,new{}\n{pick},1,x\n", pick % 2),
                Destination::Update { table: table.id, key: table.fields[0].id },
            )
            .await
        }
        _ => drop(database.add_record(Origin::Window, table.id).await.unwrap()),
    }
}

async fn undoes_and_redoes(actions: Vec<(u8, usize)>) {
    let mut fixture = Fixture::with("k,v\n1,10\n2,21\n3,\n").await;
    let mut states = vec![state(&fixture).await];
    for (kind, pick) in actions {
        let notices = fixture.database.subscribe();
        act(&fixture, kind, pick).await;
        if !notices.is_empty() {
            states.push(state(&fixture).await);
        }
    }
    for expected in states.iter().rev().skip(1) {
        fixture.database.step(Step::Undo).await.unwrap();
        assert_eq!(state(&fixture).await, *expected);
    }
    fixture.database.close().await.unwrap();
    fixture.database = Database::open(fixture.database.path()).await.unwrap();
    for expected in &states[1..] {
        fixture.database.step(Step::Redo).await.unwrap();
        assert_eq!(state(&fixture).await, *expected);
    }
    for table in fixture.database.tables() {
        fixture.database.select(table.id, Query::default(), Default::default()).await.unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_actions_undone_give_the_start_and_redone_after_a_restart_the_end(actions in prop::collection::vec((0..6_u8, 0..12_usize), 1..12)) {
        block_on(undoes_and_redoes(actions));
    }
}

#[tokio::test]
async fn a_new_action_ends_redo_and_only_the_last_200_can_be_undone() {
    let fixture = Fixture::with("v\n0\n").await;
    let (database, row) = (&fixture.database, fixture.rows(Query::default()).await[0]);
    database.add_record(Origin::Window, fixture.table().id).await.unwrap();
    database.step(Step::Undo).await.unwrap();
    assert_eq!(
        database.next_steps(),
        NextSteps { undo: Some("Import".into()), redo: Some("Add a record".into()) }
    );

    for number in 1..=201 {
        fixture.set(row, "v", &number.to_string()).await.unwrap();
    }
    assert!(matches!(database.step(Step::Redo).await, Err(Error::NothingTo(Step::Redo))));
    while database.step(Step::Undo).await.is_ok() {}
    assert_eq!(fixture.all().await, ["1"]);
}
