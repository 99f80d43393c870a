//! Whether everybody can use it: with a screen reader, without motion, and on a phone.

use anyhow::Result;
use kartei_tests::Desktop;

async fn audit(theme: &str) -> Result<()> {
    let desktop = Desktop::start()?;
    let app = desktop.launch(&[]).await?;
    app.press("Settings…").await?;
    app.choose("Theme", theme).await?;
    app.expect_accessible().await?;

    // What to press, and what is there once that has taken effect.
    let screens = [
        ("Done", "body:not(:has([role=dialog]))"),
        ("Backups…", ".dialog li"),
        ("Done", "body:not(:has([role=dialog]))"),
        ("Shop", "[role=gridcell] .chip"),
        ("By status", "[role=row][aria-expanded], [role=row] [aria-expanded=true]"),
        ("Products", "[role=gridcell] [role=checkbox]"),
        ("Form", "form input"),
        ("History", "[aria-label=History][aria-pressed=true]"),
        ("Gallery", ".card"),
        ("List", ".entry"),
        ("Grid", "[role=columnheader]"),
        ("Filter", ".panel"),
        ("Sort", ".panel[aria-label=Sort]"),
        ("Fields", ".panel[aria-label=Fields]"),
        ("Add a field…", ".dialog"),
        ("Cancel", "body:not(:has(.dialog))"),
        ("Export…", ".dialog"),
        ("Cancel", "body:not(:has(.dialog))"),
        ("More commands", "[role=menu]"),
        ("Find a command or table…", ".dialog [role=option]"),
    ];
    for (label, sign) in screens {
        app.press(label).await?;
        app.expect(&format!("document.querySelector('{sign}') !== null"), true).await?;
        app.expect_accessible().await?;
    }
    app.press("Customers").await?;
    desktop.write("log.csv", "day;price\n03/04/2024;2,50\n")?;
    app.launch_again("", &["log.csv"])?;
    app.expect_texts("td", &["03/04/2024", "2.50"]).await?;
    app.expect_accessible().await
}

#[tokio::test]
async fn axe_finds_nothing_serious_in_the_light_theme() -> Result<()> {
    audit("Light").await
}

#[tokio::test]
async fn axe_finds_nothing_serious_in_the_dark_theme() -> Result<()> {
    audit("Dark").await
}

#[tokio::test]
async fn nothing_moves_for_a_user_who_has_turned_animations_off() -> Result<()> {
    let desktop = Desktop::start()?;
    desktop.write(".config/gtk-3.0/settings.ini", "[Settings]\ngtk-enable-animations=0\n")?;
    let app = desktop.launch(&["missing.csv"]).await?;
    app.expect_alert("does not exist").await?;
    app.expect("getComputedStyle(document.querySelector('.toast')).animationDuration", "0s").await
}

#[tokio::test]
async fn a_record_is_found_edited_and_left_on_a_phones_screen() -> Result<()> {
    const FITS: &str = "[...document.querySelectorAll('button, input')].every((control) => control.getBoundingClientRect().right <= 390)";
    let desktop = Desktop::start()?;
    let app = desktop.launch(&[]).await?;
    app.expect_texts("h1", &["Kartei"]).await?;
    app.resize(390, 844).await?;
    app.press("Shop").await?;
    app.press("Show the tables").await?;
    app.press("Products").await?;
    app.expect_texts("h1", &["Products"]).await?;
    app.press("List").await?;
    app.click("[role=row][aria-rowindex='2'] .entry").await?;
    app.expect("document.querySelector('form')?.offsetWidth", 390).await?;
    app.expect_focus(".pane").await?;
    app.expect(FITS, true).await?;
    app.screenshot("phone-form").await?;

    app.click("form input").await?;
    app.keys("ctrl+a")?;
    app.type_text("Mate")?;
    app.expect("document.activeElement.value", "Mate").await?;
    desktop.xdotool(&[
        "mousemove",
        "--window",
        &desktop.xdotool(&["getactivewindow"])?,
        "200",
        "400",
        "click",
        "8",
    ])?;
    app.click("[role=dialog] .primary").await?;
    app.expect("document.querySelector('form[aria-label=Record]')?.offsetWidth", 0).await?;
    app.expect_texts("[aria-rowindex='2'] .title", &["Mate"]).await?;
    app.expect(FITS, true).await?;
    app.screenshot("phone-list").await.map(drop)
}
