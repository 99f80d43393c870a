//! Server-Sent Events: the data of each event is JSON.
//!
//! The stream is text, in which an empty line ends each event:
//!
//! ```text
//! id: 17
//! data: {"symbol": "ABC", "price": 12.5}
//!
//! ```

use std::time::Duration;

use async_trait::async_trait;
use reqwest::header::{ACCEPT, HeaderMap, HeaderName, HeaderValue};
use tokio::sync::mpsc::Sender;
use tokio::time::timeout;

use super::{
    Bookmark, Delivery, MAX_MESSAGE_BYTES, SourceClient, Transport, message_too_large, send,
};
use crate::error::{NetError, Result, SourceError};
use crate::net::{EVENT_STREAM, is_event_stream};

/// An SSE client cannot ping, so a stream that is silent for this long is ended and reopened.
const MAX_SILENCE: Duration = Duration::from_secs(300);

pub(super) struct ServerSentEvents;

#[async_trait]
impl Transport for ServerSentEvents {
    async fn deliver(&self, client: &SourceClient, queue: Sender<Delivery>) -> Result<()> {
        let (url, mut response) = client.open(&request_headers(&client.bookmark)).await?;
        if !is_event_stream(response.headers()) {
            return Err(SourceError::IsNoStream.into());
        }
        send(&queue, Delivery::Connected).await?;

        let mut parser = EventParser::default();
        loop {
            let chunk = match timeout(MAX_SILENCE, response.chunk()).await {
                Ok(Ok(Some(chunk))) => chunk,
                Ok(Ok(None)) => return Ok(()),
                Ok(Err(error)) => {
                    return Err(NetError::unreachable(&url, &error.without_url()).into());
                }
                Err(_timed_out) => return Ok(()),
            };
            for byte in chunk {
                if let Some(message) = parser.push(byte)? {
                    send(&queue, message).await?;
                }
            }
        }
    }
}

fn request_headers(bookmark: &Bookmark) -> HeaderMap {
    let mut headers = HeaderMap::new();
    if let Some(id) = &bookmark.last_event
        && let Ok(id) = HeaderValue::from_str(id)
    {
        headers.insert(HeaderName::from_static("last-event-id"), id);
    }
    headers.insert(ACCEPT, HeaderValue::from_static(EVENT_STREAM));
    headers
}

/// Parses events as the HTML standard says, but refuses one that is too large.
#[derive(Default)]
struct EventParser {
    /// The line that has not ended yet.
    line: Vec<u8>,
    previous_byte: u8,
    /// The `data` lines of the event so far.
    data: String,
    id: Option<String>,
}

impl EventParser {
    /// Consumes the next byte. Returns a message if the byte completes an event.
    fn push(&mut self, byte: u8) -> Result<Option<Delivery>> {
        let completes_crlf = self.previous_byte == b'\r' && byte == b'\n';
        self.previous_byte = byte;
        if completes_crlf {
            return Ok(None);
        }
        if byte == b'\n' || byte == b'\r' {
            return Ok(self.end_line());
        }

        if self.line.len() + self.data.len() >= MAX_MESSAGE_BYTES {
            return Err(message_too_large());
        }
        self.line.push(byte);
        Ok(None)
    }

    fn end_line(&mut self) -> Option<Delivery> {
        if self.line.is_empty() {
            return self.end_event();
        }
        let bytes = std::mem::take(&mut self.line);
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_start_matches('\u{feff}');
        let (name, value) = line.split_once(':').unwrap_or((line, ""));
        let value = value.strip_prefix(' ').unwrap_or(value);

        match name {
            "data" => {
                self.data.push_str(value);
                self.data.push('\n');
            }
            "id" => self.id = Some(value.to_owned()),
            // Comments, and the fields `event` and `retry`, are of no use here.
            _ => {}
        }
        None
    }

    fn end_event(&mut self) -> Option<Delivery> {
        if self.data.is_empty() {
            return None;
        }
        let body = std::mem::take(&mut self.data);
        let bookmark =
            self.id.take().map(|id| Bookmark { last_event: Some(id), ..Bookmark::default() });
        Some(Delivery::Message { body, bookmark })
    }
}
