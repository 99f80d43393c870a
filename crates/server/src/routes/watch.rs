//! The WebSocket that tells a client when to pull. It carries no entries, only the text `changed`.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::State;
use axum::extract::ws::rejection::WebSocketUpgradeRejection;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::response::Response;
use tokio::time::{Instant, interval_at};

use super::auth::Authorised;
use crate::ServerState;
use crate::error::{Error, Result};
use crate::store::Token;

/// Regular pings keep proxies from closing an idle connection, and let clients notice a dead one.
const PING_INTERVAL: Duration = Duration::from_secs(20);
/// The server ignores what clients send on the WebSocket, so it accepts only small messages.
const MAX_MESSAGE_BYTES: usize = 1024;

/// Upgrades the request to a WebSocket.
pub(super) async fn watch(
    State(server): State<Arc<ServerState>>,
    Authorised(token): Authorised,
    upgrade: Result<WebSocketUpgrade, WebSocketUpgradeRejection>,
) -> Result<Response> {
    let response = upgrade
        .map_err(Error::malformed)?
        .max_message_size(MAX_MESSAGE_BYTES)
        .max_frame_size(MAX_MESSAGE_BYTES)
        .on_upgrade(move |socket| serve_socket(server, token, socket));
    Ok(response)
}

/// Announces changes until the client is done or the server stops, and then closes the socket.
async fn serve_socket(server: Arc<ServerState>, token: Token, mut socket: WebSocket) {
    let announcing = announce_changes(&server, &token, &mut socket);
    if let Some(Err(error)) = server.stopping.run_until_cancelled(announcing).await {
        tracing::error!(%error, "a watcher was dropped");
    }

    // Sending fails if the client has already disconnected, and then there is nothing to close.
    socket.send(Message::Close(None)).await.ok();
}

/// Sends `changed` whenever the remote's log grows, and pings in between. Returns when the client
/// disconnects or its token is revoked.
async fn announce_changes(
    server: &ServerState,
    token: &Token,
    socket: &mut WebSocket,
) -> Result<()> {
    let mut changes = server.notifier.subscribe(&token.remote);
    // The log may have grown since the client last pulled, so the first message is sent at once.
    changes.mark_changed();
    let mut pings = interval_at(Instant::now() + PING_INTERVAL, PING_INTERVAL);

    loop {
        let message = tokio::select! {
            Ok(()) = changes.changed() => Message::text("changed"),
            _ = pings.tick() => Message::Ping(Bytes::new()),
            received = socket.recv() => match received {
                Some(Ok(_ignored)) => continue,
                Some(Err(_)) | None => return Ok(()),
            },
        };

        let is_revoked = !server.store.has_token(&token.id).await?;
        if is_revoked {
            return Ok(());
        }
        let is_disconnected = socket.send(message).await.is_err();
        if is_disconnected {
            return Ok(());
        }
    }
}
