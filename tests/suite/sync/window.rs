//! Sync in the real window.

use anyhow::Result;
use kartei_tests::{Desktop, Instance, Window};

use super::commands::{SharedFruit, share_fruit, sync};

async fn join(app: &Window<'_>, instance: &Instance, token: &str) -> Result<()> {
    app.press("Join a shared database…").await?;
    app.fill("Server", &instance.url).await?;
    app.fill("Remote", "shop").await?;
    app.fill("Token", token).await?;
    app.screenshot("join").await?;
    app.press("Join").await?;
    app.expect_column(2, &["1", "2"]).await
}

#[tokio::test]
async fn the_token_outlasts_a_restart_in_the_keychain_and_in_no_file() -> Result<()> {
    let desktop = Desktop::start()?.with_keychain();
    let SharedFruit { instance, token, .. } = share_fruit(&desktop).await?;
    let app = desktop.launch(&[]).await?;
    join(&app, &instance, &token).await?;
    app.quit().await?;
    desktop.launch(&[]).await?.expect_texts(".sync-status", &["Synced"]).await?;
    let found = std::process::Command::new("grep")
        .args(["-rlF", "-D", "skip", &token[9..]])
        .arg(desktop.home())
        .output()?;
    assert_eq!(String::from_utf8_lossy(&found.stdout), "");
    assert_eq!(found.status.code(), Some(1), "grep has run, and found nothing");
    Ok(())
}

#[tokio::test]
async fn an_edit_on_the_command_line_of_one_database_appears_in_the_window_of_another() -> Result<()>
{
    let desktop = Desktop::start()?;
    let SharedFruit { instance, token, .. } = share_fruit(&desktop).await?;
    let app = desktop.launch(&[]).await?;
    join(&app, &instance, &token).await?;

    desktop.cli(&["set", "a.kartei", "t", "--where", "name=pear", "count=5"])?;
    sync(&desktop, &token, "a.kartei")?;
    app.expect_column(2, &["1", "5"]).await?;

    let address = instance.url.replace("http://", "");
    instance.stop().await?;
    app.click_cell(1, 2).await?;
    app.type_text("7 or so\n")?;
    app.expect_texts(".sync-status", &["Offline · 1 change pending"]).await?;
    app.expect("document.querySelectorAll('[aria-label=\"Not synced yet\"]').length", 1).await?;
    app.click(".sync-status").await?;
    app.screenshot("offline").await?;
    app.keys("Escape")?;
    app.quit().await?;

    let _instance = Instance::start(&desktop, "server.sqlite", &["--listen", &address]).await?;
    desktop.cli(&["set", "a.kartei", "t", "--where", "name=apple", "count=9 or so"])?;
    sync(&desktop, &token, "a.kartei")?;
    let app = desktop.launch(&[]).await?;
    app.fill("Token", &format!("{token}\n")).await?;
    app.expect_texts(".sync-status", &["Synced", "1 conflict"]).await?;
    app.press("1 conflict").await?;
    app.expect_texts(".dialog .value", &["7 or so", "9 or so"]).await?;
    app.expect_texts(".dialog mark", &["7", "9"]).await?;
    app.expect_texts(".side > .caption", &["In the database nowEntered here", "The alternative"])
        .await?;
    app.screenshot("conflicts").await?;
    app.expect_accessible().await?;
    app.press("Use this").await?;
    app.press("Done").await?;
    app.expect_column(2, &["9 or so", "5"]).await?;
    app.expect_texts(".sync-status", &["Synced"]).await
}
