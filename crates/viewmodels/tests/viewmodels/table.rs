//! Sorting, filtering and deleting on the page of a table.

use serde_json::json;

use crate::app::{App, dialog, page};

#[tokio::test]
async fn a_header_cycles_through_ascending_descending_and_unsorted() {
    let app = App::with_fruit().await;
    for (mark, names) in [
        (json!("ascending"), ["pear", "fig", "apple"]),
        (json!("descending"), ["apple", "fig", "pear"]),
        (json!(null), ["pear", "apple", "fig"]),
    ] {
        app.run("arrangement.toggleSort", json!([app.field(1), false])).await;
        app.expect_names(&names).await;
        assert_eq!(app.get(&page("grid.columns.1.sort")), mark);
    }
}

#[tokio::test]
async fn a_filter_applies_once_it_is_complete_and_makes_sense() {
    let app = App::with_fruit().await;
    app.run("arrangement.filter.add", json!([app.field(0)])).await;
    app.set(&page("arrangement.filter.rows.0.field"), app.field(1));
    app.set(&page("arrangement.filter.rows.0.operator"), "at-least");

    app.set(&page("arrangement.filter.rows.0.operand"), "many");
    assert_eq!(
        (
            app.get(&page("arrangement.filter.rows.0.problem")),
            app.get(&page("arrangement.filter.active"))
        ),
        (json!("Enter a whole number."), json!(0))
    );

    app.set(&page("arrangement.filter.rows.0.operand"), "7");
    app.expect_names(&["apple", "fig"]).await;
    app.set(&page("arrangement.filter.search"), "PP");
    app.expect_names(&["apple"]).await;
    app.run("arrangement.filter.showAll", json!([])).await;
    app.expect_names(&["pear", "apple", "fig"]).await;
}

#[tokio::test]
async fn sort_filters_and_widths_come_back_after_a_restart() {
    let app = App::with_fruit().await;
    app.run("arrangement.filter.add", json!([app.field(2)])).await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    app.run("arrangement.resizeColumn", json!([app.field(0), 333])).await;

    let app = app.restart().await;

    app.expect_names(&["fig", "pear"]).await;
    assert_eq!(
        (
            app.get(&page("grid.columns.0.width")),
            app.get(&page("arrangement.filter.rows.0.operand"))
        ),
        (json!(333), json!("true"))
    );
}

#[tokio::test]
async fn deleting_asks_first() {
    let app = App::with_fruit().await;
    app.run("grid.moveCursor", json!([{ "rows": 1 }, true])).await;

    let deleting = app.call(&page("records.delete"), json!([]));
    app.until(&dialog("title"), "Delete 2 records?").await;
    tokio::join!(deleting, app.answer("cancel"));
    app.run("refresh", json!([])).await;
    app.until(&page("refresh.isRunning"), false).await;
    assert_eq!(app.get(&page("counts.total")), 3);

    tokio::join!(app.run("records.delete", json!([])), app.answer("accept"));
    app.expect_names(&["fig"]).await;
    assert_eq!(app.get(&page("selection.count")), 1);
}

#[tokio::test]
async fn undo_goes_back_as_far_as_the_import_and_redo_returns() {
    let app = App::with_fruit().await;
    app.run("range.clear", json!([])).await;
    app.expect_names(&["", "apple", "fig"]).await;

    app.call("page.undo", json!([])).await;
    app.expect_names(&["pear", "apple", "fig"]).await;
    app.call("page.undo", json!([])).await;
    app.until("navigator.url", "/databases/0").await;
    assert_eq!(
        (app.get("page.sidebar.tables"), app.get("page.undo.canExecute")),
        (json!([]), json!(false))
    );

    app.call("page.redo", json!([])).await;
    app.expect_names(&["pear", "apple", "fig"]).await;
    assert!(!app.notices().contains("error"), "{}", app.notices());
}

#[tokio::test]
async fn stopping_a_query_goes_back_to_the_one_that_is_shown() {
    let app = App::with_fruit().await;
    app.set(&page("arrangement.filter.search"), "fig");
    app.run("stop", json!([])).await;
    app.until(&page("selection.isOutdated"), false).await;
    assert_eq!(app.get(&page("arrangement.filter.search")), "");
    app.expect_names(&["pear", "apple", "fig"]).await;
}
