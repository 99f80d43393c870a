use serde_json::json;

use crate::app::{App, input, page};

#[tokio::test]
async fn a_read_only_file_can_be_looked_at_in_any_way_and_offers_no_change() {
    let app = App::with_fruit().await;
    assert!(app.quit().await);
    let mut permissions = app.file().metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(app.file(), permissions).unwrap();

    let app = App::start(app.machine.clone(), Vec::new()).showing("fruit").await;

    assert!(app.get("page.readOnlyReason").as_str().unwrap().contains("read-only"));
    let on_page = "records.add records.duplicate records.delete range.cut range.paste range.clear \
                   fields.add fields.edit fields.place fields.delete viewSaver.saveAs";
    let elsewhere = "importFile newLiveTable useTemplate page.undo page.renameTable page.deleteTable \
                     page.sidebar.newTable page.sidebar.duplicateTable page.sync.share";
    for command in on_page.split(' ').map(page).chain(elsewhere.split(' ').map(String::from)) {
        assert_eq!(app.get(&format!("{command}.canExecute")), false, "{command}");
    }
    assert_eq!(app.get(&page("grid.editor.takesText")), false);
    app.run("pane.open", json!([])).await;
    assert_eq!(app.get(&input(0, "isReadOnly")), true);

    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    app.expect_names(&["apple", "fig", "pear"]).await;
    assert_eq!(app.notices(), "[]");
    assert!(app.quit().await);
}
