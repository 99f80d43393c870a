//! Forms, backlinks, histories, the sidebar and the tabs follow the writes that concern them, and
//! leave other writes alone.

use kartei_tests::SyncServer;
use serde_json::{Value, json};

use crate::app::{App, dialog, input, page};
use crate::sync::{joined, shared};

const CUSTOMERS: usize = 0;
const ORDERS: usize = 2;

/// Opens one of the shop's tables in a second window, and gives that window.
async fn second_window_on(app: &App, table_index: usize) -> App {
    app.call("page.openWindow", json!([])).await;
    let window = app.window("window-2").await;
    window.until(&page("grid.cursor.row"), 0).await;

    let entry = window.get(&format!("page.sidebar.tables.{table_index}"));
    window.call("navigator.go", json!([entry["link"]["route"]])).await;
    window.showing(entry["name"].as_str().unwrap()).await
}

async fn open_record_window(app: &App) -> App {
    app.run("records.openWindow", json!([])).await;
    let window = app.window("record-1").await;
    window.until(&page("form.isNew"), false).await;
    window
}

/// Shows the first customer in the pane and in a record window, and gives that window.
async fn show_first_customer(app: &App) -> App {
    app.run("pane.open", json!([])).await;
    let record_window = open_record_window(app).await;
    app.until(&page("pane.related.backlinks.0.table"), "Orders").await;
    record_window.until(&page("related.backlinks.0.table"), "Orders").await;
    record_window
}

#[tokio::test]
async fn a_form_shows_the_new_key_of_a_linked_record() {
    let orders = App::with_template("shop", "Orders").await;
    let customers = second_window_on(&orders, CUSTOMERS).await;
    orders.run("pane.open", json!([])).await;
    let record_window = open_record_window(&orders).await;
    let first_customer = customers.get(&page("grid.lines.items.0.cells.0"));
    orders.until(&input(1, "text"), first_customer).await;

    customers.type_cell(0, 0, "Renamed").await;

    orders.until(&input(1, "text"), "Renamed").await;
    record_window.until(&page("form.inputs.1.text"), "Renamed").await;
}

#[tokio::test]
async fn backlinks_follow_the_edits_in_the_linking_table() {
    let customers = App::with_template("shop", "Customers").await;
    let orders = second_window_on(&customers, ORDERS).await;
    let record_window = show_first_customer(&customers).await;
    let count = customers.get(&page("pane.related.backlinks.0.count")).as_u64().unwrap();

    orders.type_cell(0, 0, "7777").await;
    customers.until(&page("pane.related.backlinks.0.records.items.0.title"), "7777").await;
    record_window.until(&page("related.backlinks.0.records.items.0.title"), "7777").await;

    tokio::join!(orders.run("records.delete", json!([])), orders.answer("accept"));
    customers.until(&page("pane.related.backlinks.0.count"), count - 1).await;
    record_window.until(&page("related.backlinks.0.count"), count - 1).await;

    tokio::join!(orders.run("fields.delete", json!([orders.field(1)])), orders.answer("accept"));
    customers.until(&page("pane.related.backlinks"), json!([])).await;
    record_window.until(&page("related.backlinks"), json!([])).await;
}

#[tokio::test]
async fn a_page_that_is_returned_to_has_current_backlinks() {
    let app = App::with_template("shop", "Customers").await;
    app.run("pane.open", json!([])).await;
    app.until(&page("pane.related.backlinks.0.table"), "Orders").await;
    let route = app.get(&format!("page.sidebar.tables.{ORDERS}.link.route"));
    app.call("navigator.go", json!([route])).await;
    let app = app.showing("Orders").await;

    app.type_cell(0, 0, "7777").await;
    app.call("navigator.back", json!([])).await;

    app.until(&page("pane.related.backlinks.0.records.items.0.title"), "7777").await;
}

#[tokio::test]
async fn an_edit_of_a_record_reaches_its_history_and_leaves_its_backlinks_alone() {
    let app = App::with_template("shop", "Customers").await;
    let record_window = show_first_customer(&app).await;
    let places = [(&app, "pane.related"), (&record_window, "related")];
    // Backlinks that are read again go back to their usual page size.
    for (window, related) in places {
        window.run(&format!("{related}.backlinks.0.turn"), json!([{ "size": 1 }])).await;
        window.set(&page(&format!("{related}.showsHistory")), true);
    }

    for text in ["first", "second"] {
        app.type_cell(0, 3, text).await;
        for (window, related) in places {
            window.until(&page(&format!("{related}.history.0.changes.0.after")), text).await;
        }
    }

    for (window, related) in places {
        assert_eq!(window.get(&page(&format!("{related}.backlinks.0.records.pageSize"))), 1);
    }
}

