use kartei_tests::Site;
use serde_json::json;

use crate::app::{App, dialog, eventually, page};

async fn following(site: &Site) -> App {
    let (app, url) =
        (App::with_fruit().await, site.serve("/stock.csv", "name,sku\nkettle,1\npan,2\n"));
    app.choose_action("new-live-table").await;
    app.until(&dialog("url"), "").await;
    app.set(&dialog("url"), url.as_str());
    app.until(&dialog("preview.canExecute"), true).await;
    assert_eq!(app.get(&dialog("accept.canExecute")), false);
    app.call(&dialog("preview"), json!([])).await;
    assert_eq!(
        ["sample.headline", "name", "key"].map(|member| app.get(&dialog(member))),
        ["2 records", "stock", "sku"]
    );
    app.answer("accept").await;
    app.showing("stock").await
}

#[tokio::test]
async fn a_live_table_is_read_only_and_refreshed_by_hand() {
    let site = Site::start().unwrap();
    let app = following(&site).await;
    assert_eq!(
        [app.get(&page("records.add.canExecute")), app.get(&page("grid.editor.takesText"))],
        [false, false]
    );
    app.run("grid.editor.activate", json!([])).await;
    app.expect_notice("filled by the table's source").await;

    site.serve("/stock.csv", "name,sku\nurn,1\npan,2\n");
    app.run("source.refresh", json!([])).await;
    app.expect_names(&["urn", "pan"]).await;
    site.serve("/stock.csv", "");
    app.until(&page("source.refresh.canExecute"), true).await;
    app.run("source.refresh", json!([])).await;
    app.until(
        &page("source.summary.problem"),
        "The source has sent no records, so nothing has been changed.",
    )
    .await;
    app.expect_names(&["urn", "pan"]).await;
}

#[tokio::test]
async fn a_copy_asks_before_it_contacts_the_source() {
    let site = Site::start().unwrap();
    let app = following(&site).await;
    assert!(app.quit().await);
    std::fs::copy(app.machine.path("Kartei/fruit.kartei"), app.machine.path("copy.kartei"))
        .unwrap();
    let app = App::start(app.machine.clone(), vec![app.machine.path("copy.kartei")])
        .showing("fruit")
        .await;
    app.call("navigator.go", json!([app.get("page.sidebar.tables.1.link.route")])).await;
    app.until(&page("source.allow.canExecute"), true).await;
    assert_eq!(site.requests().len(), 1);
    app.run("source.allow", json!([])).await;
    eventually(|| site.requests().len() == 2).await;
}
