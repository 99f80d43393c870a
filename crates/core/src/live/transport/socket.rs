//! WebSocket: each message is JSON.

use async_trait::async_trait;
use futures_util::{SinkExt, StreamExt};
use reqwest::header::HeaderMap;
use reqwest_websocket::Message;
use tokio::sync::mpsc::Sender;
use tokio::time::timeout;

use super::{Call, Delivery, MAX_MESSAGE_BYTES, Transport, oversized_message, refusal, send};
use crate::error::{Error, NetError, Result};

pub(super) struct Socket;

#[async_trait]
impl Transport for Socket {
    async fn deliver(&self, call: &Call, out: Sender<Delivery>) -> Result<()> {
        let (url, request) = (&call.url, call.request(call.url.clone(), HeaderMap::new()));
        let mut socket = call
            .http
            .socket(&request, MAX_MESSAGE_BYTES)
            .await
            .map_err(|error| refusal(error, url))?;
        send(&out, Delivery::Connected).await?;
        let failed = |error| match error {
            reqwest_websocket::Error::Tungstenite(tungstenite::Error::Capacity(_)) => {
                oversized_message()
            }
            error => Error::from(NetError::unreachable(url, &error)),
        };
        let mut is_pinged = false;
        loop {
            let Ok(heard) = timeout(call.http.patience().silence, socket.next()).await else {
                // A quiet source is told from a dead one by whether it answers.
                if std::mem::replace(&mut is_pinged, true) {
                    return Err(NetError::silence(url).into());
                }
                socket.send(Message::Ping(Default::default())).await.map_err(failed)?;
                continue;
            };
            is_pinged = false;
            let body = match heard.transpose().map_err(failed)? {
                Some(Message::Text(text)) => text,
                Some(Message::Binary(bytes)) => String::from_utf8(bytes.into()).unwrap_or_default(),
                Some(Message::Ping(_) | Message::Pong(_)) => continue,
                Some(Message::Close { .. }) | None => return Ok(()),
            };
            send(&out, Delivery::Message { body, bookmark: None }).await?;
        }
    }
}
