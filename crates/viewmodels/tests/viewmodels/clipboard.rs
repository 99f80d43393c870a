//! Copying, pasting into and clearing ranges of cells.

use kartei_mvvm::Outcome;
use serde_json::json;

use crate::app::{App, page};

async fn copy(app: &App) -> String {
    app.run("range.copy", json!([])).await;
    app.machine.clipboard.lock().clone()
}

#[tokio::test]
async fn a_range_is_copied_as_rows_of_cells_and_cleared_in_one_step() {
    let app = App::with_fruit().await;
    app.go_to(2, 1).await;
    app.extend_to(1, 0).await;
    assert_eq!(copy(&app).await, "apple\t10\nfig\t7\n");

    app.run("range.clear", json!([])).await;
    app.expect_names(&["pear", "", ""]).await;
    app.call("page.undo", json!([])).await;
    app.expect_cell(2, 1, json!("7")).await;
}

#[tokio::test]
async fn pasting_past_the_end_adds_records_and_the_last_line_break_blanks_nothing() {
    let app = App::with_fruit().await;
    app.run("range.paste", json!(["kiwi\r\n"])).await;
    app.go_to(2, 0).await;
    app.run("range.paste", json!(["\"two\nlines\"\t1\r\nlime\tlots\r\n"])).await;

    app.expect_names(&["kiwi", "apple", "two\nlines", "lime"]).await;
    assert!(app.notices().contains("added 1 record and flagged 1 value"));
    assert_eq!(app.get(&page("grid.lines.items.3.cells.1.flagged")), "lots");
    app.call("page.undo", json!([])).await;
    app.expect_names(&["kiwi", "apple", "fig"]).await;
}

#[tokio::test]
async fn one_copied_cell_is_its_exact_text_and_fills_a_selection() {
    let app = App::with_fruit().await;
    let text = "=a\t\"b\"\nc";
    app.type_cell(0, 0, text).await;
    app.expect_cell(0, 0, json!(text)).await;
    assert_eq!(copy(&app).await, text);

    app.go_to(1, 0).await;
    app.extend_to(2, 0).await;
    app.run("range.paste", json!([text])).await;
    app.expect_names(&[text; 3]).await;
}

#[tokio::test]
async fn a_paste_that_is_too_wide_is_refused_whole() {
    let app = App::with_fruit().await;
    app.go_to(0, 1).await;
    let outcome = app.call(&page("range.paste"), json!(["1\ttrue\tlost"])).await;
    assert!(
        matches!(outcome, Outcome::Failed(why) if why.contains("has 3 columns, and there is room for 2"))
    );
}

#[tokio::test]
async fn pasting_skips_hidden_fields_and_collapsed_groups() {
    let app = App::with_csv("name,note,kind\na,keep,x\nb,keep,y\nc,keep,z\n").await;
    app.run("arrangement.setGroup", json!([app.ascending(2)])).await;
    app.run("arrangement.setHidden", json!([app.field(1), true])).await;
    app.expect_lines(&["x: 1", "a", "y: 1", "b", "z: 1", "c"]).await;
    app.run("grid.toggleLine", json!([2])).await;
    app.go_to(1, 0).await;

    app.run("range.paste", json!(["A\tx\nC\tz\n"])).await;

    app.run("grid.toggleLine", json!([2])).await;
    app.run("arrangement.setHidden", json!([app.field(1), false])).await;
    app.expect_lines(&["x: 1", "A", "y: 1", "b", "z: 1", "C"]).await;
    app.expect_cell(1, 1, json!("keep")).await;
}

#[tokio::test]
async fn a_copied_image_stays_an_image() {
    let app = App::with_template("contacts", "Contacts").await;
    let picture = app.get(&page("grid.lines.items.0.cells.1"));
    app.go_to(0, 1).await;
    let text = copy(&app).await;
    app.go_to(1, 1).await;
    app.run("range.paste", json!([text])).await;

    app.expect_cell(1, 1, picture.clone()).await;
    let Outcome::Done(url) = app.call("page.preview", json!([picture["image"]])).await else {
        panic!()
    };
    assert!(url.as_str().unwrap().starts_with("data:image/png;base64,"));
}

#[tokio::test]
async fn the_menu_cuts_and_pastes_through_the_system() {
    let app = App::with_fruit().await;
    app.run("range.cut", json!([])).await;
    app.expect_names(&["", "apple", "fig"]).await;
    app.go_to(2, 0).await;
    app.choose_action("paste").await;
    app.expect_names(&["", "apple", "pear"]).await;
}

#[tokio::test]
async fn a_short_line_leaves_the_cells_to_its_right_alone() {
    let app = App::with_fruit().await;
    app.go_to(1, 0).await;
    app.run("range.paste", json!(["kiwi\nlime\t\nplum\t5\tfalse\t\t\n"])).await;
    assert_eq!(app.stored(), ["pear|3|true", "kiwi|10|false", "lime||true", "plum|5|false"]);
}

#[tokio::test]
async fn the_editor_starts_from_a_paste_that_is_still_being_written() {
    let app = App::with_fruit().await;
    let hold = app.hold_writes().await;
    let pasting = app.call(&page("range.paste"), json!(["kiwi\t1\nlime\t2\n"]));

    app.go_to(1, 1).await;
    app.run("grid.editor.begin", json!([])).await;
    assert_eq!(app.get(&page("grid.editor.draft")), "2");

    drop(hold);
    assert!(pasting.await.is_done());
}
