//! What a later release adds is kept, or else stops this client without harm.

use anyhow::{Context, Result};
use kartei_core::{
    Choice, Condition, DateOrder, Direction, Edit, Error, FieldType, Operator, Query, SavedView,
    SortKey, Step, SyncError, View, ViewId,
};
use kartei_tests::SyncServer;
use serde_json::{Value, json};

use super::{Log, kind_of};
use crate::sync::device::{Device, converge, pair};

/// The objects of the table, and of the view, to which the later release adds the key `later`. Each
/// is given by its JSON pointer at that time, and that pointer is also the key's value.
const TABLE_OBJECTS: [&str; 8] = [
    "",
    "/source",
    "/fields/1",
    "/fields/1/format",
    "/fields/1/settings",
    "/fields/1/settings/rules",
    "/fields/2/settings/choices/0",
    "/fields/2/settings/choices/1",
];
const VIEW_OBJECTS: [&str; 6] = [
    "",
    "/view",
    "/view/query",
    "/view/query/sort/0",
    "/view/query/conditions/0",
    "/view/query/conditions/1",
];

/// Two devices that have pulled a table and a view with unknown keys.
struct Scene {
    server: SyncServer,
    log: Log,
    a: Device,
    b: Device,
    view: ViewId,
    /// The table and the view as the later release has pushed them.
    later_table: Value,
    later_view: Value,
}

impl Scene {
    async fn new() -> Result<Self> {
        let (server, a, b) = pair().await?;
        let with_choices = a.define("note", |field| {
            field.format.kind = FieldType::Choice;
            field.settings.choices = vec![Choice::nth(0, "red"), Choice::nth(1, "green")];
        });
        with_choices.await?;
        let view = save_view(&a).await?;
        converge(&[&a, &b]).await?;

        let log = Log::of(&server).await?;
        let mut later_table = latest(&log, "tables").await?;
        later_table["source"] = json!({
            "url": "https://kartei.example", "kind": "http", "key": "name", "list": "", "next": "",
            "header": "", "allows_plain_http": false, "minutes": 0, "columns": [],
        });
        add_later_keys(&mut later_table, &TABLE_OBJECTS)?;
        let mut later_view = latest(&log, "views").await?;
        add_later_keys(&mut later_view, &VIEW_OBJECTS)?;
        append_definitions(&log, &later_table, &later_view).await?;

        for device in [&a, &b] {
            assert_eq!(device.sync().await?.sent, 0);
        }
        Ok(Self { server, log, a, b, view, later_table, later_view })
    }

    async fn edit_view(&self, change: impl FnOnce(&mut SavedView)) -> Result<()> {
        let mut view = self.a.database.catalogue().view(self.view)?.clone();
        change(&mut view);
        self.a.write(Edit::SaveView(view)).await
    }

    async fn converge(&self) -> Result<()> {
        converge(&[&self.a, &self.b]).await
    }

    /// `log` ends with the table and the view just as the later release has pushed them.
    async fn expect_unchanged_in(&self, log: &Log) -> Result<()> {
        assert_eq!(latest(log, "tables").await?, self.later_table);
        assert_eq!(latest(log, "views").await?, self.later_view);
        Ok(())
    }
}

async fn save_view(device: &Device) -> Result<ViewId> {
    let table = device.table()?;
    let count = table.field_named("count")?.id;
    let conditions =
        [Condition::new(count, Operator::AtLeast, "1"), Condition::new(count, Operator::Less, "9")];
    let sort = vec![SortKey { field: count, direction: Direction::Ascending }];
    let view = View { query: Query { sort, ..Query::matching(conditions) }, ..View::default() };
    let saved = SavedView::new(table.id, "Some".into(), view);
    let id = saved.id;
    device.write(Edit::SaveView(saved)).await?;
    Ok(id)
}

fn add_later_keys(definition: &mut Value, pointers: &[&str]) -> Result<()> {
    for &pointer in pointers {
        definition.pointer_mut(pointer).context("no such object")?["later"] = json!([pointer]);
    }
    Ok(())
}

async fn append_definitions(log: &Log, table: &Value, view: &Value) -> Result<()> {
    let definitions = json!({ "tables": [[table["id"], table]], "views": [[view["id"], view]] });
    log.append(&json!({ "version-2": { "definitions": definitions } }).to_string()).await
}

