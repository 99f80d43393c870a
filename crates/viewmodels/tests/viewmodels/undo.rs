use serde_json::json;

use crate::app::{App, page};

#[tokio::test]
async fn a_field_comes_back_with_its_grouping_sort_filter_and_total_even_after_a_restart() {
    let app = App::with_fruit().await;
    let count = app.field(1);
    app.run("arrangement.setGroup", json!([app.ascending(1)])).await;
    app.run("arrangement.sortBy", json!([app.ascending(1)])).await;
    app.run("arrangement.toggleSort", json!([app.field(0), true])).await;
    app.run("arrangement.setTotal", json!([count, "sum"])).await;
    app.run("arrangement.filter.add", json!([count])).await;
    app.set(&page("arrangement.filter.rows.0.operator"), "greater");
    app.set(&page("arrangement.filter.rows.0.operand"), "5");
    let grouped = ["\"7\": 1", "fig", "\"10\": 1", "apple"];
    app.expect_lines(&grouped).await;
    let sort = app.get(&page("arrangement.sort"));

    drop(app.call(&page("fields.delete"), json!([count])));
    app.answer("accept").await;
    app.expect_lines(&["apple", "fig", "pear"]).await;
    app.call("page.undo", json!([])).await;
    app.expect_lines(&grouped).await;

    app.call("page.redo", json!([])).await;
    app.expect_lines(&["apple", "fig", "pear"]).await;
    let app = app.restart().await.showing("fruit").await;
    assert_eq!(app.get(&page("arrangement.filter.rows")), json!([]));
    app.call("page.undo", json!([])).await;
    app.expect_lines(&grouped).await;
    assert_eq!(app.get(&page("arrangement.sort")), sort);
    app.until(&page("grid.lines.items.0.totals.1"), "7").await;
}

#[tokio::test]
async fn undo_names_what_it_took_back_and_goes_there() {
    let app = App::with_fruit().await;
    app.import(app.machine.write("other.csv", "a\n1\n")).await;
    let go = async |index: usize, name: &str| {
        let route = app.get(&format!("page.sidebar.tables.{index}.link.route"));
        app.call("navigator.go", json!([route])).await;
        app.until(&page("name"), name).await;
    };
    go(0, "fruit").await;
    app.type_cell(2, 1, "8").await;
    app.go_to(0, 0).await;
    go(1, "other").await;

    app.call("page.undo", json!([])).await;

    app.expect_notice("Undone: Edit a cell (“count” of “fig” in “fruit”)").await;
    app.until(&page("name"), "fruit").await;
    app.until(&page("grid.cursor"), json!({ "row": 2, "column": 1 })).await;

    app.extend_to(0, 1).await;
    app.run("range.clear", json!([])).await;
    app.call("page.undo", json!([])).await;
    app.expect_notice("Undone: Edit cells (“count” of 3 records in “fruit”)").await;

    drop(app.call(&page("fields.delete"), json!([app.field(2)])));
    app.answer("accept").await;
    app.until(
        &page("grid.columns"),
        json!(app.get(&page("grid.columns")).as_array().unwrap()[..2]),
    )
    .await;
    app.call("page.undo", json!([])).await;
    app.expect_notice("Undone: Delete a field (“ripe” in “fruit”)").await;
}
