use serde_json::json;

use crate::app::{App, dialog, page};

#[tokio::test]
async fn retyping_says_beforehand_what_will_not_fit_and_keeps_it() {
    let app = App::with_csv("size\n1\n2\nlarge\n").await;
    app.edit_field(0).await;
    app.set(&dialog("kind"), "integer");
    app.set(&dialog("rules.min"), "2");
    app.until(
        &dialog("warnings"),
        json!(["1 of 3 values will not fit, such as “large”.", "1 record will break a rule."]),
    )
    .await;
    app.answer("save").await;

    app.expect_cell(2, 0, json!({ "flagged": "large", "problem": "Must be a whole number." }))
        .await;
    app.set(&page("arrangement.filter.onlyFlagged"), true);
    app.until(&page("counts.shown"), 2).await;
}

#[tokio::test]
async fn a_definition_that_makes_no_sense_cannot_be_saved() {
    let app = App::with_fruit().await;
    app.edit_field(0).await;
    app.set(&dialog("rules.minLength"), "3");
    for (member, bad, good, error) in [
        ("name", "COUNT", "title", "errors.name"),
        ("rules.pattern", "(", "", "rules.errors.pattern"),
        ("rules.maxLength", "2", "9", "rules.errors.maxLength"),
        ("default", "ab", "abc", "errors.default"),
    ] {
        app.set(&dialog(member), bad);
        assert!(app.get(&dialog(error)).is_string(), "{member}");
        assert_eq!(app.get(&dialog("save.canExecute")), false);
        app.set(&dialog(member), good);
        assert_eq!(app.get(&dialog("save.canExecute")), true);
    }
}

#[tokio::test]
async fn a_value_that_breaks_a_rule_stays_unsaved_in_its_cell() {
    let app = App::with_fruit().await;
    app.edit_field(1).await;
    app.set(&dialog("rules.max"), "10");
    app.set(&dialog("name"), "pieces");
    app.answer("save").await;
    app.until(&page("grid.columns.1.name"), "pieces").await;

    app.go_to(0, 1).await;
    app.set(&page("grid.editor.draft"), "11");
    app.until(&page("grid.editor.problem"), "Must be at most 10.").await;
    app.go_to(1, 1).await;

    app.expect_cell(0, 1, json!({ "unsaved": "11", "problem": "Not saved. Must be at most 10." }))
        .await;
    assert_eq!(app.stored()[0], "pear|3|true");
    assert!(!app.notices().contains("error"));
}

#[tokio::test]
async fn choices_start_from_the_values_and_complete_what_is_typed() {
    let app = App::with_fruit().await;
    app.edit_field(0).await;
    app.set(&dialog("kind"), "choice");
    app.until(&dialog("choices.rows.2.name"), "pear").await;
    app.set(&dialog("choices.rows.2.name"), "Nashi");
    app.answer("save").await;
    let nashi = json!({ "choices": [{ "name": "Nashi", "colour": "yellow" }] });
    app.expect_cell(0, 0, nashi.clone()).await;

    app.type_cell(1, 0, "na").await;

    app.expect_cell(1, 0, nashi).await;
}

#[tokio::test]
async fn text_becomes_a_link_to_the_table_that_has_its_name_as_a_key() {
    let app = App::with_csv("code,name\nA,Zoe\nB,Yan\n").await;
    app.import(app.machine.write("orders.csv", "n,code\n1,B\n2,C\n")).await;
    app.expect_names(&["1", "2"]).await;
    app.edit_field(1).await;
    app.set(&dialog("kind"), "link");
    app.until(
        &dialog("warnings"),
        json!(["1 of 2 values will not match exactly one record, such as “C”."]),
    )
    .await;
    app.answer("save").await;

    app.expect_cell(0, 1, json!({ "link": "B" })).await;
}

#[tokio::test]
async fn fields_are_added_moved_and_deleted_and_take_their_sorts_and_filters_along() {
    let app = App::with_fruit().await;
    drop(app.call(&page("fields.add"), json!([])));
    app.set(&dialog("name"), "origin");
    app.answer("save").await;
    app.until(&page("grid.columns.3.name"), "origin").await;
    app.run("fields.place", json!([app.field(3), app.field(1)])).await;
    app.until(&page("grid.columns.1.name"), "origin").await;

    app.run("arrangement.toggleSort", json!([app.field(3), false])).await;
    app.run("arrangement.filter.add", json!([app.field(3)])).await;
    app.expect_names(&["pear", "fig"]).await;
    tokio::join!(app.run("fields.delete", json!([app.field(3)])), app.answer("accept"));

    app.expect_names(&["pear", "apple", "fig"]).await;
    assert_eq!(
        (app.get(&page("arrangement.sort")), app.get(&page("arrangement.filter.rows"))),
        (json!([]), json!([]))
    );
}

#[tokio::test]
async fn a_click_in_the_summary_filters() {
    let app = App::with_csv("name,kind\na,x\nb,y\nc,y\nd,\n").await;
    drop(app.call(&page("fields.summarise"), json!([app.field(1)])));
    app.until(
        &dialog("bars.0"),
        json!({ "label": "y", "count": 2, "share": 100, "isValue": true }),
    )
    .await;
    assert_eq!(app.get(&dialog("bars.2.label")), "Blank");

    app.call(&dialog("pick"), json!([0])).await;

    app.expect_names(&["b", "c"]).await;
}
