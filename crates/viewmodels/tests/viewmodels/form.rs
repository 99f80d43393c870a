use serde_json::json;

use crate::app::{App, dialog, input, page};

async fn in_list(app: App) -> App {
    app.run("arrangement.setLayout", json!(["list"])).await;
    app.until(&page("pane.form.isNew"), false).await;
    app
}

async fn save(app: &App) {
    app.until(&page("pane.save.canExecute"), true).await;
    app.run("pane.save", json!([])).await;
}

#[tokio::test]
async fn a_draft_can_be_saved_only_when_changed_and_valid_and_cancel_restores() {
    let app = in_list(App::with_fruit().await).await;
    assert_eq!(app.get(&page("pane.save.canExecute")), false);

    app.set(&input(1, "text"), "many");
    assert_eq!(app.get(&input(1, "errors.text")), "Must be a whole number.");
    assert_eq!(app.get(&page("pane.save.canExecute")), false);
    app.run("pane.cancel", json!([])).await;
    assert_eq!(
        (app.get(&input(1, "text")), app.get(&input(1, "errors.text"))),
        (json!("3"), json!(null))
    );

    app.set(&input(1, "text"), "4");
    save(&app).await;
    app.expect_cell(0, 1, json!("4")).await;
    assert_eq!(app.get(&page("pane.form.isChanged")), false);
}

#[tokio::test]
async fn the_selection_survives_sorting_filtering_and_edits() {
    let app = in_list(App::with_fruit().await).await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    app.expect_names(&["apple", "fig", "pear"]).await;
    assert_eq!(app.get(&page("layout.tiles.cursor")), 2);

    app.set(&page("arrangement.filter.search"), "fig");
    app.expect_names(&["fig"]).await;
    assert_eq!(
        (app.get(&page("layout.tiles.cursor")), app.get(&page("pane.form.title"))),
        (json!(null), json!("pear"))
    );
    app.set(&page("arrangement.filter.search"), "");
    app.until(&page("layout.tiles.cursor"), 2).await;

    app.set(&input(0, "text"), "cherry");
    save(&app).await;
    app.expect_names(&["apple", "cherry", "fig"]).await;
    assert_eq!(
        (app.get(&page("layout.tiles.cursor")), app.get(&page("pane.form.title"))),
        (json!(1), json!("cherry"))
    );
}

#[tokio::test]
async fn leaving_a_changed_form_asks() {
    let app = in_list(App::with_fruit().await).await;
    app.set(&input(0, "text"), "plum");

    app.go_to(1, 0).await;
    app.answer("keepEditing").await;
    app.until(&page("layout.tiles.cursor"), 0).await;
    let (has_quit, ()) = tokio::join!(app.quit(), app.answer("keepEditing"));
    assert!(!has_quit);

    app.go_to(1, 0).await;
    app.answer("save").await;
    app.until(&page("pane.form.title"), "apple").await;
    app.set(&input(0, "text"), "dropped");
    app.go_to(2, 0).await;
    app.until(&dialog("record"), "apple").await;
    app.answer("discard").await;

    app.until(&page("pane.form.title"), "fig").await;
    app.expect_names(&["plum", "apple", "fig"]).await;
}

#[tokio::test]
async fn an_edit_elsewhere_reaches_the_form_without_disturbing_its_draft() {
    let app = App::with_fruit().await;
    app.run("pane.open", json!([])).await;
    app.set(&input(0, "text"), "plum");
    app.type_cell(0, 1, "99").await;
    app.until(&input(1, "text"), "99").await;

    save(&app).await;

    app.expect_names(&["plum", "apple", "fig"]).await;
    app.expect_cell(0, 1, json!("99")).await;
}

