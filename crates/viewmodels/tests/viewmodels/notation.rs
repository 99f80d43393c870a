//! The same text means the same value wherever it is entered, and values are shown in one way.

use kartei_viewmodels::Locale;
use serde_json::json;

use crate::app::{App, dialog, input, page};
use crate::machine::Machine;

const PRICES: &str = "day,price,count\n2024-03-01,1234.50,1\n2024-04-02,1.25,2\n";

async fn in_german() -> App {
    let app = App::with_csv(PRICES).await;
    app.set("appearance.numbers", "comma");
    app.set("appearance.dates", "dotted");
    app.expect_cell(0, 1, json!("1.234,50")).await;
    app
}

#[tokio::test]
async fn pasted_text_means_what_it_does_when_typed() {
    let app = in_german().await;
    let misfit = json!({ "flagged": "1,250", "problem": "Must be a whole number." });
    for (column, text, shown) in [
        (1, "1,250", json!("1,250")),
        (1, "1.250", json!("1250")),
        (2, "1,250", misfit),
        (0, "3.4.2024", json!("03.04.2024")),
        (0, "3/15/2024", json!("15.03.2024")),
    ] {
        app.type_cell(0, column, text).await;
        app.go_to(1, column).await;
        app.run("range.paste", json!([text])).await;
        app.expect_cell(0, column as usize, shown.clone()).await;
        app.expect_cell(1, column as usize, shown).await;
    }
}

#[tokio::test]
async fn filters_and_the_search_read_the_notation_and_keep_their_meaning_when_it_changes() {
    let app = in_german().await;
    for (search, day) in [("1,25", "02.04.2024"), ("01.03.2024", "01.03.2024")] {
        app.set(&page("arrangement.filter.search"), search);
        app.expect_names(&[day]).await;
    }
    app.set(&page("arrangement.filter.search"), "");

    app.run("arrangement.filter.add", json!([app.field(1)])).await;
    let row = |member| page(&format!("arrangement.filter.rows.0.{member}"));
    app.set(&row("operator"), "at-most");
    app.set(&row("operand"), "lots");
    assert_eq!(app.get(&row("problem")), "Enter a number such as 12,50.");
    app.set(&row("operand"), "1,250");
    app.expect_names(&["02.04.2024"]).await;

    app.set("appearance.numbers", "point");
    app.until(&row("operand"), "1.250").await;
    app.expect_names(&["02.04.2024"]).await;
}

#[tokio::test]
async fn rules_defaults_and_their_errors_follow_the_notation() {
    let app = in_german().await;
    app.edit_field(1).await;
    app.set(&dialog("rules.max"), "2,500");
    app.set(&dialog("default"), "1,250");
    app.answer("save").await;
    let broken = json!({ "flagged": "1.234,50", "problem": "Must be at most 2,500." });
    app.expect_cell(0, 1, broken).await;
    app.run("records.add", json!([])).await;
    app.expect_cell(2, 1, json!("1,250")).await;

    app.edit_field(1).await;
    assert_eq!(app.get(&dialog("rules.max")), "2,500");
    assert_eq!(app.get(&dialog("default")), "1,250");
    app.answer("cancel").await;

    app.type_cell(0, 0, "soon").await;
    let misfit = json!({ "flagged": "soon", "problem": "Must be a date such as 31.12.2024." });
    app.expect_cell(0, 0, misfit).await;
}

#[tokio::test]
async fn links_titles_and_the_history_follow_the_notation() {
    let app = in_german().await;
    app.import(app.machine.write("visits.csv", "who,day\nAnn,2024-03-01\n")).await;
    let app = app.showing("visits").await;
    app.edit_field(1).await;
    app.set(&dialog("kind"), "link");
    app.answer("save").await;
    app.expect_cell(0, 1, json!({ "link": "01.03.2024" })).await;
    app.go_to(0, 1).await;
    app.run("range.paste", json!(["2.4.2024"])).await;
    app.expect_cell(0, 1, json!({ "link": "02.04.2024" })).await;

    app.run("grid.editor.openValue", json!([])).await;
    app.until(&page("pane.form.title"), "02.04.2024").await;
    app.until(&page("pane.related.backlinks.0.count"), 1).await;
    app.set(&input(1, "text"), "7,5");
    app.until(&page("pane.save.canExecute"), true).await;
    app.run("pane.save", json!([])).await;
    app.set(&page("pane.related.showsHistory"), true);
    let change = json!([{ "field": "price", "before": "1,25", "after": "7,5" }]);
    app.until(&page("pane.related.history.0.changes"), change).await;
    let time = app.get(&page("pane.related.history.0.time"));
    assert_eq!(time.as_str().unwrap().matches('.').count(), 2, "{time}");
}

#[tokio::test]
async fn the_notation_is_the_systems_until_the_user_chooses_one() {
    let start_in = |app: App, locale: &str| {
        *app.machine.locale.lock() =
            Locale { for_numbers: locale.into(), for_dates: locale.into() };
        App::start(app.machine, Vec::new())
    };
    let mut app = App::start(Machine::new(), Vec::new());
    app.set("appearance.theme", "dark");
    for (locale, numbers, dates) in [
        ("C.UTF-8", "plain", "iso"),
        ("en-US", "point", "month-first"),
        ("en_GB.UTF-8", "point", "day-first"),
        ("fr_FR@euro", "spaced-comma", "day-first"),
        ("sv-SE", "spaced-comma", "iso"),
        ("zh-Hans-CN", "point", "iso"),
        ("en-DE", "comma", "dotted"),
        ("de_DE.UTF-8", "comma", "dotted"),
    ] {
        app = start_in(app, locale);
        assert_eq!(
            [app.get("appearance.numbers"), app.get("appearance.dates")],
            [numbers, dates],
            "{locale}"
        );
    }

    app.set("appearance.dates", "iso");
    let app = start_in(app, "en-US");
    assert_eq!([app.get("appearance.numbers"), app.get("appearance.dates")], ["comma", "iso"]);
}

#[tokio::test]
async fn a_paste_keeps_currency_signs_and_warns_of_dates_in_the_other_order() {
    let app = in_german().await;
    app.run("range.paste", json!(["3/4/2024\t1.200,50 €\n3/15/2024\t12 $\n"])).await;

    assert_eq!(app.stored(), ["2024-04-03|1200.50 €|1", "2024-03-15|12 $|2"]);
    app.expect_notice("“3/4/2024” was read in your usual order, but “3/15/2024”").await;
}

#[tokio::test]
async fn a_preview_proposes_the_day_first_for_dates_that_are_written_like_the_users() {
    let app = in_german().await;
    let path = app.machine.path("bank.csv");
    std::fs::write(&path, "dots;slashes;p\n01.02.25;01/02/2025;1,5e-40\n").unwrap();
    app.drop_file(path);
    app.until(&dialog("columns.0.cells"), json!(["01.02.2025"])).await;
    assert_eq!(app.get(&dialog("columns.1.kind")), "text");
    assert_eq!(app.get(&dialog("columns.2.cells")), json!(["1,5e-40"]));

    app.call(&dialog("setDateOrder"), json!(["dots", null])).await;
    assert_eq!(app.get(&dialog("columns.0.cells")), json!(["01.02.25"]));
}
