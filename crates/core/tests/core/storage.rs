use kartei_core::{
    CellEdit, Database, DecimalMark, Destination, Edit, Error, ImportOptions, Layout, Monitor,
    Notice, Origin, Query, View, last_view,
};

use crate::fixture::Fixture;

#[tokio::test]
async fn other_tools_read_the_data_under_the_users_own_names() {
    let fixture = Fixture::with("row,\"a\"\"?); --\",deleted\n1,007,0.10\n2,x,2.5\n").await;
    let second = fixture.rows(Query::default()).await[1];
    fixture.write(Edit::DeleteRecords { table: fixture.table().id, rows: vec![second] }).await;

    assert_eq!(
        fixture.sql(r#"SELECT json_array(row, "a""?); --", deleted) FROM t"#),
        [r#"[1,"007","0.10"]"#]
    );
    assert_eq!(fixture.sql("PRAGMA journal_mode"), ["wal"]);
    for name in ["sqlite_master", "_KARTEI_tables", "\"; DROP VIEW t; --"] {
        fixture
            .import("a\n1\n", ImportOptions::default(), Destination::NewTable(name.into()))
            .await
            .unwrap();
    }
    assert_eq!(fixture.sql("SELECT name FROM sqlite_schema WHERE type = 'view'").len(), 4);
}

#[tokio::test]
async fn what_is_typed_is_kept_and_means_what_it_showed() {
    let fixture = Fixture::with("p;t\n1,5;x\n").await;
    let row = fixture.rows(Query::default()).await[0];

    for (typed, expected) in [
        ("1.234", "1.234"),
        ("2,75", "2.75"),
        ("2,125", "2.125"),
        ("1,234.5", "1234.5"),
        (" about 3 ", "! about 3 "),
        ("", ""),
    ] {
        fixture.set(row, "p", typed).await.unwrap();
        assert_eq!(fixture.all().await, [format!("{expected}|x")]);
    }
    for text in [" a\0b'\"\\\r\n🙂 ", "null", "[1]", "0012"] {
        fixture.set(row, "t", text).await.unwrap();
        assert_eq!(fixture.all().await, [format!("|{text}")]);
    }
}

#[tokio::test]
async fn a_write_is_logged_with_its_undo_and_announced_unless_it_changes_nothing() {
    let fixture = Fixture::with("a\nold\n").await;
    let (row, mut notices) =
        (fixture.rows(Query::default()).await[0], fixture.database.subscribe());

    fixture.set(row, "a", "new").await.unwrap();
    fixture.set(row, "a", "new").await.unwrap();

    let Notice { origin, tables, changes } = notices.try_recv().unwrap();
    assert_eq!((origin, tables), (Origin::Window, vec![fixture.table().id]));
    assert_eq!(changes.of_table(fixture.table().id).unwrap().fields, [fixture.field("a")].into());
    assert!(notices.is_empty());
    let log = fixture.sql("SELECT origin || ifnull(body -> '$.cells', '') FROM _kartei_history JOIN _kartei_changes USING (revision) ORDER BY id");
    assert_eq!(log, ["import", r#"window[[1,"old","new"]]"#]);
}

#[tokio::test]
async fn a_write_that_fails_half_way_changes_nothing() {
    let fixture = Fixture::with("a,b\np,q\nr,s\n").await;
    let (table, rows) = (fixture.table(), fixture.rows(Query::default()).await);
    fixture.write(Edit::DeleteRecords { table: table.id, rows: vec![rows[1]] }).await;

    let edits = rows.iter().zip(&table.fields).map(|(&row, field)| CellEdit {
        row,
        field: field.id,
        text: "x".into(),
    });
    let result =
        fixture.try_write(Edit::SetCells { table: table.id, cells: edits.collect() }).await;

    assert!(matches!(result, Err(Error::Deleted("record"))));
    fixture.set(rows[0], "b", "z").await.unwrap();
    assert_eq!(fixture.all().await, ["p|z"]);
}

#[tokio::test]
async fn writes_that_nobody_awaits_finish_in_order_before_the_close() {
    let mut fixture = Fixture::with("a\n0\n").await;
    let (table, row) = (fixture.table(), fixture.rows(Query::default()).await[0]);
    for number in 1..=20 {
        drop(fixture.database.write(
            Origin::Window,
            Edit::SetCells {
                table: table.id,
                cells: vec![CellEdit { row, field: table.fields[0].id, text: number.to_string() }],
            },
        ));
    }
    fixture.database.close().await.unwrap();

    assert!(matches!(fixture.set(row, "a", "late").await, Err(Error::Closed)));
    assert!(!fixture.database.path().with_extension("kartei-wal").exists());
    fixture.database = Database::open(fixture.database.path()).await.unwrap();
    assert_eq!(fixture.all().await, ["20"]);
}

#[tokio::test]
async fn caches_follow_the_writes_of_another_connection() {
    let fixture = Fixture::with("a\nx\ny\n").await;
    let search = Query { search: "x".into(), ..Query::default() };
    let rows = fixture.rows(Query::default()).await;
    assert_eq!(fixture.lines(search.clone()).await, ["x"]);

    let other = Database::open(fixture.database.path()).await.unwrap();
    let edit = CellEdit { row: rows[1], field: fixture.table().fields[0].id, text: "xy".into() };
    other
        .write(Origin::Window, Edit::SetCells { table: fixture.table().id, cells: vec![edit] })
        .await
        .unwrap();

    assert_eq!(fixture.lines(search).await, ["x", "xy"]);
}

#[tokio::test]
async fn another_programs_database_is_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("other.kartei");
    rusqlite::Connection::open(&path).unwrap().execute_batch("CREATE TABLE t (a)").unwrap();
    let before = std::fs::read(&path).unwrap();

    assert!(matches!(Database::open(&path).await, Err(Error::NotADatabase { .. })));
    assert!(matches!(Database::create(&path).await, Err(Error::AlreadyExists { .. })));
    assert!(matches!(Database::open(folder.path()).await, Err(Error::IsFolder { .. })));
    assert_eq!(std::fs::read(&path).unwrap(), before);
}

#[tokio::test]
async fn a_table_opens_as_it_was_left_while_a_write_is_waiting() {
    let fixture = Fixture::with("a\nx\n").await;
    let table = fixture.table().id;
    let other_program = rusqlite::Connection::open(fixture.database.path()).unwrap();
    other_program.execute_batch("BEGIN IMMEDIATE").unwrap();
    let view = View { layout: Layout::List, ..View::default() };
    let saving = last_view::save(&fixture.database, table, None, view.clone());

    assert_eq!(last_view::read(&fixture.database, table, None).unwrap(), view);

    drop(other_program);
    saving.await.unwrap();
}

#[tokio::test(flavor = "multi_thread")]
async fn a_unique_check_does_not_wait_for_a_running_query() {
    let fixture = Fixture::with("a,b\nx,1\ny,2\n").await;
    fixture.define("a", |field| field.settings.rules.unique = true).await;
    let second = fixture.row(1).await;
    // The query stops in the middle of loading `b`, with the table's cache in its hands.
    let (has_stopped, mut stops) = tokio::sync::mpsc::unbounded_channel();
    let (go_on, hold) = std::sync::mpsc::channel::<()>();
    let hold = std::sync::Mutex::new(hold);
    let monitor = Monitor::new(Default::default(), move |_| {
        has_stopped.send(()).ok();
        hold.lock().unwrap().recv().ok();
    });
    let (database, table) = (fixture.database.clone(), fixture.table().id);
    let search = Query { search: "1".into(), ..Query::default() };
    let query = tokio::spawn(async move { database.select(table, search, monitor).await });
    stops.recv().await;

    let edits =
        async { (fixture.set(second, "a", "x").await, fixture.set(second, "a", "z").await) };
    let outcomes = tokio::time::timeout(std::time::Duration::from_secs(30), edits).await;

    drop(go_on);
    assert!(matches!(outcomes, Ok((Err(Error::BrokenRule { .. }), Ok(())))), "{outcomes:?}");
    query.await.unwrap().unwrap();
}

#[tokio::test]
async fn a_date_that_can_mean_only_one_day_is_understood() {
    let fixture = Fixture::with("d\n2020-01-01\n").await;
    let row = fixture.row(0).await;
    for (typed, expected) in [
        ("3/15/2024", "2024-03-15"),
        ("31.12.2023", "2023-12-31"),
        ("5/5/2024", "2024-05-05"),
        ("3/4/2024", "!3/4/2024"),
    ] {
        fixture.set(row, "d", typed).await.unwrap();
        assert_eq!(fixture.all().await, [expected]);
    }
    let before = jiff::ZonedDateTime::now().date().to_string();
    fixture.set(row, "d", " Today").await.unwrap();
    let after = jiff::ZonedDateTime::now().date().to_string();
    assert!([before, after].contains(&fixture.all().await[0]));
}

#[tokio::test]
async fn a_fraction_in_a_whole_number_field_is_never_taken_for_thousands() {
    let fixture = Fixture::with("n\n1\n").await;
    fixture.define("n", |field| field.format.decimal_mark = DecimalMark::Comma).await;
    fixture.set(fixture.row(0).await, "n", "1.250").await.unwrap();
    assert_eq!(fixture.all().await, ["!1,250"]);
}

#[tokio::test]
async fn bad_json_is_damage_only_if_it_is_in_the_file() {
    let from_elsewhere = Error::from(serde_json::from_str::<u8>("{").unwrap_err());
    assert!(!from_elsewhere.to_string().contains("backup"), "{from_elsewhere}");

    let fixture = Fixture::with("a\n1\n").await;
    fixture.database.close().await.unwrap();
    let connection = rusqlite::Connection::open(fixture.database.path()).unwrap();
    connection.execute("UPDATE _kartei_fields SET settings = '{'", []).unwrap();
    let refusal = Database::open(fixture.database.path()).await.err().unwrap();
    assert!(refusal.to_string().contains("Restore it from a backup"), "{refusal}");
}
