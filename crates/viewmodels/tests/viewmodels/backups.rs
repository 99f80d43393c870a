use serde_json::json;

use crate::app::{App, dialog, eventually};

#[tokio::test]
async fn an_open_database_is_backed_up_unasked_and_restored_once_its_file_is_damaged() {
    let app = App::with_fruit().await;
    let backups = app.machine.services(&app.windows).backups;
    eventually(|| backups.list().unwrap().len() == 1).await;
    app.type_cell(0, 0, "kiwi").await;
    app.expect_names(&["kiwi", "apple", "fig"]).await;
    app.choose_action("backups").await;
    app.until(&dialog("entries.0.name"), "fruit").await;
    app.call(&dialog("backUp"), json!([])).await;
    app.answer("close").await;
    app.quit().await;

    app.machine.write("Kartei/fruit.kartei", "damaged");
    let app = App::start(app.machine, Vec::new());
    app.until("page.recent.0.name", "fruit").await;
    app.choose_action("backups").await;
    app.until(&dialog("entries.1.name"), "fruit").await;
    app.call(&dialog("restore"), json!([0])).await;
    app.until("page.label.name", "fruit (restored)").await;
    app.expect_names(&["kiwi", "apple", "fig"]).await;
}

#[cfg(unix)]
#[tokio::test]
async fn closing_a_database_whose_file_was_deleted_leaves_a_backup_of_its_last_edit() {
    let app = App::with_fruit().await;
    app.type_cell(0, 0, "kiwi").await;
    app.expect_names(&["kiwi", "apple", "fig"]).await;
    std::fs::remove_file(app.machine.path("Kartei/fruit.kartei")).unwrap();
    let app = app.restart().await;
    app.until("page.recent.0.name", "fruit").await;
    app.choose_action("backups").await;
    app.until(&dialog("entries.0.name"), "fruit").await;
    app.call(&dialog("restore"), json!([0])).await;
    app.expect_names(&["kiwi", "apple", "fig"]).await;
}
