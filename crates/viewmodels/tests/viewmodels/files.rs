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
    assert_eq!(app.get(&dialog("questions.0.answers.1.label")), "1 February 2020 (day first)");
    assert_eq!(app.get(&dialog("questions.1.answer")), "comma");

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
    assert_eq!(app.get(&dialog("columns.0.cells.0.flagged")), "åäöé:�(FF)");
    assert!(app.get(&dialog("remarks.0")).as_str().unwrap().contains("flagged, on line 2"));

    app.set(&dialog("settings.firstLine"), "9");
    app.until(&dialog("scan.isRunning"), false).await;
    assert!(app.get(&dialog("problem")).as_str().unwrap().contains("it is empty"));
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
    app.until(&dialog("scan.isRunning"), false).await;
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

async fn preview_together(app: &App, files: &[(&str, &str)]) {
    for (name, content) in files {
        std::fs::write(app.machine.path(name), content).unwrap();
    }
    app.drop_files(files.iter().map(|(name, _)| app.machine.path(name)).collect());
    app.until(&dialog("file"), format!("{} files", files.len())).await;
    app.until(&dialog("scan.isRunning"), false).await;
}

const SALES: (&str, &str) =
    ("sales.csv", "n,shop,fruit,paid\n1,S2,fig,NULL\n2,S2,pear,2024-05-06\n");
const SHOPS: (&str, &str) = ("shops.csv", "code;town\nS1;Ulm\nS2;Graz\n");

#[tokio::test]
async fn files_that_are_dropped_together_are_linked_and_undone_in_one_step() {
    let app = App::with_fruit().await;
    let fruit = app.get("page.sidebar.tables.0.name");
    preview_together(&app, &[SALES, SHOPS, ("logo.png", "%PDF-")]).await;
    assert_eq!(app.get(&dialog("summary")), "2 tables, 4 records, 2 links");
    assert_eq!(app.get(&dialog("questions.0.question")), "What does “NULL” mean in “paid”?");
    assert_eq!(app.get(&dialog("columns.3.cells")), json!([null, "2024-05-06"]));
    assert!(app.get(&dialog("remarks.0")).as_str().unwrap().contains("“logo.png” was left out"));
    let label = |column| {
        let key = app.get(&dialog(&format!("columns.{column}.key")));
        app.get(&dialog(&format!("keyItems.{key}.label")))
    };
    assert_eq!(label(1), "shops, by code");
    assert_eq!(label(2), format!("{}, by name", fruit.as_str().unwrap()));
    app.answer("accept").await;

    app.until(&page("name"), "sales").await;
    app.expect_names(&["1", "2"]).await;
    app.expect_cell(0, 1, json!({ "link": "S2" })).await;
    app.expect_cell(1, 2, json!({ "link": "pear" })).await;
    app.expect_cell(0, 3, json!(null)).await;
    app.until("load.isRunning", false).await;
    app.call("page.undo", json!([])).await;
    app.until(&page("name"), fruit).await;
    assert_eq!(app.get("page.sidebar.tables").as_array().unwrap().len(), 1);
}

#[tokio::test]
async fn each_proposal_can_be_turned_down() {
    let app = App::with_fruit().await;
    preview_together(&app, &[SALES, SHOPS]).await;
    app.call(&dialog("setBlanks"), json!([["paid"], false])).await;
    app.call(&dialog("setKind"), json!(["fruit", "choice"])).await;
    app.call(&dialog("setLeftOut"), json!(["n", true])).await;
    app.call(&dialog("setIncluded"), json!(["shops", false])).await;
    app.until(&dialog("summary"), "1 table, 2 records").await;
    app.answer("accept").await;

    app.until(&page("name"), "sales").await;
    app.expect_names(&["S2", "S2"]).await;
    app.expect_cell(0, 1, json!({ "choices": [{ "name": "fig", "colour": "blue" }] })).await;
    app.expect_cell(0, 2, json!("NULL")).await;
}

#[tokio::test]
async fn several_files_can_be_previewed_one_at_a_time() {
    let app = App::with_fruit().await;
    preview_together(&app, &[SHOPS, SALES]).await;
    app.answer("takeOneAtATime").await;
    app.until(&dialog("file"), "shops.csv").await;
    app.answer("cancel").await;
    app.until(&dialog("file"), "sales.csv").await;
}

#[tokio::test]
async fn a_row_of_totals_is_offered_for_leaving_out() {
    let app = App::with_fruit().await;
    preview(&app, "sums.csv", "k,n\nx,1\ny,2\nTotal,3\n").await;
    assert_eq!(app.get(&dialog("records")), 3);
    app.call(&dialog("setSwitch"), json!([app.get(&dialog("questions.0.switch")), true])).await;
    app.until(&dialog("records"), 2).await;
    assert_eq!(app.get(&dialog("questions.0.answer")), true);
    app.answer("accept").await;
    app.expect_names(&["x", "y"]).await;
}

#[tokio::test]
async fn one_answer_goes_for_all_dates_that_have_none_of_their_own() {
    let app = App::with_fruit().await;
    preview(&app, "log.csv", "a,b,c\n01/02/2020,03/04/2020,05/06/2020\n").await;
    app.call(&dialog("setDateOrder"), json!(["c", null])).await;
    app.call(&dialog("setDateOrder"), json!(["a", "dmy"])).await;
    assert_eq!(app.get(&dialog("columns.1.cells")), json!(["2020-04-03"]));
    assert_eq!(app.get(&dialog("columns.2.cells")), json!(["05/06/2020"]));
}

#[tokio::test]
async fn the_preview_names_other_sheets_their_questions_and_values_that_link_to_nothing() {
    let app = App::with_fruit().await;
    let json = r#"{"pets":[{"owner":"x"},{"owner":"y"},{"owner":"y"}],"people":[{"id":"x","born":"01/02/2020"}]}"#;
    preview(&app, "all.json", json).await;
    assert!(app.get(&dialog("remarks.0")).as_str().unwrap().contains("also has “people”"));

    app.set(&dialog("target.allSheets"), true);
    app.until(&dialog("tabs.1.hasQuestions"), true).await;
    app.call(&dialog("setKind"), json!(["owner", "link"])).await;
    let remark = "No record of “people” has “y”. Such values of “owner” are kept and flagged.";
    assert_eq!(app.get(&dialog("remarks.0")), remark);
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
