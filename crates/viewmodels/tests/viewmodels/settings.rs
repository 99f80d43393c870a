use serde_json::json;

use crate::app::App;

#[tokio::test]
async fn a_notation_changes_how_values_are_shown_typed_and_copied_in_every_window() {
    let app = App::with_csv("price,day\n1234.50,2024-03-01\n").await;
    app.call("page.openWindow", json!([])).await;
    let twin = app.window("window-2").await.showing("fruit").await;
    app.set("appearance.numbers", "comma");
    app.set("appearance.dates", "dotted");
    twin.expect_cell(0, 0, json!("1.234,50")).await;
    app.expect_cell(0, 1, json!("01.03.2024")).await;

    app.type_cell(0, 0, "2.000,25").await;
    app.type_cell(0, 1, "4.5.2025").await;
    app.expect_cell(0, 1, json!("04.05.2025")).await;
    app.extend_to(0, 0).await;
    app.run("range.copy", json!([])).await;
    assert_eq!(*app.machine.clipboard.lock(), "2000,25\t04.05.2025\n");
    app.go_to(0, 0).await;
    app.run("range.paste", json!(["9,50"])).await;
    app.expect_cell(0, 0, json!("9,50")).await;
}

#[tokio::test]
async fn a_dismissed_tip_stays_away_until_it_is_asked_back() {
    let app = App::with_fruit().await;
    app.call("tips.dismiss", json!([])).await;
    let app = app.restart().await;
    assert_eq!(app.get("tips.waiting.0.id"), "fields");
    app.call("tips.restore", json!([])).await;
    assert_eq!(app.get("tips.waiting.0.id"), "undo");
}

#[tokio::test]
async fn tips_that_are_dismissed_in_one_window_leave_the_other() {
    let app = App::with_fruit().await;
    app.call("page.openWindow", json!([])).await;
    let other_window = app.window("window-2").await.showing("fruit").await;
    assert_eq!(other_window.get("tips.waiting.0.id"), "undo");

    app.call("tips.dismissAll", json!([])).await;

    assert_eq!(app.get("tips.waiting"), json!([]));
    other_window.until("tips.waiting", json!([])).await;
}
