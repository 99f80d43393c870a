//! The transports that fetch a source's documents.
//!
//! A [`Transport`] only sends [`Delivery`]s into a queue. Parsing, batching, reconnecting and
//! consent are shared by all transports. So a new one, such as a gRPC stream, needs only a
//! `Transport`, a [`SourceKind`], and a line in [`transport_for`].
//!
//! - `client`: sends the requests of all transports. It decides where a secret may be sent, and
//!   which redirects to follow.
//! - `pages`, `next_page`: a list over HTTP, and finding the address of its next page.
//! - `socket`: a stream over WebSocket.
//! - `events`: a stream of Server-Sent Events.

mod client;
mod events;
mod next_page;
mod pages;
mod socket;

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use tokio::sync::mpsc;

pub(super) use self::client::SourceClient;
use crate::error::{Error, Result, SourceError};
use crate::schema::SourceKind;

const MAX_MESSAGE_BYTES: usize = 1 << 20;

#[async_trait]
trait Transport: Sync {
    /// Sends the source's documents to `queue` until the source ends or fails. A full queue slows
    /// the source down.
    async fn deliver(&self, client: &SourceClient, queue: mpsc::Sender<Delivery>) -> Result<()>;
}

fn transport_for(kind: SourceKind) -> &'static dyn Transport {
    match kind {
        SourceKind::Http => &pages::HttpPages,
        SourceKind::WebSocket => &socket::WebSocketMessages,
        SourceKind::Events => &events::ServerSentEvents,
    }
}

/// A document or an event that a transport sends to its queue.
pub(super) enum Delivery {
    /// A part of a list, with the character encoding that the server has named.
    Page { body: Vec<u8>, encoding: Option<String> },
    /// No more pages will come.
    EndOfList(Bookmark),
    /// The list has further pages, which cannot be fetched.
    UnreachablePages { reason: String },
    /// A stream has opened.
    Connected,
    /// JSON that adds or updates some records.
    Message { body: String, bookmark: Option<Bookmark> },
}

/// Values from an earlier response. Sending them back lets the source send only what is new.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Bookmark {
    /// The `ETag` header of a list.
    etag: Option<String>,
    /// The `Last-Modified` header of a list.
    last_modified: Option<String>,
    /// The id of the last Server-Sent Event.
    last_event: Option<String>,
}

/// Queues a delivery. A closed queue means that the work was cancelled.
async fn send(queue: &mpsc::Sender<Delivery>, delivery: Delivery) -> Result<()> {
    queue.send(delivery).await.map_err(|_| Error::Cancelled)
}

fn message_too_large() -> Error {
    let megabytes = MAX_MESSAGE_BYTES >> 20;
    SourceError::TooMuch(format!("{megabytes} MB in a message")).into()
}
