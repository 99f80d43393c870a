use serde_json::json;

use crate::app::{App, page};

#[tokio::test]
async fn a_header_cycles_through_ascending_descending_and_unsorted() {
    let app = App::with_fruit().await;
    for (mark, names) in [
        (json!("ascending"), ["pear", "fig", "apple"]),
        (json!("descending"), ["apple", "fig", "pear"]),
        (json!(null), ["pear", "apple", "fig"]),
    ] {
        app.run("toggleSort", json!([app.field(1), false])).await;
        app.expect_names(&names).await;
        assert_eq!(app.get(&page("columns.1.sort")), mark);
    }
}

#[tokio::test]
async fn a_filter_applies_once_it_is_complete_and_makes_sense() {
    let app = App::with_fruit().await;
    app.run("addFilter", json!([])).await;
    app.set(&page("filters.0.field"), app.field(1));
    app.set(&page("filters.0.operator"), "at-least");

    app.set(&page("filters.0.operand"), "many");
    assert_eq!(
        (app.get(&page("filters.0.problem")), app.get(&page("activeFilters"))),
        (json!("Enter a whole number."), json!(0))
    );

    app.set(&page("filters.0.operand"), "7");
    app.expect_names(&["apple", "fig"]).await;
    app.set(&page("search"), "PP");
    app.expect_names(&["apple"]).await;
    app.run("showAll", json!([])).await;
    app.expect_names(&["pear", "apple", "fig"]).await;
}

#[tokio::test]
async fn sort_filters_and_widths_come_back_after_a_restart() {
    let app = App::with_fruit().await;
    app.go_to(0, 2).await;
    app.run("addFilter", json!([])).await;
    app.run("toggleSort", json!([app.field(0), false])).await;
    app.run("resizeColumn", json!([app.field(0), 333])).await;

    let app = app.restart().await;

    app.expect_names(&["fig", "pear"]).await;
    assert_eq!(
        (app.get(&page("columns.0.width")), app.get(&page("filters.0.operand"))),
        (json!(333), json!("true"))
    );
}

#[tokio::test]
async fn deleting_asks_first() {
    let app = App::with_fruit().await;
    app.run("grid.moveCursor", json!([{ "rows": 1 }, true])).await;

    let dialogs = app.shell.read(|shell| shell.dialogs.clone());

    let ((), title) =
        tokio::join!(app.run("deleteRecords", json!([])), app.host.answer(&dialogs, false));
    assert_eq!(title, "Delete 2 records?");
    app.run("retry", json!([])).await;
    app.until(&page("refresh.isRunning"), false).await;
    assert_eq!(app.get(&page("counts.total")), 3);

    tokio::join!(app.run("deleteRecords", json!([])), app.host.answer(&dialogs, true));
    app.expect_names(&["fig"]).await;
    assert_eq!(app.get(&page("grid.selection")), json!({ "first": 0, "last": 0 }));
}

#[tokio::test]
async fn undo_goes_back_as_far_as_the_import_and_redo_returns() {
    let app = App::with_fruit().await;
    app.run("grid.clearCell", json!([])).await;
    app.expect_names(&["", "apple", "fig"]).await;

    app.call("page.undo", json!([])).await;
    app.expect_names(&["pear", "apple", "fig"]).await;
    app.call("page.undo", json!([])).await;
    app.until("navigator.url", "/databases/0").await;
    assert_eq!(
        (app.get("page.tables"), app.get("page.undo.canExecute")),
        (json!([]), json!(false))
    );

    app.call("page.redo", json!([])).await;
    app.expect_names(&["pear", "apple", "fig"]).await;
    assert!(!app.notices().contains("error"), "{}", app.notices());
}
