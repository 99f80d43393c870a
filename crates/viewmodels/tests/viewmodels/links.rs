//! `kartei://` links.

use kartei_viewmodels::Activation;
use serde_json::json;

use crate::app::{App, input, page};
use crate::machine::Machine;

async fn link_to_apple(app: &App) -> String {
    app.go_to(1, 0).await;
    app.run("records.copyLink", json!([])).await;
    app.machine.clipboard.lock().clone()
}

fn follow(app: &App, link: &str) {
    app.state.activate(vec![Activation::Link(link.to_owned())]).unwrap();
}

#[tokio::test]
async fn a_link_leads_to_its_record_whether_or_not_the_app_is_running() {
    let app = App::with_fruit().await;
    let link = link_to_apple(&app).await;
    app.call("importSample", json!([])).await;
    follow(&app, &link);
    app.until(&input(0, "text"), "apple").await;

    app.go_to(2, 0).await;
    app.until(&input(0, "text"), "fig").await;
    follow(&app, &link);
    app.until(&input(0, "text"), "apple").await;

    app.call("closeDatabase", json!([])).await;
    app.quit().await;
    App::launch(app.machine, vec![Activation::Link(link)]).until(&input(0, "text"), "apple").await;
}

#[tokio::test]
async fn a_link_opens_no_database_that_this_user_has_not_opened() {
    let owner = App::with_fruit().await;
    let stranger = App::launch(Machine::new(), vec![Activation::Link(link_to_apple(&owner).await)]);
    stranger.expect_notice("has not been opened here").await;
    stranger.until("page.recent", json!([])).await;
}

#[tokio::test]
async fn a_stale_or_malformed_link_gets_a_message_and_goes_nowhere() {
    let app = App::with_fruit().await;
    let link = link_to_apple(&app).await;
    tokio::join!(app.run("records.delete", json!([])), app.answer("accept"));
    for (link, message) in [
        ("kartei:///etc/passwd", "incomplete"),
        (&link, "deleted"),
        (&link[..link.len() - 3], "incomplete"),
    ] {
        follow(&app, link);
        app.expect_notice(message).await;
    }
    assert_eq!(app.get(&page("pane.isOpen")), false);
}
