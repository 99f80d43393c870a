use std::fmt::Write;

use anyhow::Result;
use kartei_tests::Desktop;
use serde_json::json;

const STOCK: &str = "item,count,price,checked\nZinc,3,1.50,2024-03-01\nécru,12,20.00,2024-01-15\nAmber,7,0.25,2023-12-31\nCrème,1,9.99,2024-02-29\n";

#[tokio::test]
async fn import_sort_search_edit_and_restart() -> Result<()> {
    let desktop = Desktop::start()?;
    desktop.write("stock.csv", STOCK)?;
    let app = desktop.launch(&["stock.csv"]).await?;
    app.press("Import").await?;
    app.expect_column(1, &["Zinc", "écru", "Amber", "Crème"]).await?;
    let types =
        "[...document.querySelectorAll('[data-type]')].map((header) => header.dataset.type)";
    app.expect(types, json!(["text", "integer", "decimal", "date"])).await?;

    app.press("item").await?;
    app.expect_column(1, &["Amber", "Crème", "écru", "Zinc"]).await?;

    app.keys("ctrl+f")?;
    app.type_text("CREME")?;
    app.expect_status("1 of 4 records").await?;
    app.expect_column(1, &["Crème"]).await?;
    app.keys("Escape")?;
    app.expect_status("4 records").await?;

    app.click_cell(2, 2).await?;
    app.type_text("40\t<b>n/a\n")?;
    app.expect_column(2, &["7", "40", "12", "3"]).await?;
    app.expect_texts("[aria-invalid]", &["<b>n/a"]).await?;
    app.type_text("55")?;
    app.expect("document.activeElement.value", "55").await?;
    app.screenshot("editing").await?;
    app.quit().await?;
    assert_eq!(desktop.list("Kartei")?, ["stock.kartei"]);

    let app = desktop.launch(&[]).await?;
    app.expect_column(1, &["Amber", "Crème", "écru", "Zinc"]).await?;
    app.expect_column(2, &["7", "40", "55", "3"]).await?;
    app.expect_column(3, &["0.25", "<b>n/a", "20.00", "1.50"]).await
}

#[tokio::test]
async fn filter_add_delete_and_survive_being_killed() -> Result<()> {
    let desktop = Desktop::start()?;
    desktop.write("stock.csv", STOCK)?;
    desktop.cli(&["import", "shop.kartei", "stock.csv"])?;
    let app = desktop.launch(&["shop.kartei"]).await?;

    app.click_cell(1, 2).await?;
    app.press("Filter").await?;
    app.press("Condition").await?;
    app.press("is more than").await?;
    app.click("input[aria-label=Value]").await?;
    app.type_text("5")?;
    app.expect_column(1, &["écru", "Amber"]).await?;
    app.screenshot("filter").await?;
    app.keys("Escape")?;

    app.press("New record").await?;
    app.expect_cursor(3, 1).await?;
    app.type_text("Slate\t6\n")?;
    app.expect_column(2, &["12", "7", "6"]).await?;

    app.click_cell(1, 1).await?;
    app.keys("shift+Down ctrl+Delete")?;
    app.expect_texts("[role=dialog] [role=heading]", &["Delete 2 records?"]).await?;
    app.screenshot("delete").await?;
    app.press("Delete").await?;
    app.expect_status("1 of 3 records").await?;
    app.expect_focus("textarea").await?;
    app.keys("ctrl+z")?;
    app.expect_column(1, &["écru", "Amber", "Slate"]).await?;
    app.keys("ctrl+shift+z")?;
    app.expect_status("1 of 3 records").await?;
    app.reload().await?;
    app.expect_column(1, &["Slate"]).await?;
    drop(app);

    let kept = desktop.cli(&["query", "shop.kartei", "stock", "--format", "csv"])?;
    assert_eq!(
        kept,
        "item,count,price,checked\nZinc,3,1.50,2024-03-01\nCrème,1,9.99,2024-02-29\nSlate,6,,\n"
    );
    Ok(())
}

#[tokio::test]
async fn the_welcome_page_explains_bad_input_and_opens_good() -> Result<()> {
    let desktop = Desktop::start()?;
    desktop.write(".local/share/app.kartei.Kartei/preferences.json", "{\"prefer")?;
    desktop.write("notes.kartei", "Not a database, only some notes.")?;
    let stock = desktop.write("stock.csv", STOCK)?;
    let app = desktop.launch(&["notes.kartei"]).await?;
    app.expect_alert("“notes.kartei” is not a Kartei database").await?;
    app.screenshot("welcome").await?;
    app.press("Dismiss").await?;

    app.press("Try the sample").await?;
    app.expect_status("120 records").await?;
    app.press("Import a file…").await?;
    app.pick_file("Import", &stock).await?;
    app.press("Import").await?;
    app.expect_status("4 records").await?;
    app.expect_texts("nav li", &["Plant nursery", "stock"]).await?;

    app.press("Database Plant nursery").await?;
    app.press("Close database").await?;
    app.expect_texts("h1", &["Kartei"]).await?;
    app.press("Plant nursery").await?;
    app.expect_texts("h1", &["stock"]).await?;

    app.press("Plant nursery").await?;
    app.expect_texts("h1", &["Plant nursery"]).await?;
    desktop.xdotool(&["mousemove", "700", "500", "click", "8"])?;
    app.expect_texts("h1", &["stock"]).await
}

