//! Keeping records in the real window: fields, forms, links, views and the clipboard.

use anyhow::Result;
use kartei_tests::{Desktop, Window};
use serde_json::json;

const FORM: &str = "form[aria-label=Record]";

pub(crate) async fn open<'a>(desktop: &'a Desktop, csv: &str) -> Result<Window<'a>> {
    desktop.write("t.csv", csv)?;
    desktop.cli(&["import", "d.kartei", "t.csv"])?;
    let app = desktop.launch(&["d.kartei"]).await?;
    app.click_cell(1, 1).await?;
    Ok(app)
}

#[tokio::test]
async fn a_table_is_built_from_nothing_and_its_rules_hold() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = open(&desktop, "a\nx\n").await?;
    app.press("Add a table").await?;
    app.press("New table…").await?;
    app.fill("Name", "Members\n").await?;
    app.expect_texts("h1", &["Members"]).await?;

    app.press("Add a field…").await?;
    app.fill("Name", "Age").await?;
    app.choose("Type", "Whole number").await?;
    app.fill("Maximum", "120").await?;
    app.screenshot("field").await?;
    app.press("Add").await?;
    app.expect_texts("[data-type]", &["Name", "Age"]).await?;
    app.press("New record").await?;
    app.expect_cursor(1, 1).await?;
    app.type_text("Kim\t300\n")?;
    app.expect_alert("Must be at most 120.").await?;
    app.expect_texts("[aria-label='Save state']", &["Not saved"]).await?;
    app.press("Discard").await?;
    app.expect_texts("[role=gridcell]", &["Kim", ""]).await
}

#[tokio::test]
async fn a_form_links_by_search_and_asks_before_its_changes_are_dropped() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = desktop.launch(&[]).await?;
    app.press("Shop").await?;
    app.press("Orders").await?;
    app.expect_texts("h1", &["Orders"]).await?;
    app.press("List").await?;

    app.click(&format!("{FORM} [role=combobox]")).await?;
    app.type_text("sparr")?;
    app.expect_texts("[role=option][data-highlighted] .label", &["Three Sparrows"]).await?;
    app.screenshot("form").await?;
    app.keys("Return")?;
    app.expect_texts("[role=option]", &[]).await?;
    app.expect(&format!("document.querySelector('{FORM} [type=submit]').disabled"), false).await?;
    app.press("Go to this record").await?;
    app.expect_texts("[role=dialog] [role=heading]", &["Save your changes?"]).await?;
    app.press("Save").await?;
    app.expect_texts("h1", &["Products"]).await?;

    app.expect_texts(&format!("{FORM} h2"), &["Morning Blend"]).await?;
    app.expect_texts(
        &format!("{FORM} section button .muted"),
        &["Three Sparrows · 12 · Shipped", "Harbour Provisions · 48 · Paid"],
    )
    .await
}

#[tokio::test]
async fn groups_totals_and_a_saved_gallery_come_back_after_a_restart() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = desktop.launch(&[]).await?;
    app.press("Collection").await?;
    app.press("Field Condition").await?;
    app.press("Summary…").await?;
    app.press("Chipped").await?;
    app.expect_status("2 of 12 records").await?;
    app.press("Field Condition").await?;
    app.press("Group by this field").await?;
    app.press("Year:").await?;
    app.press("Count of values").await?;
    app.expect_texts(".total", &["2", "2"]).await?;
    app.click("[role=rowheader][aria-expanded]").await?;
    app.expect_column(1, &[]).await?;

    app.press("Gallery").await?;
    app.press("Save as a new view…").await?;
    app.fill("Name", "To mend\n").await?;
    app.expect_texts("h1", &["Tiles / To mend"]).await?;
    app.quit().await?;

    let app = desktop.launch(&[]).await?;
    app.expect_texts("h1", &["Tiles / To mend"]).await?;
    app.expect(
        "[...document.querySelectorAll('.card img')].map((image) => image.naturalWidth > 0)",
        json!([true, true]),
    )
    .await?;
    app.screenshot("gallery").await.map(drop)
}

#[tokio::test]
async fn a_range_goes_through_the_clipboard_and_past_the_last_record() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = open(&desktop, "a,b\n\"two\nlines\",1\nplain,2\n").await?;
    app.keys("shift+Down shift+Right")?;
    app.expect("document.querySelectorAll('[aria-selected=true]').length", 4).await?;
    app.keys("ctrl+x")?;
    app.expect_column(2, &["", ""]).await?;
    app.click_cell(2, 1).await?;
    app.keys("ctrl+v")?;
    app.expect_column(1, &["", "two\nlines", "plain"]).await?;
    app.keys("ctrl+z")?;
    app.expect_status("2 records").await
}

/// GTK's own input method composes a character from Ctrl+Shift+U and its number, ended by Enter.
#[tokio::test]
async fn an_input_method_works_from_the_first_key_and_keeps_its_enter() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = open(&desktop, "a\nx\ny\n").await?;
    app.keys("ctrl+shift+u 4 e 2 d Return")?;
    app.expect("document.activeElement.value", "中").await?;
    app.expect_cursor(1, 1).await?;
    app.keys("s Return")?;
    app.expect_column(1, &["中s", "y"]).await
}

#[tokio::test]
async fn undo_in_a_text_box_takes_back_only_its_typing() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = open(&desktop, "a\nxo\n").await?;
    app.type_text("xa\n")?;
    app.expect_column(1, &["xa"]).await?;
    app.fill("Search", "x").await?;
    app.press("Form").await?;
    app.click(&format!("{FORM} input")).await?;
    app.type_text("bc")?;
    app.expect("document.activeElement.value", "xabc").await?;

    app.keys("ctrl+z ctrl+z ctrl+z ctrl+z exclam")?;

    let boxes = "[...document.querySelectorAll('input')].map((input) => input.value)";
    app.expect(boxes, json!(["x", "xa!"])).await?;
    app.expect_column(1, &["xa"]).await
}

#[tokio::test]
async fn markup_in_cells_and_names_stays_text() -> Result<()> {
    const MARKUP: &str = "<img src=x onerror=alert(1)>";
    let desktop = Desktop::start()?;
    desktop.write("t.csv", format!("{MARKUP},site\n{MARKUP},javascript:alert(1)\n"))?;
    desktop.cli(&["import", "d.kartei", "t.csv", "--table", MARKUP])?;
    desktop.cli(&["field", "d.kartei", MARKUP, MARKUP, "--type", "choice"])?;
    desktop.cli(&["field", "d.kartei", MARKUP, "site", "--type", "url"])?;
    let app = desktop.launch(&["d.kartei"]).await?;
    app.expect_texts("[role=gridcell]", &[MARKUP, "javascript:alert(1)"]).await?;
    for layout in ["Gallery", "List"] {
        app.press(layout).await?;
        app.click("[role=gridcell] .title").await?;
        app.expect_texts("h1, nav li, form h2, [role=gridcell] .title", &[MARKUP; 4]).await?;
        app.expect("document.querySelectorAll('main img, nav img, a').length", 0).await?;
    }
    Ok(())
}
