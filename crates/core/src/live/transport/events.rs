//! Server-Sent Events: each event's data is JSON.

use std::time::Duration;

use async_trait::async_trait;
use reqwest::header::{ACCEPT, HeaderMap, HeaderName, HeaderValue};
use tokio::sync::mpsc::Sender;
use tokio::time::timeout;

use super::{Bookmark, Call, Delivery, MAX_MESSAGE_BYTES, Transport, oversized_message, send};
use crate::error::{NetError, Result, SourceError};
use crate::net::{EVENT_STREAM, Request, is_event_stream};

/// A client has no way to ping, so after this long it connects anew.
const MAX_SILENCE: Duration = Duration::from_secs(300);

pub(super) struct Events;

/// Parses as the HTML standard says, but within a limit.
#[derive(Default)]
struct Parser {
    line: Vec<u8>,
    is_after_return: bool,
    data: String,
    id: Option<String>,
}

#[async_trait]
impl Transport for Events {
    async fn deliver(&self, call: &Call, out: Sender<Delivery>) -> Result<()> {
        let last = call
            .bookmark
            .last_event
            .as_ref()
            .and_then(|id| Some((HeaderName::from_static("last-event-id"), id.parse().ok()?)));
        let headers = HeaderMap::from_iter(
            last.into_iter().chain([(ACCEPT, HeaderValue::from_static(EVENT_STREAM))]),
        );
        let open = |request: Request| async move {
            call.http
                .open(&request)
                .await
                .map(|response| (response.status(), response.headers().clone(), response))
        };
        let (url, mut response) = call.reach(call.url.clone(), &headers, open).await?;
        if !is_event_stream(response.headers()) {
            return Err(SourceError::IsNoStream.into());
        }
        send(&out, Delivery::Connected).await?;

        let mut parser = Parser::default();
        while let Ok(chunk) = timeout(MAX_SILENCE, response.chunk()).await {
            let Some(chunk) =
                chunk.map_err(|error| NetError::unreachable(&url, &error.without_url()))?
            else {
                break;
            };
            for byte in chunk {
                if let Some(message) = parser.take(byte)? {
                    send(&out, message).await?;
                }
            }
        }
        Ok(())
    }
}

impl Parser {
    fn take(&mut self, byte: u8) -> Result<Option<Delivery>> {
        let is_after_return = std::mem::replace(&mut self.is_after_return, byte == b'\r');
        match byte {
            b'\n' if is_after_return => {}
            b'\n' | b'\r' => return Ok(self.end_line()),
            _ if self.line.len() + self.data.len() >= MAX_MESSAGE_BYTES => {
                return Err(oversized_message());
            }
            _ => self.line.push(byte),
        }
        Ok(None)
    }

    fn end_line(&mut self) -> Option<Delivery> {
        let bytes = std::mem::take(&mut self.line);
        let line = String::from_utf8_lossy(&bytes);
        let (name, value) =
            line.trim_start_matches('\u{feff}').split_once(':').unwrap_or((&line, ""));
        let value = value.strip_prefix(' ').unwrap_or(value);
        match name {
            "data" => self.data.extend([value, "\n"]),
            "id" => self.id = Some(value.to_owned()),
            _ if line.is_empty() && !self.data.is_empty() => {
                let bookmark = self
                    .id
                    .take()
                    .map(|id| Bookmark { last_event: Some(id), ..Bookmark::default() });
                return Some(Delivery::Message { body: std::mem::take(&mut self.data), bookmark });
            }
            _ => {}
        }
        None
    }
}
