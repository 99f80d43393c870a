//! The ways in which documents arrive. Another way, such as a gRPC stream or a SignalR hub, is a
//! [`Transport`] and a [`SourceKind`]; reading, batching, reconnecting and consent are shared.

mod events;
mod pages;
mod socket;

use std::net::IpAddr;

use async_trait::async_trait;
use reqwest::StatusCode;
use reqwest::header::{HeaderMap, LOCATION};
use serde::{Deserialize, Serialize};
use tokio::sync::mpsc;
use url::{Host, Url};

use crate::error::{Error, NetError, Result, SourceError};
use crate::net::{Http, Request, Secret, host_of};
use crate::schema::{Source, SourceKind};

const MAX_MESSAGE_BYTES: usize = 1 << 20;
const MAX_REDIRECTS: usize = 10;

#[async_trait]
pub(super) trait Transport: Sync {
    /// Sends what the source has, until that ends or fails. Waiting for `out` slows the source down.
    async fn deliver(&self, call: &Call, out: mpsc::Sender<Delivery>) -> Result<()>;
}

pub(super) enum Delivery {
    /// A part of the whole list.
    Page { body: Vec<u8>, encoding: Option<String> },
    /// The pages so far are all that the source has.
    Complete(Bookmark),
    /// There are further pages that cannot be reached, and why.
    Incomplete(String),
    /// A stream is open.
    Connected,
    /// JSON that adds or updates some records.
    Message { body: String, bookmark: Option<Bookmark> },
}

/// What a source needs to hear in order to send only what is new.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Bookmark {
    etag: Option<String>,
    last_modified: Option<String>,
    last_event: Option<String>,
}

/// All that it takes to ask a source.
pub(super) struct Call {
    pub(super) source: Source,
    pub(super) bookmark: Bookmark,
    http: Http,
    url: Url,
    credentials: HeaderMap,
}

impl SourceKind {
    pub(super) fn transport(self) -> &'static dyn Transport {
        match self {
            Self::Http => &pages::Pages,
            Self::WebSocket => &socket::Socket,
            Self::Events => &events::Events,
        }
    }
}

impl Call {
    pub(super) fn new(
        source: Source,
        secret: Option<&Secret>,
        http: Http,
        bookmark: Bookmark,
    ) -> Result<Self> {
        Ok(Self {
            url: source.address()?,
            credentials: source.credentials(secret)?,
            source,
            bookmark,
            http,
        })
    }

    /// The one place where a secret joins a request, and only for the source's own origin.
    fn request(&self, url: Url, mut headers: HeaderMap) -> Request {
        if url.origin() == self.url.origin() {
            headers.extend(self.credentials.clone());
        }
        Request { url, headers, json: None }
    }

    /// Where a redirect or a link to the next page leads.
    fn follow(&self, from: &Url, link: &str) -> Result<Url> {
        let mut url = from.join(link).map_err(|_| SourceError::BadLink("malformed"))?;
        url.set_fragment(None);
        if !matches!(url.scheme(), "http" | "https") {
            Err(SourceError::BadLink("not http or https").into())
        } else if is_private(&url) && !is_private(&self.url) {
            Err(SourceError::BadLink("on this computer or its network").into())
        } else {
            Ok(url)
        }
    }

    /// Follows redirects, until `send` has another answer. Gives the URL which that came from.
    async fn reach<T, F>(
        &self,
        mut url: Url,
        headers: &HeaderMap,
        send: impl Fn(Request) -> F,
    ) -> Result<(Url, T)>
    where
        F: Future<Output = Result<(StatusCode, HeaderMap, T), NetError>>,
    {
        for _ in 0..=MAX_REDIRECTS {
            let (status, answer, content) =
                send(self.request(url.clone(), headers.clone())).await?;
            match (status.as_u16(), answer.get(LOCATION).and_then(|to| to.to_str().ok())) {
                (301..=303 | 307 | 308, Some(to)) => url = self.follow(&url, to)?,
                (200 | 203 | 304, _) => return Ok((url, content)),
                _ => return Err(refusal(NetError::status(&url, status), &url)),
            }
        }
        Err(SourceError::Loop.into())
    }
}

fn oversized_message() -> Error {
    SourceError::TooMuch(format!("{} MB in a message", MAX_MESSAGE_BYTES >> 20)).into()
}

fn refusal(error: NetError, url: &Url) -> Error {
    match error {
        NetError::Status { status: StatusCode::UNAUTHORIZED, .. } => {
            SourceError::Unauthorised(host_of(url)).into()
        }
        other => other.into(),
    }
}

/// Nobody listens any more once the work has been cancelled.
async fn send(out: &mpsc::Sender<Delivery>, delivery: Delivery) -> Result<()> {
    out.send(delivery).await.map_err(|_| Error::Cancelled)
}

fn is_private(url: &Url) -> bool {
    let address = match url.host() {
        Some(Host::Ipv4(address)) => IpAddr::V4(address),
        Some(Host::Ipv6(address)) => address.to_canonical(),
        Some(Host::Domain(name)) => {
            return !name.contains('.')
                || [".localhost", ".local", "localhost."].iter().any(|end| name.ends_with(end));
        }
        None => return false,
    };
    let is_local = match address {
        IpAddr::V4(address) => address.is_private() || address.is_link_local(),
        IpAddr::V6(address) => address.is_unique_local() || address.is_unicast_link_local(),
    };
    is_local || address.is_loopback() || address.is_unspecified()
}