/// The last of the "tables" or "views" in the log.
async fn latest(log: &Log, list: &str) -> Result<Value> {
    let pointer = format!("/definitions/{list}/0/1");
    let bodies = log.bodies().await?;
    let mut contents = bodies.iter().rev().map(|body| body.get("version-2").unwrap_or(body));
    contents.find_map(|content| content.pointer(&pointer)).cloned().context("there is none")
}

#[tokio::test]
async fn unknown_keys_follow_their_objects_through_edits_and_merges() -> Result<()> {
    let scene = Scene::new().await?;
    let Scene { a, b, log, .. } = &scene;
    let table = a.table()?;
    a.define("count", |field| field.format.kind = FieldType::Decimal).await?;
    a.write(Edit::MoveField { table: table.id, field: table.fields[1].id, to: table.fields[0].id })
        .await?;
    b.define("count", |field| field.name = "amount".into()).await?;
    b.define("note", |field| field.settings.choices.reverse()).await?;
    let editing = scene.edit_view(|saved| {
        saved.view.query.conditions.remove(0);
        saved.view.query.conditions[0].operand = "5".into();
        saved.view.query.sort[0].direction = Direction::Descending;
    });
    editing.await?;

    scene.converge().await?;

    let mut table = scene.later_table.clone();
    table["fields"][1]["name"] = json!("amount");
    table["fields"][1]["format"]["type"] = json!("decimal");
    table["fields"][2]["settings"]["choices"].as_array_mut().context("no list")?.reverse();
    table["fields"].as_array_mut().context("no list")?.swap(0, 1);
    assert_eq!(latest(log, "tables").await?, table);

    let mut view = scene.later_view.clone();
    let query = &mut view["view"]["query"];
    query["conditions"].as_array_mut().context("no list")?.remove(0);
    query["conditions"][0]["operand"] = json!("5");
    query["sort"][0]["direction"] = json!("descending");
    assert_eq!(latest(log, "views").await?, view);
    assert_eq!(log.bodies().await?.last().map(kind_of), Some("version-2"));
    Ok(())
}

#[tokio::test]
async fn unknown_keys_come_back_when_a_pushed_deletion_is_undone() -> Result<()> {
    let mut scene = Scene::new().await?;
    let table = scene.a.table()?;
    let deletions = [
        Edit::DeleteField { table: table.id, field: table.fields[1].id },
        Edit::DeleteField { table: table.id, field: table.fields[2].id },
        Edit::DeleteView(scene.view),
        Edit::DeleteTable { table: table.id },
    ];
    for deletion in deletions {
        scene.a.write(deletion).await?;
        scene.converge().await?;
        scene.a.restart().await?;

        scene.a.database.step(Step::Undo).await?;
        scene.converge().await?;

        scene.expect_unchanged_in(&scene.log).await?;
    }
    Ok(())
}

#[tokio::test]
async fn unknown_keys_reach_a_restored_server_and_a_new_one() -> Result<()> {
    let mut scene = Scene::new().await?;
    // The last entry is lost. Of the view, that entry has changed nothing but unknown keys.
    rusqlite::Connection::open(scene.server.folder.path().join("server.sqlite"))?.execute_batch(
        "DELETE FROM kartei_entries WHERE number = (SELECT head FROM kartei_remotes);
         UPDATE kartei_remotes SET head = head - 1",
    )?;
    assert!(scene.a.sync().await?.has_recovered);
    scene.expect_unchanged_in(&scene.log).await?;

    let (_new_server, new_log) = Log::filled_by(&mut scene.b).await?;
    scene.expect_unchanged_in(&new_log).await
}

#[tokio::test]
async fn a_later_release_can_change_and_remove_its_keys_under_a_pending_edit() -> Result<()> {
    let scene = Scene::new().await?;
    scene.a.define("count", |field| field.name = "amount".into()).await?;
    let mut table = scene.later_table.clone();
    table["fields"][1]["later"] = json!("changed");
    table["fields"][1]["settings"].as_object_mut().context("no object")?.remove("later");
    append_definitions(&scene.log, &table, &scene.later_view).await?;

    scene.converge().await?;

    table["fields"][1]["name"] = json!("amount");
    assert_eq!(latest(&scene.log, "tables").await?, table);
    Ok(())
}

