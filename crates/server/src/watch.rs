//! The WebSocket. It carries no data, only the hint to pull.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::State;
use axum::extract::ws::rejection::WebSocketUpgradeRejection;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::response::Response;

use crate::Server;
use crate::access::Access;
use crate::error::{Error, Result};
use crate::store::Token;

/// Keeps proxies from closing the connection, and lets clients notice a dead one.
const HEARTBEAT: Duration = Duration::from_secs(20);
/// Clients have nothing to say.
const MAX_MESSAGE_BYTES: usize = 1024;

pub(crate) async fn watch(
    State(server): State<Arc<Server>>,
    Access(token): Access,
    upgrade: Result<WebSocketUpgrade, WebSocketUpgradeRejection>,
) -> Result<Response> {
    let upgrade = upgrade.map_err(Error::malformed)?;
    let upgrade = upgrade.max_message_size(MAX_MESSAGE_BYTES).max_frame_size(MAX_MESSAGE_BYTES);
    Ok(upgrade.on_upgrade(async move |mut socket| {
        if let Some(Err(error)) =
            server.stopping.run_until_cancelled(hint(&server, &token, &mut socket)).await
        {
            tracing::error!(%error, "a watcher was dropped");
        }
        // It may have gone already.
        socket.send(Message::Close(None)).await.ok();
    }))
}

/// Ends when the client leaves or its token is revoked.
async fn hint(server: &Server, token: &Token, socket: &mut WebSocket) -> Result<()> {
    let mut news = server.news.subscribe(&token.remote);
    // For what has happened since the client last pulled.
    news.mark_changed();
    let mut heartbeat =
        tokio::time::interval_at(tokio::time::Instant::now() + HEARTBEAT, HEARTBEAT);
    loop {
        let message = tokio::select! {
            Ok(()) = news.changed() => Message::text("changed"),
            _ = heartbeat.tick() => Message::Ping(Default::default()),
            heard = socket.recv() => match heard {
                Some(Ok(_)) => continue,
                _ => return Ok(()),
            },
        };
        if !server.store.has_token(&token.id).await? || socket.send(message).await.is_err() {
            return Ok(());
        }
    }
}
