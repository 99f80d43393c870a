use kartei_viewmodels::WindowEvent;
use serde_json::json;

use crate::app::{App, dialog, eventually, page};

fn menu_offers(app: &App, id: &str) -> bool {
    let menus = app.machine.frame.lock().menus.clone();
    menus
        .into_iter()
        .flat_map(|menu| menu.sections)
        .flatten()
        .any(|item| item.id == id && item.is_enabled)
}

#[tokio::test]
async fn the_menu_bar_follows_what_can_be_done_and_does_it() {
    let app = App::with_fruit().await;
    eventually(|| menu_offers(&app, "duplicate") && !menu_offers(&app, "redo")).await;
    assert_eq!(app.machine.frame.lock().title, "fruit – fruit – Kartei");

    app.happen(WindowEvent::Menu("duplicate".into()));
    app.expect_names(&["pear", "apple", "fig", "pear"]).await;
    app.happen(WindowEvent::Menu("undo".into()));
    eventually(|| menu_offers(&app, "redo")).await;

    app.happen(WindowEvent::Menu("settings".into()));
    eventually(|| !menu_offers(&app, "redo")).await;
}

#[tokio::test]
async fn the_palette_finds_tables_and_commands_by_any_words() {
    let app = App::with_template("shop", "Orders").await;
    for (search, member, value) in
        [("PROD", "name", "Products"), ("galle", "arrangement.layout", "gallery")]
    {
        app.choose_action("palette").await;
        app.until(&dialog("search"), "").await;
        app.set(&dialog("search"), search);
        app.call(&dialog("pick"), json!([null])).await;
        app.until(&page(member), value).await;
    }
}

#[tokio::test]
async fn an_address_in_a_cell_opens_in_the_systems_handler() {
    let app = App::with_template("shop", "Customers").await;
    let columns = app.get(&page("grid.columns"));
    let column =
        columns.as_array().unwrap().iter().position(|column| column["kind"] == "email").unwrap();
    app.go_to(0, column as u32).await;
    app.run("grid.editor.openValue", json!([])).await;
    let address = app.get(&page(&format!("grid.lines.items.0.cells.{column}")));
    assert_eq!(*app.machine.opened.lock(), [format!("mailto:{}", address.as_str().unwrap())]);
}

#[tokio::test]
async fn the_back_gesture_closes_a_form_before_it_leaves_the_page() {
    let app = App::with_template("shop", "Orders").await;
    app.run("pane.open", json!([])).await;
    app.call("systemBack", json!([])).await;
    app.until(&page("pane.isOpen"), false).await;
    assert_eq!(app.get(&page("name")), "Orders");
    app.call("systemBack", json!([])).await;
    app.until(&page("name"), "Customers").await;
}