#[tokio::test]
async fn a_history_says_where_each_write_came_from() {
    let app = App::with_fruit().await;
    app.run("pane.open", json!([])).await;
    app.set(&page("pane.related.showsHistory"), true);
    let latest = page("pane.related.history.0.action");

    app.run("range.paste", json!(["kiwi"])).await;
    app.until(&latest, "Changed by pasting").await;
    app.call("page.undo", json!([])).await;
    app.until(&latest, "Changed by undo or redo").await;
    app.type_cell(0, 0, "lime").await;
    app.until(&latest, "Changed").await;
}

#[tokio::test]
async fn the_sidebar_tabs_and_undo_follow_another_window() {
    let app = App::with_fruit().await;
    app.call("page.openWindow", json!([])).await;
    let other_window = app.window("window-2").await.showing("fruit").await;
    assert_eq!(other_window.get("page.redo.canExecute"), false);

    app.call("page.renameTable", json!([])).await;
    app.until(&dialog("name"), "fruit").await;
    app.set(&dialog("name"), "produce");
    app.answer("accept").await;
    other_window.until("page.sidebar.tables.0.name", "produce").await;
    other_window.until("page.tabs.entries.0.name", "produce").await;

    app.call("page.undo", json!([])).await;
    other_window.until("page.tabs.entries.0.name", "fruit").await;
    other_window.until("page.redo.canExecute", true).await;

    // An edit of a cell leaves the catalogue alone, but there is nothing to redo after it.
    app.type_cell(0, 0, "kiwi").await;
    other_window.until("page.redo.canExecute", false).await;
}

/// A shared database that cannot sync until [`enter_token`] is called.
async fn waiting_for_token(server: &SyncServer) -> App {
    let app = shared(server).await;
    *app.machine.keychain.lock() = None;
    let app = app.restart().await;
    app.answer("cancel").await;
    app.showing("fruit").await
}

async fn enter_token(app: &App, server: &SyncServer) {
    let entering = async {
        app.until(&dialog("token"), "").await;
        app.set(&dialog("token"), server.token.as_str());
        app.answer("accept").await;
    };
    tokio::join!(app.call("page.sync.enterToken", json!([])), entering);
}

async fn expect_sync_status(app: &App, record_window: &App, status: Value) {
    app.until(&page("pane.form.syncStatus"), status.clone()).await;
    record_window.until(&page("form.syncStatus"), status).await;
}

#[tokio::test]
async fn a_form_loses_its_sync_mark_when_the_edit_has_been_sent() {
    let server = SyncServer::start().await.unwrap();
    let app = waiting_for_token(&server).await;
    app.run("pane.open", json!([])).await;
    let record_window = open_record_window(&app).await;

    app.type_cell(0, 0, "lime").await;
    expect_sync_status(&app, &record_window, json!("pending")).await;

    enter_token(&app, &server).await;
    expect_sync_status(&app, &record_window, Value::Null).await;
}

#[tokio::test]
async fn a_form_shows_a_conflict_until_it_is_resolved() {
    let server = SyncServer::start().await.unwrap();
    let app = waiting_for_token(&server).await;
    app.run("pane.open", json!([])).await;
    let record_window = open_record_window(&app).await;

    app.type_cell(0, 0, "mine").await;
    let guest = joined(&server).await;
    let witness = joined(&server).await;
    guest.type_cell(0, 0, "theirs").await;
    witness.expect_cell(0, 0, json!("theirs")).await;
    enter_token(&app, &server).await;
    expect_sync_status(&app, &record_window, json!("conflict")).await;

    // Keeping the value that stands changes no cell.
    app.choose_action("conflicts").await;
    app.until(&dialog("entries.0.hasRecord"), true).await;
    app.call(&dialog("resolve"), json!([app.get(&dialog("entries.0.id")), "kept"])).await;
    expect_sync_status(&app, &record_window, Value::Null).await;
}
