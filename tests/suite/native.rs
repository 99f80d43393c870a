//! Kartei among the other programs of a desktop.

use anyhow::{Result, ensure};
use kartei_tests::{Desktop, Site, wait_until};
use serde_json::json;

use crate::records::open;

const STOCK: &str = "item,count\nZinc,3\nAmber,7\n";

#[tokio::test]
async fn a_record_window_shares_edits_and_closes_with_its_record() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = open(&desktop, STOCK).await?;
    let main = desktop.xdotool(&["getactivewindow"])?;
    app.keys("shift+F10")?;
    app.press("Open the record in a window").await?;
    desktop.active_window("Zinc – Kartei").await?;

    // The driver reaches only the first window, so there is no other sign that this one takes keys.
    wait_until(async || {
        app.keys("ctrl+a x Return")?;
        ensure!(desktop.xdotool(&["getactivewindow", "getwindowname"])? == "x – Kartei");
        Ok(())
    })
    .await?;
    app.expect_column(1, &["x", "Amber"]).await?;

    desktop.xdotool(&["windowactivate", "--sync", &main])?;
    app.press("Delete").await?;
    app.click("[role=dialog] .danger").await?;
    wait_until(async || {
        ensure!(desktop.xdotool(&["search", "--onlyvisible", "--name", "Kartei$"])? == main);
        Ok(())
    })
    .await
}

#[tokio::test]
async fn the_menu_bar_and_its_keys_run_commands_once() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = open(&desktop, STOCK).await?;
    app.keys("alt+r Down Return")?;
    app.expect_column(1, &["Zinc", "Amber", "Zinc"]).await?;
    app.run_command("Duplicate").await?;
    app.expect_status("4 records").await?;
    app.keys("ctrl+comma")?;
    app.expect_texts("[role=dialog] [role=heading]", &["Settings"]).await
}

#[tokio::test]
async fn a_second_launch_hands_over_its_file_or_link_and_a_link_also_starts_the_app() -> Result<()>
{
    let desktop = Desktop::start()?;
    let app = open(&desktop, STOCK).await?;
    app.click_cell(2, 1).await?;
    app.run_command("Copy a link to the record").await?;
    app.expect_texts(".toast p", &["The link is on the clipboard"]).await?;
    app.click("[role=searchbox]").await?;
    app.keys("ctrl+v")?;
    app.expect("document.activeElement.value.startsWith('kartei://')", true).await?;
    let link = app
        .script("return document.activeElement.value")
        .await?
        .as_str()
        .unwrap_or_default()
        .to_owned();
    app.keys("Escape")?;

    desktop.write("elsewhere/towns.csv", "town\nUlm\n")?;
    app.launch_again("elsewhere", &["towns.csv"])?;
    app.press("Import").await?;
    app.expect_column(1, &["Ulm"]).await?;
    app.launch_again("", &[&link])?;
    app.expect_texts("form h2", &["Amber"]).await?;
    app.launch_again("", &["kartei://nonsense"])?;
    app.expect_alert("That link is incomplete").await?;
    app.quit().await?;

    desktop.launch(&[&link]).await?.expect_texts("form h2", &["Amber"]).await
}

#[tokio::test]
async fn a_window_comes_back_where_it_was_unless_that_is_off_the_screen() -> Result<()> {
    let desktop = Desktop::start()?;
    let geometry = async || -> Result<Vec<i32>> {
        desktop.active_window("Kartei").await?;
        let text = desktop.xdotool(&["getactivewindow", "getwindowgeometry", "--shell"])?;
        Ok(text
            .lines()
            .skip(1)
            .take(4)
            .filter_map(|line| line.split_once('=')?.1.parse().ok())
            .collect())
    };
    let app = desktop.launch(&[]).await?;
    desktop.active_window("Kartei").await?;
    desktop.xdotool(&["getactivewindow", "windowmove", "--sync", "210", "130"])?;
    app.resize(900, 600).await?;
    let before = geometry().await?;
    app.quit().await?;

    let app = desktop.launch(&[]).await?;
    wait_until(async || {
        let now = geometry().await?;
        ensure!(now == before, "{now:?} is not {before:?}");
        Ok(())
    })
    .await?;
    app.quit().await?;

    let path = ".config/app.kartei.Kartei/.window-state.json";
    let places = std::fs::read_to_string(desktop.home().join(path))?;
    desktop.write(
        path,
        places.replace("\"x\": ", "\"x\": 5").replace("\"width\": ", "\"width\": 2"),
    )?;
    let app = desktop.launch(&[]).await?;
    app.expect_texts("h1", &["Kartei"]).await?;
    wait_until(async || {
        let now = geometry().await?;
        ensure!(now[2] > 900 && now[0] + now[2] <= 1440, "{now:?}");
        Ok(())
    })
    .await
}

