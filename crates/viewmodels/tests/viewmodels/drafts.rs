//! The app may be made to end without asking.

use serde_json::json;

use crate::app::{App, eventually, input, page};

async fn start_again(app: App) -> App {
    app.state.shut_down().await;
    assert!(!app.machine.path("Kartei/fruit.kartei-wal").exists());
    App::start(app.machine.clone(), Vec::new()).showing("fruit").await
}

#[tokio::test]
async fn a_cell_is_saved_and_a_form_is_offered_at_the_next_start() {
    let app = App::with_fruit().await;
    app.go_to(1, 0).await;
    app.run("pane.open", json!([])).await;
    app.set(&input(1, "text"), "11");
    app.set(&page("grid.editor.draft"), "quince");

    let app = start_again(app).await;
    assert_eq!(app.stored()[1], "quince|10|false");
    let message = "Your changes to “quince” in “fruit” were not saved when Kartei last ended.";
    assert_eq!(app.get("page.draftOffer.message"), message);

    // An offer that is not answered stands.
    let app = app.restart().await.showing("fruit").await;
    app.call("page.draftOffer.restore", json!([])).await;
    app.until(&input(1, "text"), "11").await;
    app.until("page.draftOffer.message", json!(null)).await;
    app.until(&page("pane.save.canExecute"), true).await;
    app.run("pane.save", json!([])).await;
    assert_eq!(app.stored()[1], "quince|11|false");

    let app = start_again(app).await;
    assert_eq!(app.get("page.draftOffer.message"), json!(null));
}

#[tokio::test]
async fn a_draft_is_in_the_file_before_any_end_and_can_be_discarded() {
    let app = App::with_fruit().await;
    app.run("pane.open", json!([])).await;
    app.run("records.add", json!([])).await;
    app.set(&input(0, "text"), "lime");
    let file = rusqlite::Connection::open(app.file()).unwrap();
    eventually(|| file.prepare("SELECT 1 FROM _kartei_drafts").unwrap().exists([]).unwrap()).await;
    drop(file);

    let app = start_again(app).await;
    let message = "A record for “fruit” was not saved when Kartei last ended.";
    assert_eq!(app.get("page.draftOffer.message"), message);
    app.call("page.draftOffer.discard", json!([])).await;

    let app = start_again(app).await;
    assert_eq!(app.get("page.draftOffer.message"), json!(null));
}

#[tokio::test]
async fn a_restored_draft_does_not_overwrite_a_later_change_unasked() {
    let app = App::with_fruit().await;
    app.run("pane.open", json!([])).await;
    app.set(&input(1, "text"), "4");
    let app = start_again(app).await;
    app.type_cell(0, 1, "5").await;
    app.expect_cell(0, 1, json!("5")).await;

    app.call("page.draftOffer.restore", json!([])).await;

    app.until(&input(1, "conflict"), "5").await;
    assert_eq!(app.get(&input(1, "text")), "4");
}
