use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use anyhow::{Result, ensure};
use axum::Router;
use axum::body::Body;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::response::IntoResponse;
use axum::routing::get;
use futures_util::{StreamExt, stream};
use kartei_core::{Followers, SourceKind, live};
use kartei_tests::{serve, wait_until};

use super::site::{Service, keyed};
use crate::sync::device::Device;

async fn until_lines(device: &Device, expected: &[&str]) -> Result<()> {
    wait_until(async || {
        let lines = device.lines().await?;
        ensure!(lines == expected, "{lines:?}");
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_websocket_adds_and_updates_through_junk_and_broken_connections() -> Result<()> {
    static CONNECTIONS: AtomicUsize = AtomicUsize::new(0);
    let talk = async |mut socket: WebSocket| {
        let connection = CONNECTIONS.fetch_add(1, SeqCst);
        let messages = match connection {
            0 => vec![
                r#"{"hello": true}"#.into(),
                r#"{"id": "a", "price": 1, "name": "first"}"#.into(),
            ],
            1 => vec![
                "not json".into(),
                r#"[{"id": "b", "price": 2}, {"id": "a", "price": 3}]"#.into(),
                format!("{{\"id\": \"deep\", \"x\": {}1{}}}", "{\"x\":".repeat(80), "}".repeat(80)),
            ],
            2 => vec![format!(r#"{{"id": "huge", "name": "{}"}}"#, "x".repeat(2 << 20))],
            _ => (0..=1_000)
                .map(|price| format!(r#"{{"id": "b", "price": {price}}}"#))
                .collect::<Vec<String>>(),
        };
        for message in messages {
            socket.send(Message::text(message)).await.ok();
        }
        while connection > 2 && socket.recv().await.is_some() {}
    };
    let address = serve(
        Router::new()
            .route("/", get(async move |upgrade: WebSocketUpgrade| upgrade.on_upgrade(talk))),
    )
    .await?;
    let device = Device::alone().await?;
    device.follow(keyed(&format!("ws://{address}"))?, None).await?;
    assert_eq!(device.lines().await?, ["a|1|first"]);

    let _followers = Followers::start(device.database.clone(), device.network());
    until_lines(&device, &["a|3|first", "b|1000|"]).await?;
    let writes: u32 = rusqlite::Connection::open(device.path())?.query_row(
        "SELECT count(*) FROM _kartei_history",
        [],
        |row| row.get(0),
    )?;
    assert!(writes < 500, "{writes} writes are no batches");
    Ok(())
}

#[tokio::test]
async fn a_wrapped_message_is_unwrapped_and_a_null_object_blanks_its_members() -> Result<()> {
    let (service, device) = (Service::start().await?, Device::alone().await?);
    let send = |record: &str| {
        service.put(
            "/",
            (
                [("content-type", "text/event-stream")],
                format!("data: {{\"type\": \"tick\", \"data\": {record}}}\n\n"),
            ),
        )
    };
    device.follow(keyed(&send(r#"[{"id": 1, "name": "a", "size": {"cm": 4}}]"#))?, None).await?;
    assert_eq!(device.lines().await?, ["1|a|4"]);
    send(r#"{"id": 1, "size": null}"#);
    device.refresh().await?;
    assert_eq!(device.lines().await?, ["1|a|"]);
    Ok(())
}

#[tokio::test]
async fn events_are_recognised_and_resumed_after_the_last_one_stored() -> Result<()> {
    let (service, device) = (Service::start().await?, Device::alone().await?);
    let url = service.answer("/", |asked| {
        let (text, stays_open) = match asked.get("last-event-id").map(|id| id.as_bytes()) {
            None => ("\u{feff}: hello\r\nid: 1\r\ndata: {\"id\": \"ä\",\r\ndata:\"price\": 1}\r\n\r\n", false),
            Some(b"1") => ("event: tick\ndata: {\"id\": \"b\", \"price\": 2}\nid: 2\n\nid: 3\ndata: {\"id\": \"unfinished\"}\n", false),
            Some(b"2") => ("data: {\"id\": \"ä\", \"price\": 3}\r\r", true),
            Some(_) => ("", false),
        };
        let bytes = stream::iter(text.as_bytes().chunks(3).map(Ok::<_, std::io::Error>));
        ([("content-type", "text/event-stream; charset=utf-8")], Body::from_stream(bytes.chain(stream::pending().take(usize::from(stays_open))))).into_response()
    });
    device.follow(keyed(&url)?, None).await?;
    assert_eq!(live::source_of(&device.database, device.table()?.id)?.kind, SourceKind::Events);
    let _followers = Followers::start(device.database.clone(), device.network());
    until_lines(&device, &["b|2", "ä|3"]).await
}
