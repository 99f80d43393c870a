//! The toolkit in real windows.

use anyhow::Result;
use kartei_tests::{Desktop, binary};
use serde_json::json;

#[tokio::test]
async fn the_example_validates_cancels_navigates_and_asks_before_closing() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = desktop.launch_program(&binary("signup")?, &[], &[]).await?;
    app.click("input").await?;
    app.expect_focus("input").await?;
    app.type_text("someone.with.a.long.name")?;
    app.expect_texts("[role=alert]", &["Enter an email address such as name@example.com."]).await?;
    app.type_text("@example.com")?;
    app.expect_texts("[role=alert]", &[""]).await?;

    app.press("Sign up").await?;
    app.press("Stop").await?;
    app.keys("alt+F4")?;
    app.expect_texts("dialog h2", &["Leave without signing up?"]).await?;
    app.press("Cancel").await?;

    app.press("Sign up").await?;
    app.expect_texts("h1", &["Thanks, someone.with.a.long.name@example.com"]).await?;
    app.quit().await
}

#[tokio::test]
async fn windows_share_a_view_model_and_free_what_only_they_held() -> Result<()> {
    let desktop = Desktop::start()?;
    let app = desktop.launch_program(&binary("kartei-probe")?, &[], &[]).await?;
    let twins = "probe.vm.twinsAlive().then((outcome) => outcome.value)";
    app.expect("window.probe?.vm.shelf.count", 0).await?;

    app.script("probe.vm.openTwin(); probe.vm.openTwin()").await?;
    app.expect("probe.vm.shelf.count", 7).await?;
    app.expect(twins, 1).await?;
    desktop.active_window("Twin").await?;
    app.keys("alt+F4")?;
    app.expect(twins, 0).await?;

    app.reload().await?;
    app.expect("window.probe?.vm.shelf.count", 7).await?;
    app.script("probe.vm.shelf.count = 'many'; probe.vm.shelf.fill()").await?;
    app.expect(
        "[probe.vm.shelf.count, probe.seen.refusals]",
        json!([7, ["wrongType", "wrongType"]]),
    )
    .await?;
    let foreign =
        "probe.invoke('plugin:mvvm|send', { batch: { connection: 0, applied: 0, calls: [] } })";
    app.expect(&format!("{foreign}.catch((refusal) => refusal.code)"), "disconnected").await?;

    app.script("probe.vm.quit()").await?;
    app.expect("probe.vm.closeRequests", 1).await?;
    desktop.active_window("Probe").await?;
    app.quit().await
}
