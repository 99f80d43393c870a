//! WebSocket: each message is JSON.

use async_trait::async_trait;
use futures_util::{SinkExt, StreamExt};
use reqwest_websocket::Message;
use tokio::sync::mpsc::Sender;
use tokio::time::timeout;
use url::Url;

use super::{Delivery, SourceClient, Transport, message_too_large, send};
use crate::error::{Error, NetError, Result};

pub(super) struct WebSocketMessages;

#[async_trait]
impl Transport for WebSocketMessages {
    async fn deliver(&self, client: &SourceClient, queue: Sender<Delivery>) -> Result<()> {
        let mut socket = client.open_socket().await?;
        send(&queue, Delivery::Connected).await?;

        let failed = |error| socket_error(error, &client.url);
        let mut awaits_pong = false;
        loop {
            let Ok(received) = timeout(client.max_silence(), socket.next()).await else {
                // Ping after the first timeout. A quiet source answers, and a dead one does not.
                if awaits_pong {
                    return Err(NetError::silence(&client.url).into());
                }
                socket.send(Message::Ping(Default::default())).await.map_err(failed)?;
                awaits_pong = true;
                continue;
            };
            awaits_pong = false;

            let Some(message) = received else { return Ok(()) };
            let body = match message.map_err(failed)? {
                Message::Text(text) => text,
                // Bytes that are not text give an empty message, which is counted as skipped.
                Message::Binary(bytes) => String::from_utf8(bytes.into()).unwrap_or_default(),
                Message::Ping(_) | Message::Pong(_) => continue,
                Message::Close { .. } => return Ok(()),
            };
            send(&queue, Delivery::Message { body, bookmark: None }).await?;
        }
    }
}

fn socket_error(error: reqwest_websocket::Error, url: &Url) -> Error {
    match error {
        reqwest_websocket::Error::Tungstenite(tungstenite::Error::Capacity(_)) => {
            message_too_large()
        }
        error => NetError::unreachable(url, &error).into(),
    }
}