#[tokio::test]
async fn an_unknown_value_is_pushed_letter_for_letter() -> Result<()> {
    let (server, a, _) = pair().await?;
    let log = Log::of(&server).await?;
    let deep = format!("{}{}", "[".repeat(500), "]".repeat(500));
    let member = format!(r#""later":[1.10,1e999,123456789012345678901234567890,{deep}]"#);
    let first_body = log.page().await?.entries[0].body.get().to_owned();
    log.append(&first_body.replacen(r#""source":null"#, &format!(r#""source":null,{member}"#), 1))
        .await?;
    a.define("extra", |_| ()).await?;

    converge(&[&a]).await?;

    let last_entry = log.page().await?.entries.pop().context("the log is empty")?;
    let body = last_entry.body.get();
    assert!(body.starts_with(r#"{"version-2":"#) && body.contains("extra"), "{body}");
    assert!(body.contains(&member), "{body}");
    Ok(())
}

#[tokio::test]
async fn the_losing_side_of_a_conflict_has_the_unknown_keys_too() -> Result<()> {
    let mut scene = Scene::new().await?;
    scene.a.define("count", |field| field.name = "amount".into()).await?;
    scene.b.define("count", |field| field.name = "number".into()).await?;
    scene.converge().await?;

    let mut losing_field = scene.later_table["fields"][1].clone();
    losing_field["name"] = json!("amount");
    // `a` has only pulled the conflict, and sends it on as it has got it.
    let (_new_server, new_log) = Log::filled_by(&mut scene.a).await?;
    for log in [&scene.log, &new_log] {
        let bodies = log.bodies().await?;
        let pointer = "/version-2/conflicts/opened/0/other/field";
        assert_eq!(bodies.iter().find_map(|body| body.pointer(pointer)), Some(&losing_field));
    }
    Ok(())
}

/// The file is made to look as if a version without `year_first` had pulled that key.
#[tokio::test]
async fn a_kept_key_takes_effect_after_an_update_to_a_version_that_knows_it() -> Result<()> {
    for has_news in [false, true] {
        let (_server, a, mut updated) = pair().await?;
        a.define("note", |field| field.format.date_order = Some(DateOrder::YearFirst)).await?;
        converge(&[&a, &updated]).await?;
        let table = a.table()?;
        let path = format!("/fields/{}#0/format", table.fields[2].id);
        let file = rusqlite::Connection::open(updated.path())?;
        file.execute("UPDATE _kartei_fields SET format = json_remove(format, '$.year_first')", [])?;
        file.execute(
            "INSERT INTO _kartei_unknown_keys VALUES (?, ?)",
            [table.id.to_string(), json!({ path: { "year_first": "true" } }).to_string()],
        )?;
        updated.restart().await?;
        if has_news {
            a.define("extra", |_| ()).await?;
            a.sync().await?;
        }

        assert_eq!(updated.sync().await?.sent, 0);
        assert_eq!(updated.table()?, a.table()?);

        updated.define("note", |field| field.format.date_order = None).await?;
        converge(&[&updated, &a]).await?;
        assert_eq!(a.table()?.fields[2].format.date_order, None);
    }
    Ok(())
}

#[tokio::test]
async fn a_later_version_kind_or_type_stops_the_client_and_harms_nothing() -> Result<()> {
    let later_bodies: [fn(Value) -> Value; 3] = [
        |definitions| json!({ "version-3": definitions }),
        |_| json!({ "version-2": { "attachments": [] } }),
        |mut definitions| {
            definitions["definitions"]["tables"][0][1]["fields"][0]["format"]["type"] =
                json!("hologram");
            json!({ "version-2": definitions })
        },
    ];
    for make_later_body in later_bodies {
        let (server, a, _) = pair().await?;
        let log = Log::of(&server).await?;
        let definitions = log.bodies().await?.remove(0);
        log.append(&make_later_body(definitions).to_string()).await?;
        a.set("apple", "count", "5").await?;
        let contents_before = a.contents().await?;
        let log_before = log.bodies().await?;

        let error = a.sync().await.unwrap_err();

        assert!(matches!(error, Error::Sync(SyncError::Unreadable(_))), "{error}");
        assert_eq!(a.contents().await?, contents_before);
        assert_eq!(a.pending()?, 1);
        assert_eq!(log.bodies().await?, log_before);
    }
    Ok(())
}
