use anyhow::Result;
use axum::http::StatusCode;
use kartei_tests::Desktop;

use super::site::Service;

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_live_table_is_previewed_refreshed_and_stays_while_its_source_is_down() -> Result<()> {
    let (desktop, service) = (Desktop::start()?, Service::start().await?);
    let url = service.put("/prices.json", r#"{"items": [{"sku": "A1", "name": "Kettle", "price": 24.90}, {"sku": "B2", "name": "<b>Pan</b>", "price": 18.00}]}"#);
    let app = desktop.launch(&[]).await?;
    app.press("New live table…").await?;
    app.fill("Address", &format!("{url}\n")).await?;
    app.expect_texts("td:nth-child(2)", &["Kettle", "<b>Pan</b>"]).await?;
    app.screenshot("source-dialog").await?;
    app.expect_accessible().await?;
    app.press("Add the table").await?;
    app.expect_column(3, &["24.90", "18.00"]).await?;

    service.put("/prices.json", r#"{"items": [{"sku": "A1", "name": "Kettle", "price": 22.50}]}"#);
    app.click_cell(1, 1).await?;
    app.keys("F5")?;
    app.expect_column(3, &["22.50", "18.00"]).await?;
    service.put("/prices.json", StatusCode::NOT_FOUND);
    app.press("Refresh").await?;
    app.expect(
        "document.querySelector('[aria-label=Source] [role=status]')?.textContent.includes('404')",
        true,
    )
    .await?;
    app.expect_column(3, &["22.50", "18.00"]).await?;
    app.screenshot("source-down").await?;
    app.expect_accessible().await
}