#[tokio::test]
async fn a_table_taller_than_any_element_scrolls_to_its_end_in_a_small_dom() -> Result<()> {
    const RECORDS: u32 = 300_000;
    let desktop = Desktop::start()?;
    let mut csv = (1..=60).map(|column| format!("c{column}")).collect::<Vec<_>>().join(",");
    (1..=RECORDS).try_for_each(|record| write!(csv, "\n{record},x"))?;
    desktop.write("tall.csv", csv)?;
    desktop.cli(&["import", "tall.kartei", "tall.csv", "--delimiter", ","])?;
    let app = desktop.launch(&["tall.kartei"]).await?;
    app.expect("document.querySelector('[role=grid]')?.getAttribute('aria-rowcount')", "300001")
        .await?;

    let scroller = "document.querySelector('.scroller')";
    let scroll_to_end = format!("{scroller}.scrollTop = {scroller}.scrollHeight");
    // In the very frame in which the room shrinks, and again once it has shrunk further.
    app.script(&format!("{scroller}.style.height = '60%'; {scroll_to_end}")).await?;
    app.expect_cell(RECORDS, 1, "300000").await?;
    app.script(&format!("{scroller}.style.height = '30%'")).await?;
    app.expect_texts(&format!("[aria-rowindex='{}']", RECORDS + 1), &[]).await?;
    app.script(&scroll_to_end).await?;
    app.expect_cell(RECORDS, 1, "300000").await?;
    app.click_cell(RECORDS, 1).await?;
    app.keys("ctrl+Home End")?;
    app.expect_cursor(1, 60).await?;
    app.expect("document.querySelectorAll('[role=gridcell]').length < 600", true).await
}

#[tokio::test]
async fn a_question_is_answered_in_the_preview_and_the_result_exported() -> Result<()> {
    let desktop = Desktop::start()?;
    desktop.write("log.csv", "Log\n\nday;price\n03/04/2024;2,50 €\n")?;
    let app = desktop.launch(&["log.csv"]).await?;
    app.expect_texts("td", &["03/04/2024", "2.50"]).await?;
    // Passing the list of delimiters must not pick the one that is called "Tab".
    app.keys("Tab Tab Tab")?;
    app.expect("document.activeElement.matches('input')", true).await?;
    app.expect_texts("[aria-label=Delimiter]", &["Semicolon"]).await?;
    app.choose("What does 03/04/2024 mean in “day”?", "3 April 2024 (day first)").await?;
    app.expect_texts("td", &["2024-04-03", "2.50"]).await?;
    app.screenshot("import").await?;
    app.press("Import").await?;
    app.expect_texts("[role=gridcell]", &["2024-04-03", "2.50"]).await?;

    app.press("Export…").await?;
    app.choose("Format", "JSON Lines").await?;
    app.press("Choose a file…").await?;
    let path = desktop.home().join("out.jsonl");
    app.pick_file("Save", &path).await?;
    app.expect_texts(".toast.info p", &["Exported 1 record to “out.jsonl”"]).await?;
    assert_eq!(std::fs::read_to_string(path)?, "{\"day\":\"2024-04-03\",\"price\":2.50}\n");
    Ok(())
}

#[tokio::test]
async fn files_that_are_given_together_make_a_linked_database() -> Result<()> {
    let desktop = Desktop::start()?;
    desktop.write("loans.csv", "book,back,note\nB2,NULL,x\nB2,2024-05-06,y\n")?;
    desktop.write("books.csv", "code,title\nB1,Tides\nB2,Dunes\n")?;
    let app = desktop.launch(&["loans.csv", "books.csv"]).await?;
    app.expect_texts("[aria-label=Preview]", &["2 tables, 4 records, 1 link"]).await?;
    app.choose("Type of note", "Leave out").await?;
    app.screenshot("import-together").await?;
    app.press("Import").await?;
    app.expect_texts("[role=gridcell] .link", &["B2", "B2"]).await?;
    app.expect_texts("[role=gridcell]", &["B2", "", "B2", "2024-05-06"]).await
}
