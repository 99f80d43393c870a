use serde_json::json;

use crate::app::{App, dialog, page};

async fn preview(app: &App, name: &str, content: impl AsRef<[u8]>) {
    std::fs::write(app.machine.path(name), content).unwrap();
    app.drop_file(app.machine.path(name));
    app.until(&dialog("file"), name).await;
    app.until(&dialog("scan.isRunning"), false).await;
}

#[tokio::test]
async fn the_preview_asks_about_what_is_ambiguous_and_writes_nothing_until_it_is_accepted() {
    let app = App::with_fruit().await;
    preview(&app, "log.csv", "day;amount;code\n01/02/2020;1,500;7\n").await;
    assert_eq!(app.get(&dialog("doubts.0.answers.1.label")), "1 February 2020 (day first)");
    assert_eq!(app.get(&dialog("doubts.1.answer")), "comma");

    app.call(&dialog("setDateOrder"), json!(["day", "dmy"])).await;
    app.call(&dialog("setDecimalMark"), json!(["amount", "point"])).await;
    app.call(&dialog("setKind"), json!(["code", "text"])).await;
    assert_eq!(app.get(&dialog("columns.0.cells")), json!(["2020-02-01"]));
    assert_eq!(app.get("page.sidebar.tables").as_array().unwrap().len(), 1);
    app.answer("accept").await;

    app.expect_names(&["2020-02-01"]).await;
    app.expect_cell(0, 1, json!("1500")).await;
    assert_eq!(app.get(&page("grid.columns.2.kind")), "text");
}

#[tokio::test]
async fn settings_that_were_detected_wrongly_can_be_changed() {
    let app = App::with_fruit().await;
    preview(&app, "odd.txt", b"a:b\n\xc3\xa5\xc3\xa4\xc3\xb6\xc3\xa9:\xff\n-:x\n").await;
    assert!(app.get(&dialog("problem")).as_str().unwrap().contains("line 2 is not valid UTF-8"));
    assert_eq!(app.get(&dialog("accept.canExecute")), false);

    app.set(&dialog("settings.encoding"), "windows-1252");
    app.set(&dialog("settings.delimiter"), b':');
    app.set(&dialog("settings.firstLine"), "2");
    app.set(&dialog("settings.hasHeader"), false);
    app.set(&dialog("settings.nulls"), "NULL, x");

    app.until(&dialog("columns.1.cells"), json!(["ÿ", null])).await;
}

#[tokio::test]
async fn an_update_by_key_is_summed_up_with_line_numbers_and_is_one_step_for_undo() {
    let app = App::with_fruit().await;
    preview(
        &app,
        "more.jsonl",
        "{\"NAME\":\"fig\",\"count\":8}\n{\"NAME\":\"lime\",\"count\":\"few\"}\n",
    )
    .await;
    app.set(&dialog("target.table"), app.get("page.sidebar.tables.0.id"));
    app.set(&dialog("target.key"), app.get(&dialog("target.keys.1.value")));
    app.answer("accept").await;

    app.expect_names(&["pear", "apple", "fig", "lime"]).await;
    app.expect_cell(2, 1, json!("8")).await;
    app.until("load.isRunning", false).await;
    assert!(app.notices().contains("“count” is not a whole number on line 2"), "{}", app.notices());
    app.call("page.undo", json!([])).await;
    app.expect_names(&["pear", "apple", "fig"]).await;
    app.expect_cell(2, 1, json!("7")).await;
}

#[tokio::test]
async fn all_lists_of_a_file_become_tables_each_with_its_own_choices() {
    let app = App::with_fruit().await;
    preview(&app, "all.json", r#"{"cats":[{"n":1},{"n":2}],"dogs":[{"n":3}]}"#).await;
    app.set(&dialog("target.allSheets"), true);
    app.call(&dialog("setKind"), json!(["n", "text"])).await;
    app.set(&dialog("settings.sheet"), "dogs");
    app.until(&dialog("records"), 1).await;
    assert_eq!(app.get(&dialog("columns.0.kind")), "integer");
    app.answer("accept").await;

    app.until(&page("name"), "cats").await;
    app.until(&page("grid.columns.0.kind"), "text").await;
    assert_eq!(app.get("page.sidebar.tables.2.name"), "dogs");
}

#[tokio::test]
async fn the_view_the_table_or_the_selection_is_exported() {
    let app = App::with_fruit().await;
    app.run("arrangement.setHidden", json!([app.field(2), true])).await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    app.set(&page("arrangement.filter.search"), "p");
    app.expect_names(&["apple", "pear"]).await;
    app.go_to(0, 1).await;
    app.extend_to(1, 1).await;

    let expected = ["name,count\napple,10\npear,3\n", crate::app::FRUIT, "count\n10\n3\n"];
    for (extent, expected) in expected.into_iter().enumerate() {
        *app.machine.picked.lock() = Some(app.machine.path(&format!("out{extent}")));
        drop(app.call(&page("records.export"), json!([])));
        app.until(&dialog("format"), "xlsx").await;
        app.set(&dialog("extent"), extent);
        app.set(&dialog("format"), "csv");
        app.answer("accept").await;

        let path = app.machine.path(&format!("out{extent}.csv"));
        app.until(
            &format!("toasts.items.{}.message", (extent + 1).min(2)),
            format!("Exported {} records to “out{extent}.csv”", expected.lines().count() - 1),
        )
        .await;
        assert_eq!(
            std::fs::read_to_string(path).unwrap(),
            format!("\u{feff}{}", expected.replace('\n', "\r\n"))
        );
    }
}
