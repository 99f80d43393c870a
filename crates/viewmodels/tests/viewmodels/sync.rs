use kartei_tests::SyncServer;
use serde_json::{Value, json};

use crate::app::{App, dialog, page};
use crate::machine::Machine;

async fn connect(app: &App, action: &str, server: &SyncServer, token: &str) {
    app.choose_action(action).await;
    app.until(&dialog("server"), "").await;
    for (member, text) in
        [("server", server.url.as_str()), ("remote", SyncServer::REMOTE), ("token", token)]
    {
        app.set(&dialog(member), text);
    }
}

pub(crate) async fn shared(server: &SyncServer) -> App {
    let app = App::with_fruit().await;
    connect(&app, "share", server, &server.token).await;
    app.answer("accept").await;
    app.until("page.sync.summary.label", "Synced").await;
    app
}

#[tokio::test]
async fn a_shared_database_is_joined_and_edits_go_both_ways() {
    let server = SyncServer::start().await.unwrap();
    let (owner, guest) = (shared(&server).await, App::start(Machine::new(), Vec::new()));
    guest.until("page.recent", json!([])).await;
    connect(&guest, "join", &server, "wrong").await;
    guest.call(&dialog("accept"), json!([])).await;
    assert!(guest.get(&dialog("failure")).to_string().contains("does not accept"));
    guest.set(&dialog("token"), server.token.as_str());
    guest.answer("accept").await;

    let guest = guest.showing("fruit").await;
    guest.type_cell(0, 0, "kiwi").await;
    owner.expect_names(&["kiwi", "apple", "fig"]).await;
    let owner = owner.restart().await.showing("fruit").await;
    owner.type_cell(1, 0, "lime").await;
    guest.expect_names(&["kiwi", "lime", "fig"]).await;
}

#[tokio::test]
async fn without_a_keychain_it_says_so_and_asks_at_each_start() {
    let server = SyncServer::start().await.unwrap();
    let app = shared(&server).await;
    *app.machine.keychain.lock() = None;
    let app = app.restart().await;
    app.until(
        &dialog("tokenNote"),
        "There is no keychain on this system, so Kartei will ask for it each time it starts.",
    )
    .await;
    app.answer("cancel").await;

    let app = app.showing("fruit").await;
    app.type_cell(1, 0, "lime").await;
    app.until("page.sync.summary.label", "Token needed · 1 change pending").await;
    app.until(&page("grid.lines.items.1.syncStatus"), "pending").await;
    let entering = async {
        app.until(&dialog("token"), "").await;
        app.set(&dialog("token"), server.token.as_str());
        app.answer("accept").await;
    };
    tokio::join!(app.call("page.sync.enterToken", json!([])), entering);
    app.until(&page("grid.lines.items.1.syncStatus"), Value::Null).await;
}

#[tokio::test]
async fn another_database_is_not_shared_into_a_remote_that_has_one() {
    let server = SyncServer::start().await.unwrap();
    let (_owner, app) = (shared(&server).await, App::with_csv("secret\n1\n").await);
    connect(&app, "share", &server, &server.token).await;
    app.call(&dialog("accept"), json!([])).await;
    assert!(app.get(&dialog("failure")).to_string().contains("holds another database"));

    app.set(&dialog("server"), "http://kartei.example");
    app.until(&dialog("isExposed"), true).await;
    assert_eq!(app.get(&dialog("accept.canExecute")), false);
}

#[tokio::test]
async fn a_copy_waits_for_the_user_to_say_whether_it_syncs() {
    let server = SyncServer::start().await.unwrap();
    let app = shared(&server).await;
    assert!(app.quit().await);
    std::fs::copy(app.machine.path("Kartei/fruit.kartei"), app.machine.path("copy.kartei"))
        .unwrap();
    let app = App::start(app.machine.clone(), vec![app.machine.path("copy.kartei")]);
    app.until("page.sync.summary.label", "Sync paused").await;
    app.call("page.sync.adopt", json!([])).await;
    app.until("page.sync.summary.label", "Synced").await;
    tokio::join!(app.call("page.sync.stop", json!([])), app.answer("accept"));
    app.until("page.sync.summary", Value::Null).await;
}

pub(crate) async fn joined(server: &SyncServer) -> App {
    let app = App::start(Machine::new(), Vec::new());
    app.until("page.recent", json!([])).await;
    connect(&app, "join", server, &server.token).await;
    app.answer("accept").await;
    app.showing("fruit").await
}

#[tokio::test]
async fn typing_neither_overwrites_an_incoming_edit_unseen_nor_is_lost_to_a_deletion() {
    let server = SyncServer::start().await.unwrap();
    let (owner, guest) = (shared(&server).await, joined(&server).await);
    owner.set(&page("grid.editor.draft"), "mine");
    owner.until(&page("grid.editor.input.text"), "mine").await;
    guest.type_cell(0, 0, "theirs").await;
    owner.expect_cell(0, 0, json!("theirs")).await;
    owner.run("grid.editor.commit", json!([])).await;
    let reason = "It was changed elsewhere to “theirs” meanwhile.";
    owner.until(&page("grid.saver.unsaved.0.reason"), reason).await;

    tokio::join!(guest.run("records.delete", json!([])), guest.answer("accept"));
    owner.expect_names(&["apple", "fig"]).await;
    owner.run("grid.saver.saveAgain", json!([])).await;
    guest.expect_names(&["mine", "apple", "fig"]).await;
}

#[tokio::test]
async fn an_open_field_dialog_does_not_revert_what_has_come_in_meanwhile() {
    let server = SyncServer::start().await.unwrap();
    let (owner, guest) = (shared(&server).await, joined(&server).await);
    let change = async |app: &App, member: &str, value: &str| {
        app.until(&dialog("name"), "count").await;
        app.set(&dialog(member), value);
        app.answer("save").await;
    };
    let renaming = async {
        owner.until(&dialog("name"), "count").await;
        tokio::join!(
            guest.run("fields.edit", json!([guest.field(1)])),
            change(&guest, "kind", "text")
        );
        owner.until(&page("grid.columns.1.kind"), "text").await;
        change(&owner, "name", "amount").await;
    };
    tokio::join!(owner.run("fields.edit", json!([owner.field(1)])), renaming);
    guest.until(&page("grid.columns.1.name"), "amount").await;
    assert_eq!(guest.get(&page("grid.columns.1.kind")), "text");
}
