use serde_json::json;

use crate::app::{App, FRUIT, page};
use crate::machine::Machine;

#[tokio::test]
async fn a_restart_brings_back_the_database_its_table_and_the_theme() {
    let app = App::with_fruit().await;
    app.call("importSample", json!([])).await;
    app.set("appearance.theme", "dark");

    let app = app.restart().await;

    app.until(&page("name"), "Plant nursery").await;
    assert_eq!(
        (app.get("page.sidebar.tables.0.name"), app.get("appearance.theme")),
        (json!("fruit"), json!("dark"))
    );
}

#[tokio::test]
async fn a_closed_database_stays_closed_and_is_listed_as_recent() {
    let app = App::with_fruit().await;
    app.call("closeDatabase", json!([])).await;

    let app = app.restart().await;
    app.until("page.recent.0.name", "fruit").await;
    app.call("page.forget", json!([0])).await;

    app.restart().await.until("page.recent", json!([])).await;
}

#[tokio::test]
async fn importing_the_same_file_again_overwrites_nothing() {
    let app = App::with_fruit().await;
    let csv = app.machine.path("fruit.csv");

    app.import(csv.clone()).await;
    assert_eq!(app.get(&page("name")), "fruit 2");

    app.call("closeDatabase", json!([])).await;
    app.import(csv).await;
    assert_eq!(app.get("page.label.name"), "fruit 2");
}

#[tokio::test]
async fn a_new_database_starts_empty_and_takes_an_import() {
    let app = App::start(Machine::new(), Vec::new());
    *app.machine.picked.lock() = Some(app.machine.path("Club v1.2"));
    app.call("newDatabase", json!([])).await;
    assert_eq!(
        (app.get("page.label.name"), app.get("page.sidebar.tables")),
        (json!("Club v1.2"), json!([]))
    );

    *app.machine.picked.lock() = Some(app.machine.write("dates.csv", "day\n01/02/2020\n"));
    tokio::join!(app.call("importFile", json!([])), app.answer("accept"));

    app.expect_names(&["01/02/2020"]).await;
    assert!(app.notices().contains("day-first or month-first"));
}

#[tokio::test]
async fn bad_input_is_explained_and_leaves_the_open_database_as_it_is() {
    let app = App::with_fruit().await;
    let cases = [
        (app.machine.path("gone.csv"), "does not exist"),
        (app.machine.write("x.kartei", FRUIT), "not a Kartei database"),
        (app.machine.write("e.csv", ""), "it is empty"),
    ];

    for (path, part) in cases {
        app.drop_file(path);
        app.expect_notice(part).await;
    }
    app.run("records.add", json!([])).await;
    app.expect_names(&["pear", "apple", "fig", ""]).await;
}

#[tokio::test]
async fn a_database_that_has_gone_since_last_time_leads_to_the_welcome_page() {
    let app = App::with_fruit().await;
    app.quit().await;
    std::fs::remove_file(app.machine.path("Kartei/fruit.kartei")).unwrap();
    let app = App::start(app.machine, Vec::new());

    app.until("page.recent.0.name", "fruit").await;
    assert!(app.notices().contains("does not exist"));
}

#[tokio::test]
async fn back_returns_to_the_table_as_it_was_left_with_its_draft_saved() {
    let app = App::with_fruit().await;
    app.go_to(2, 0).await;
    app.set(&page("grid.editor.draft"), "date");
    app.call("importSample", json!([])).await;
    assert_eq!(app.get("page.sidebar.tables.1.link.isActive"), true);

    app.call("navigator.back", json!([])).await;

    app.expect_names(&["pear", "apple", "date"]).await;
    assert_eq!(
        (app.get(&page("grid.cursor.row")), app.get("page.sidebar.tables.0.link.isActive")),
        (json!(2), json!(true))
    );
}
