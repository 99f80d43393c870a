use kartei_viewmodels::{Activation, WindowEvent};
use serde_json::{Value, json};

use crate::app::{App, eventually, input, page};

const NAME: &str = "page.current.form.inputs.0.text";

async fn with_record_window() -> (App, App) {
    let app = App::with_fruit().await;
    app.run("records.openWindow", json!([])).await;
    let record = app.window("record-1").await;
    record.until(NAME, "pear").await;
    (app, record)
}

#[tokio::test]
async fn a_record_has_one_window_which_shares_edits_and_closes_with_it() {
    let (app, record) = with_record_window().await;
    app.run("records.openWindow", json!([])).await;
    assert_eq!(app.windows.keys(), ["record-1", "window-1"]);

    app.type_cell(0, 0, "quince").await;
    record.until(NAME, "quince").await;
    record.set(NAME, "plum");
    record.until(&page("save.canExecute"), true).await;
    record.run("save", json!([])).await;
    app.expect_names(&["plum", "apple", "fig"]).await;

    tokio::join!(app.run("records.delete", json!([])), app.answer("accept"));
    eventually(|| app.windows.keys() == ["window-1"]).await;
}

#[tokio::test]
async fn two_forms_merge_different_fields_and_ask_about_the_same_one() {
    let (app, record) = with_record_window().await;
    app.run("pane.open", json!([])).await;
    app.until(&input(0, "text"), "pear").await;
    app.set(&input(0, "text"), "mine");
    record.set(NAME, "theirs");
    record.set(&page("form.inputs.1.text"), "99");
    record.until(&page("save.canExecute"), true).await;
    record.run("save", json!([])).await;

    app.until(&input(0, "conflict"), "theirs").await;
    assert_eq!([app.get(&input(0, "text")), app.get(&input(1, "text"))], ["mine", "99"]);
    assert_eq!(app.get(&page("pane.save.canExecute")), false);

    app.call(&input(0, "resolve"), json!([true])).await;
    app.until(&page("pane.save.canExecute"), true).await;
    app.run("pane.save", json!([])).await;
    record.until(NAME, "mine").await;
    assert_eq!(record.get(&page("form.inputs.1.text")), "99");
}

#[tokio::test]
async fn a_changed_form_outlasts_its_record_and_asks_before_its_window_closes() {
    let (app, record) = with_record_window().await;
    record.set(NAME, "draft");
    let (has_closed, ()) = tokio::join!(record.quit(), record.answer("keepEditing"));
    assert!(!has_closed);

    tokio::join!(app.run("records.delete", json!([])), app.answer("accept"));
    record.until(&page("isDeleted"), true).await;
    assert_eq!(record.get(NAME), "draft");
    record.run("cancel", json!([])).await;
    eventually(|| app.windows.keys() == ["window-1"]).await;
}

#[tokio::test]
async fn a_second_database_gets_a_window_and_each_works_on_after_another_has_closed() {
    let other = App::with_csv("city\nUlm\n").await;
    other.quit().await;
    let app = App::with_fruit().await;
    app.state.activate(vec![Activation::Path(other.machine.path("Kartei/fruit.kartei"))]).unwrap();
    app.window("window-2").await.showing("fruit").await.expect_names(&["Ulm"]).await;

    app.call("page.openWindow", json!([])).await;
    let twin = app.window("window-3").await.showing("fruit").await;
    assert!(app.quit().await);
    twin.type_cell(0, 0, "kiwi").await;
    twin.expect_names(&["kiwi", "apple", "fig"]).await;
}

#[tokio::test]
async fn a_table_has_one_tab_until_that_is_closed_or_the_table_deleted() {
    let app = App::with_template("shop", "Orders").await;
    let tabs = || -> Vec<Value> {
        app.get("page.tabs.entries")
            .as_array()
            .unwrap()
            .iter()
            .map(|tab| tab["name"].clone())
            .collect()
    };
    app.call("navigator.back", json!([])).await;
    app.call("navigator.forward", json!([])).await;
    assert_eq!(tabs(), ["Customers", "Orders"]);

    app.call("page.tabs.close", json!([1])).await;
    assert_eq!((tabs(), app.get(&page("name"))), (vec![json!("Customers")], json!("Customers")));

    app.call("navigator.back", json!([])).await;
    let customers = json!([app.get("page.sidebar.tables.0.id")]);
    tokio::join!(app.call("page.sidebar.deleteTable", customers), app.answer("accept"));
    eventually(|| tabs() == ["Orders"]).await;
}

#[tokio::test]
async fn a_dropped_image_goes_to_the_current_record() {
    let app = App::with_template("contacts", "Contacts").await;
    let path = app.machine.path("saved.png");
    *app.machine.picked.lock() = Some(path.clone());
    app.run("pane.open", json!([])).await;
    app.until(&input(1, "open.canExecute"), true).await;
    app.call(&input(1, "open"), json!([])).await;
    app.run("pane.close", json!([])).await;

    app.go_to(1, 0).await;
    app.happen(WindowEvent::Dragging(vec![path.clone()]));
    let name = app.get(&page("grid.lines.items.1.cells.0"));
    app.until("dropHint", format!("Drop to make this the image of “{}”", name.as_str().unwrap()))
        .await;
    app.drop_file(path);
    app.until(
        &page("grid.lines.items.1.cells.1.image"),
        app.get(&page("grid.lines.items.0.cells.1.image")),
    )
    .await;
}

#[tokio::test]
async fn the_system_tells_of_an_import_only_while_no_window_has_the_focus() {
    let app = App::with_fruit().await;
    assert_eq!(app.machine.notifications.lock().len(), 1);
    app.happen(WindowEvent::Focused(true));
    app.import(app.machine.path("fruit.csv")).await;
    assert_eq!(app.machine.notifications.lock().len(), 1);
}

#[tokio::test]
async fn quitting_closes_nothing_until_every_form_is_settled() {
    let (app, record) = with_record_window().await;
    record.set(NAME, "draft");
    for (answer, has_quit) in [("keepEditing", false), ("save", true)] {
        tokio::join!(app.call("quit", json!([])), record.answer(answer));
        assert_eq!(*app.machine.has_quit.lock(), has_quit);
    }
    app.expect_names(&["draft", "apple", "fig"]).await;
}
