//! The layouts share one selection, which lasts across a switch between them.

use serde_json::json;

use crate::app::{App, dialog, page};

async fn switch_to(app: &App, layout: &str) {
    app.choose_action(layout).await;
    app.until(&page("arrangement.layout"), layout).await;
}

#[tokio::test]
async fn the_cursor_keeps_its_record_and_its_column_across_a_switch() {
    let app = App::with_fruit().await;
    app.go_to(0, 0).await;
    app.extend_to(1, 2).await;

    switch_to(&app, "gallery").await;
    assert_eq!(app.get(&page("layout.tiles.cursor")), 1);
    assert_eq!(app.get(&page("selection.count")), 1);
    assert_eq!(app.get(&page("range.paste.canExecute")), false);

    app.run("layout.tiles.moveCursor", json!([{ "by": 1 }, false])).await;
    switch_to(&app, "list").await;
    app.until(&page("pane.form.title"), "fig").await;

    switch_to(&app, "grid").await;
    assert_eq!(app.get(&page("grid.cursor")), json!({ "row": 2, "column": 2 }));
    assert_eq!(app.get(&page("pane.isShown")), false);
}

#[tokio::test]
async fn the_list_has_no_groups_or_pages_and_the_grid_gets_them_back() {
    let app = App::with_fruit().await;
    app.run("arrangement.setGroup", json!([app.ascending(2)])).await;
    app.run("arrangement.setPageSize", json!([2])).await;
    app.expect_lines(&["false: 1", "apple", "true: 2", "pear"]).await;

    switch_to(&app, "list").await;
    app.expect_names(&["pear", "apple", "fig"]).await;

    switch_to(&app, "grid").await;
    app.expect_lines(&["false: 1", "apple", "true: 2", "pear"]).await;
}

#[tokio::test]
async fn commands_act_on_the_selected_tiles() {
    let app = App::with_fruit().await;
    switch_to(&app, "gallery").await;
    app.go_to(2, 0).await;
    app.extend_to(1, 0).await;

    let deleting = app.call(&page("records.delete"), json!([]));
    app.until(&dialog("title"), "Delete 2 records?").await;
    tokio::join!(deleting, app.answer("accept"));

    app.expect_names(&["pear"]).await;
    assert_eq!(app.get(&page("layout.tiles.selected")), json!({ "first": 0, "last": 0 }));
}

#[tokio::test]
async fn a_switch_waits_for_the_keys_of_a_record_that_is_being_added() {
    let app = App::with_fruit().await;
    let hold = app.hold_writes().await;
    drop(app.call(&page("records.add"), json!([])));
    app.set(&page("grid.editor.draft"), "lime");
    switch_to(&app, "gallery").await;
    drop(hold);

    app.until(&page("layout.tiles.cursor"), 3).await;
    app.expect_names(&["pear", "apple", "fig", "lime"]).await;
}

#[tokio::test]
async fn a_refused_value_shows_in_any_layout_until_its_cell_is_cleared() {
    let app = App::with_fruit().await;
    app.edit_field(0).await;
    app.set(&dialog("rules.unique"), true);
    app.answer("save").await;
    app.type_cell(0, 0, "fig").await;

    switch_to(&app, "gallery").await;
    let problem = "Not saved. Must be unique, and another record has it.";
    app.expect_cell(0, 0, json!({ "unsaved": "fig", "problem": problem })).await;

    switch_to(&app, "grid").await;
    app.run("range.clear", json!([])).await;
    assert_eq!(app.get(&page("saver.unsaved")), json!([]));
}