#[tokio::test]
async fn the_webview_reaches_no_file_program_or_address() -> Result<()> {
    let (desktop, site) = (Desktop::start()?, Site::start()?);
    let (app, url) = (open(&desktop, STOCK).await?, site.serve("/page", ""));
    for command in [
        "fs|read_text_file",
        "opener|open_url",
        "store|load",
        "dialog|open",
        "clipboard-manager|read_text",
        "window|create",
    ] {
        let refusal = app
            .script(&format!("return __TAURI_INTERNALS__.invoke('plugin:{command}').catch(String)"))
            .await?;
        assert!(refusal.to_string().contains("not allowed"), "{command}: {refusal}");
    }
    let attempts = format!(
        "window.refused = new Set();
         addEventListener('securitypolicyviolation', (event) => refused.add(event.effectiveDirective));
         fetch('{url}').catch(String);
         document.body.insertAdjacentHTML('beforeend', '<img src={url}><iframe src={url}></iframe>');
         document.head.append(Object.assign(document.createElement('script'), {{ text: 'window.ran = true' }}));"
    );
    app.script(&attempts).await?;
    app.expect(
        "[...refused].sort()",
        json!(["connect-src", "frame-src", "img-src", "script-src-elem"]),
    )
    .await?;
    app.script(&format!(
        "setTimeout(() => {{ open('{url}'); location = '{url}'; window.hasTried = true }})"
    ))
    .await?;
    app.expect("window.hasTried", true).await?;
    app.type_text("Tin\n")?;
    app.expect_column(1, &["Tin", "Amber"]).await?;
    assert_eq!(site.requests(), [""; 0]);
    Ok(())
}

#[tokio::test]
async fn the_log_says_what_failed_but_not_on_which_data() -> Result<()> {
    let desktop = Desktop::start()?;
    desktop.write("Secret.json", "[{\"Secret\": Secret}]")?;
    let app = desktop.launch(&["Secret.json"]).await?;
    app.expect_alert("Secret").await?;
    app.quit().await?;
    let log = std::fs::read_to_string(
        desktop.home().join(".local/share/app.kartei.Kartei/logs/kartei.log"),
    )?;
    assert!(log.contains("load") && !log.contains("Secret"), "{log}");
    Ok(())
}

#[tokio::test]
async fn the_window_shows_what_the_command_line_writes() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = open(&desktop, STOCK).await?;
    desktop.cli(&["set", "d.kartei", "t", "--where", "item=Amber", "count=8"])?;
    app.expect_column(2, &["3", "8"]).await?;
    desktop.cli(&["import", "d.kartei", "t.csv", "--table", "u"])?;
    app.expect_texts("nav li", &["t", "u"]).await?;
    app.keys("ctrl+z")?;
    app.expect_texts("nav li", &["t"]).await
}

#[tokio::test]
async fn the_edit_menu_acts_on_the_text_box_that_has_the_focus() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = open(&desktop, STOCK).await?;
    app.keys("shift+Return")?;
    app.expect_focus("form input").await?;
    app.script("return new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        .await?;
    app.keys("ctrl+a alt+e Down Down Return")?;
    app.expect("document.activeElement.value", "").await?;
    app.keys("ctrl+f alt+e Down Down Down Down Return")?;
    app.expect("document.querySelector('[role=searchbox]').value", "Zinc").await?;
    app.expect_column(1, &["Zinc"]).await
}
