//! Groups, pages, saved views, and the commands on whole tables.

use serde_json::json;

use crate::app::{App, dialog, page};

#[tokio::test]
async fn groups_have_counts_and_totals_and_collapse() {
    let app = App::with_fruit().await;
    app.run("arrangement.setGroup", json!([app.ascending(2)])).await;
    app.run("arrangement.setTotal", json!([app.field(1), "average"])).await;
    app.until(&page("grid.columns.1.total"), "6.67").await;
    app.expect_lines(&["false: 1", "apple", "true: 2", "pear", "fig"]).await;
    assert_eq!(app.get(&page("grid.lines.items.2.totals")), json!(["", "5", ""]));

    app.run("grid.toggleLine", json!([0])).await;
    app.type_cell(2, 0, "plum").await;
    app.expect_lines(&["false: 1", "true: 2", "plum", "fig"]).await;

    app.run("grid.selectAll", json!([])).await;
    assert_eq!(app.get(&page("selection.count")), 2);
}

#[tokio::test]
async fn a_pager_cuts_through_groups_and_turns_to_a_new_record() {
    let app = App::with_fruit().await;
    app.run("arrangement.setGroup", json!([app.ascending(2)])).await;
    app.run("arrangement.setPageSize", json!([2])).await;
    app.expect_lines(&["false: 1", "apple", "true: 2", "pear"]).await;
    app.run("grid.turnTo", json!([9])).await;
    app.expect_lines(&["true: 2", "fig"]).await;

    app.run("grid.turnTo", json!([1])).await;
    app.run("records.add", json!([])).await;

    app.expect_lines(&["true: 2", "fig", ": 1", ""]).await;
    assert_eq!(
        (app.get(&page("grid.pager")), app.get(&page("grid.cursor.row"))),
        (json!({ "page": 2, "pages": 2 }), json!(3))
    );
}

#[tokio::test]
async fn details_show_hidden_fields_and_stay_with_their_record() {
    let app = App::with_fruit().await;
    app.run("arrangement.setHidden", json!([app.field(1), true])).await;
    app.run("grid.toggleLine", json!([0])).await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;

    app.until(&page("grid.details.line"), 2).await;
    assert_eq!(
        (app.get(&page("grid.details.items.1.cell")), app.get(&page("grid.columns.1.name"))),
        (json!("3"), json!("ripe"))
    );
}

#[tokio::test]
async fn a_saved_view_comes_back_as_it_was_left_and_can_go_back_to_how_it_was_saved() {
    let app = App::with_fruit().await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    drop(app.call(&page("viewSaver.saveAs"), json!([])));
    app.set(&dialog("name"), "A to Z");
    app.answer("accept").await;
    app.until(&page("viewSaver.name"), "A to Z").await;
    assert_eq!(app.get(&page("viewSaver.isModified")), false);
    app.set(&page("arrangement.filter.search"), "p");

    let app = app.restart().await;
    app.expect_names(&["apple", "pear"]).await;
    app.run("viewSaver.revert", json!([])).await;
    app.expect_names(&["apple", "fig", "pear"]).await;

    app.run("arrangement.setLayout", json!(["gallery"])).await;
    app.run("viewSaver.save", json!([])).await;
    app.until("page.sidebar.tables.0.views.0.layout", "gallery").await;
    app.until(&page("viewSaver.isModified"), false).await;
    app.call("page.sidebar.deleteView", json!([app.get("page.sidebar.tables.0.views.0.id")])).await;
    app.until(&page("viewSaver.name"), json!(null)).await;
}

#[tokio::test]
async fn tables_are_created_renamed_duplicated_and_deleted() {
    let app = App::with_fruit().await;
    let fruit = app.get("page.sidebar.tables.0.id");
    drop(app.call("page.sidebar.newTable", json!([])));
    app.set(&dialog("name"), "FRUIT");
    assert_eq!(app.get(&dialog("errors.name")), "There already is a table “fruit”.");
    app.set(&dialog("name"), "Nuts");
    app.answer("accept").await;
    app.until(&page("name"), "Nuts").await;
    app.until(&page("counts.total"), 0).await;
    app.run("range.paste", json!(["almond\npecan\n"])).await;
    app.expect_names(&["almond", "pecan"]).await;

    drop(app.call("page.sidebar.renameTable", json!([fruit])));
    app.set(&dialog("name"), "Fruit");
    app.answer("accept").await;
    app.until("page.sidebar.tables.0.name", "Fruit").await;
    app.call("page.sidebar.duplicateTable", json!([fruit])).await;
    app.until(&page("name"), "Fruit copy").await;
    app.expect_names(&["pear", "apple", "fig"]).await;

    tokio::join!(
        app.call("page.sidebar.deleteTable", json!([app.get("page.sidebar.tables.2.id")])),
        app.answer("accept")
    );
    app.until(&page("name"), "Fruit").await;
}

#[tokio::test]
async fn filters_and_saved_views_follow_a_renamed_choice() {
    let app = App::with_template("shop", "Products").await;
    app.run("arrangement.filter.add", json!([app.field(2)])).await;
    app.set(&page("arrangement.filter.rows.0.operand"), "Teaware");
    drop(app.call(&page("viewSaver.saveAs"), json!([])));
    app.answer("accept").await;
    app.until(&page("viewSaver.name"), "View").await;

    drop(app.call(&page("fields.edit"), json!([app.field(2)])));
    app.set(&dialog("choices.rows.3.name"), "Pots");
    app.answer("save").await;

    app.until(&page("arrangement.filter.rows.0.operand"), "Pots").await;
    assert_eq!(app.get(&page("viewSaver.isModified")), false);
    app.call("page.undo", json!([])).await;
    app.until(&page("arrangement.filter.rows.0.operand"), "Teaware").await;
    app.call("page.redo", json!([])).await;
    app.restart().await.expect_names(&["Glass teapot", "Steel strainer"]).await;
}

#[tokio::test]
async fn a_finished_write_does_not_move_a_user_who_has_gone_on() {
    let app = App::with_fruit().await;
    let hold = app.hold_writes().await;
    let duplicating =
        app.call("page.sidebar.duplicateTable", json!([app.get("page.sidebar.tables.0.id")]));
    app.until("page.saving.isRunning", true).await;
    app.set(&page("grid.editor.draft"), "quin");
    drop(hold);
    duplicating.await;
    app.expect_notice("“fruit copy” is ready").await;
    assert_eq!(app.get(&page("name")), "fruit");
    assert_eq!(app.get(&page("grid.editor.draft")), "quin");
    app.set(&page("grid.editor.draft"), serde_json::Value::Null);
    app.until("page.saving.isRunning", false).await;

    let hold = app.hold_writes().await;
    let duplicating = app.call(&page("records.duplicate"), json!([]));
    app.until("page.saving.isRunning", true).await;
    app.go_to(1, 0).await;
    drop(hold);
    duplicating.await;
    app.expect_names(&["pear", "apple", "fig", "pear"]).await;
    assert_eq!(app.get(&page("grid.cursor.row")), 1);
}

#[tokio::test]
async fn a_write_is_cancelled_from_the_status_bar_without_an_error() {
    let app = App::with_fruit().await;
    let hold = app.hold_writes().await;
    let clearing = app.call(&page("range.clear"), json!([]));
    app.until("page.saving.cancel.canExecute", true).await;
    app.call("page.saving.cancel", json!([])).await;
    drop(hold);
    assert_eq!(clearing.await, kartei_mvvm::Outcome::Cancelled);
    app.expect_notice("Nothing has been changed").await;
    app.expect_names(&["pear", "apple", "fig"]).await;
}