#[tokio::test]
async fn a_new_record_has_defaults_is_checked_against_every_rule_and_links_by_search() {
    let app = in_list(App::with_template("shop", "Orders").await).await;
    let count = app.get(&page("counts.total")).as_u64().unwrap();
    app.run("records.add", json!([])).await;
    assert_eq!(
        (app.get(&input(4, "text")), app.get(&input(0, "errors.text"))),
        (json!("Open"), json!(null))
    );

    app.set(&input(0, "text"), "1001");
    app.until(&input(0, "errors.text"), "Must be unique, and another record has it.").await;
    app.set(&input(0, "text"), "2001");
    app.set(&input(6, "text"), "2030-01-01");
    app.set(&input(5, "text"), "2030-01-02");
    assert_eq!(app.get(&input(6, "errors.text")), "Must be on or after “Ordered”.");
    app.call(&input(5, "pickDay"), json!(["2029-12-31"])).await;

    app.call(&input(1, "suggest"), json!([])).await;
    app.set(&input(1, "text"), "pantry");
    app.until(&input(1, "highlighted"), 0).await;
    app.until(&input(1, "errors.text"), "No single record matches this, or it has been deleted.")
        .await;
    app.call(&input(1, "complete"), json!([])).await;
    save(&app).await;

    app.until(&page("pane.form.title"), "2001").await;
    app.until(&page("layout.tiles.cursor"), count).await;
    app.expect_cell(count as usize, 1, json!({ "link": "Corner Pantry" })).await;
}

#[tokio::test]
async fn a_linked_record_lists_what_points_to_it_and_says_so_before_it_is_deleted() {
    let app = in_list(App::with_template("shop", "Orders").await).await;
    app.go_to(1, 0).await;
    app.call(&input(1, "open"), json!([])).await;
    app.until(&page("name"), "Customers").await;
    app.until(&page("pane.form.title"), "Corner Pantry").await;
    app.until(&page("pane.related.backlinks.0.records.items.0.title"), "1002").await;
    let count = app.get(&page("pane.related.backlinks.0.count"));

    app.until(&page("records.delete.canExecute"), true).await;
    let _deleting = app.call(&page("records.delete"), json!([]));

    let effect = format!(
        "In {count} records of “Orders”, the link “Customer” will lead nowhere, and be flagged."
    );
    app.until(&dialog("message"), format!("{effect}\nYou can undo this afterwards.")).await;
}

#[tokio::test]
async fn a_duplicate_is_selected_and_has_its_own_history() {
    let app = in_list(App::with_fruit().await).await;
    app.run("records.duplicate", json!([])).await;
    app.until(&page("layout.tiles.cursor"), 3).await;
    app.set(&input(0, "text"), "nashi");
    save(&app).await;
    app.expect_names(&["pear", "apple", "fig", "nashi"]).await;

    app.set(&page("pane.related.showsHistory"), true);

    app.until(
        &page("pane.related.history.0.changes"),
        json!([{ "field": "name", "before": "pear", "after": "nashi" }]),
    )
    .await;
    assert_eq!(app.get(&page("pane.related.history.1.action")), "Added");
}

#[tokio::test]
async fn an_image_goes_out_to_a_file_and_comes_in_from_one() {
    let app = in_list(App::with_template("contacts", "Contacts").await).await;
    let image = app.get(&input(1, "preview.image"));
    let pick = || *app.machine.picked.lock() = Some(app.machine.path("face.png"));
    pick();
    app.call(&input(1, "open"), json!([])).await;

    app.go_to(1, 0).await;
    pick();
    app.call(&input(1, "chooseImage"), json!([])).await;
    save(&app).await;

    app.expect_cell(1, 1, json!({ "image": image, "name": "face.png" })).await;
}

#[tokio::test]
async fn undo_does_not_pull_the_record_from_under_a_changed_form() {
    let app = in_list(App::with_fruit().await).await;
    app.set(&input(0, "text"), "plum");
    app.call("page.undo", json!([])).await;
    assert!(app.notices().contains("Save or cancel"));
    assert_eq!(app.get("page.redo.canExecute"), false);
}
