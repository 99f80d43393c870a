use kartei_core::{
    CellEdit, Database, Destination, Edit, Error, Field, FieldType, ImportOptions, Link, NextSteps,
    Origin, Query, SavedView, Step, Template, View, query,
};
use proptest::prelude::*;

use crate::fixture::{Fixture, block_on, seeded};

const ACTIONS: u8 = 18;

/// All definitions and records, read plainly and through the caches, and the names seen by SQL.
async fn state(fixture: &Fixture) -> String {
    let (catalogue, reader) = (fixture.database.catalogue(), fixture.database.reader());
    let tables = catalogue.tables.iter().map(|table| {
        let find =
            |query| query::select(&reader, table.id, &query, &Default::default()).unwrap().rows;
        (
            table,
            catalogue.views_of(table.id).collect::<Vec<_>>(),
            reader.records(table, &find(Query::default())).unwrap(),
            find(Query { search: "1".into(), ..Query::default() }),
            find(Query { only_flagged: true, ..Query::default() }),
            fixture.sql(&format!(
                "SELECT quote(\"{}\") FROM \"{}\"",
                table.fields[0].name, table.name
            )),
        )
    });
    let names = fixture.sql("SELECT name FROM sqlite_schema WHERE type = 'view' ORDER BY name");
    format!("{:?} {names:?}", tables.collect::<Vec<_>>())
}

/// Does an action to one of the tables. It may be refused, or change nothing.
async fn act(fixture: &Fixture, action: u8, pick: usize) -> kartei_core::Result<()> {
    let catalogue = fixture.database.catalogue();
    let import =
        async |csv: String, to| fixture.import(csv, ImportOptions::default(), to).await.map(drop);
    let Some(chosen) = catalogue.tables.iter().cycle().nth(pick / 3).filter(|_| action > 0) else {
        return import("a\n1\n10\n".into(), Destination::FreeName).await;
    };
    let (table, first) = (chosen.id, &chosen.fields[0]);
    let mut field = chosen.fields[pick % chosen.fields.len()].clone();
    let rows = fixture.database.select(table, Query::default(), Default::default()).await?.rows;
    let rows: Vec<_> = rows.iter().copied().skip(pick % 2).step_by(2).collect();
    let text = ["", "1.5", "n/a", "017", "1"][pick % 5].to_owned();
    let cells =
        rows.iter().map(|&row| CellEdit { row, field: field.id, text: text.clone() }).collect();
    let define = |field| Edit::DefineField {
        table,
        field,
        renamed_choices: vec![("1".into(), "one".into())],
    };
    let edit = match action {
        1 => Edit::SetCells { table, cells },
        2 => Edit::Paste { table, cells, records: vec![vec![(field.id, text)]; 2] },
        3 => Edit::AddBlankRecord { table },
        4 => Edit::AddRecord { table, cells: vec![(field.id, text)] },
        5 => Edit::DuplicateRecords { table, rows },
        6 => Edit::DeleteRecords { table, rows },
        7 => Edit::CreateTable { name: format!("table {pick}") },
        8 => Edit::RenameTable { table, name: format!("table {pick}") },
        9 => Edit::DuplicateTable { table },
        10 => Edit::DeleteTable { table },
        11 => define(Field::new(format!("field {pick}"), FieldType::Date)),
        12 => {
            let target = &catalogue.tables[0];
            field.settings.link = Some(Link { table: target.id, key: target.fields[0].id });
            field.settings.rules.unique = pick.is_multiple_of(4);
            field.format.kind = FieldType::ALL
                .get(pick % (FieldType::ALL.len() + 5))
                .copied()
                .unwrap_or(FieldType::Link);
            define(field)
        }
        13 => Edit::MoveField { table, field: field.id, to: first.id },
        14 => Edit::DeleteField { table, field: field.id },
        15 => match catalogue.views_of(table).next().filter(|_| pick.is_multiple_of(2)) {
            Some(view) => Edit::DeleteView(view.id),
            None => Edit::SaveView(SavedView::new(table, format!("view {pick}"), View::default())),
        },
        16 => Edit::AddTemplate(Template::Shop),
        _ => {
            let csv = format!("{},new {}\n{},x\n", first.name, pick % 2, pick % 5);
            return import(csv, Destination::Update { table, key: first.id }).await;
        }
    };
    fixture.try_write(edit).await.map(drop)
}

async fn undoes_and_redoes(actions: Vec<(u8, usize)>) {
    let mut fixture = Fixture::with("k,v\n1,10\n2,21\n3,\n").await;
    let mut states = vec![state(&fixture).await];
    for (kind, pick) in actions {
        let notices = fixture.database.subscribe();
        if let Err(error) = act(&fixture, kind, pick).await {
            assert!(!matches!(error, Error::Storage(_)), "{error}");
            assert_eq!(Some(&state(&fixture).await), states.last());
        }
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
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_actions_undone_give_the_start_and_redone_after_a_restart_the_end(actions in prop::collection::vec((0..ACTIONS, 0..36_usize), 1..20)) {
        block_on(undoes_and_redoes(actions));
    }
}

#[tokio::test]
async fn a_new_action_ends_redo_and_only_the_last_200_can_be_undone() {
    let fixture = Fixture::with("v\n0\n").await;
    let (database, row) = (&fixture.database, fixture.rows(Query::default()).await[0]);
    fixture.write(Edit::AddBlankRecord { table: fixture.table().id }).await;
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

#[tokio::test]
async fn an_undo_that_was_meant_for_a_failed_write_takes_back_nothing_else() {
    let fixture = Fixture::with("a\nx\n").await;
    let (table, row, database) = (fixture.table().id, fixture.row(0).await, &fixture.database);
    fixture.set(row, "a", "kept").await.unwrap();
    let write = |edit| database.write(Origin::Window, edit);
    let set = Edit::SetCells { table, cells: vec![fixture.cell(row, "a", "undone")] };

    let (refused, first) =
        (write(Edit::CreateTable { name: "t".into() }), database.step(Step::Undo));
    let (later, second) = (write(set), database.step(Step::Undo));
    assert!(matches!(refused.await, Err(Error::NameTaken { .. })));
    assert!(matches!(first.await, Err(Error::Cancelled)));
    later.await.unwrap();
    second.await.unwrap();
    assert_eq!(fixture.all().await, ["kept"]);
}
