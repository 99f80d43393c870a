//! Sends requests to a source. Decides where its secret may be sent, and which redirects to follow.

use std::net::IpAddr;
use std::time::Duration;

use reqwest::header::{HeaderMap, LOCATION};
use reqwest::{Response, StatusCode};
use reqwest_websocket::WebSocket;
use tokio::sync::mpsc;
use url::{Host, Url};

use super::{Bookmark, Delivery, MAX_MESSAGE_BYTES, transport_for};
use crate::error::{Error, NetError, Result, SourceError};
use crate::net::{Http, Reply, Request, Secret, host_of};
use crate::schema::Source;

const MAX_REDIRECTS: usize = 10;
const LOCAL_DOMAIN_ENDINGS: [&str; 2] = [".localhost", ".local"];

/// Everything needed to send requests to one source.
pub(in crate::live) struct SourceClient {
    pub(in crate::live) source: Source,
    pub(in crate::live) bookmark: Bookmark,
    /// The source's own address.
    pub(super) url: Url,
    http: Http,
    credentials: HeaderMap,
}

impl SourceClient {
    /// Fails if the source needs a secret and has none, or if the secret would cross the network
    /// unencrypted without `allows_plain_http`.
    pub(in crate::live) fn new(
        source: Source,
        secret: Option<&Secret>,
        http: Http,
        bookmark: Bookmark,
    ) -> Result<Self> {
        let url = source.address()?;
        let credentials = source.credentials(secret)?;
        Ok(Self { source, bookmark, url, http, credentials })
    }

    /// Runs the source's transport, which sends its documents to `queue`.
    pub(in crate::live) async fn deliver(&self, queue: mpsc::Sender<Delivery>) -> Result<()> {
        transport_for(self.source.kind).deliver(self, queue).await
    }

    /// How long the source may be silent.
    pub(in crate::live) fn max_silence(&self) -> Duration {
        self.http.retry_policy().silence
    }

    /// Fetches a whole reply, following redirects. It also returns the address that the reply came
    /// from.
    pub(super) async fn fetch(
        &self,
        mut url: Url,
        headers: &HeaderMap,
        max_bytes: usize,
    ) -> Result<(Url, Reply)> {
        for _ in 0..=MAX_REDIRECTS {
            let reply = self.http.fetch(&self.request(&url, headers), max_bytes).await?;
            match self.check_for_redirect(&url, reply.status, &reply.headers)? {
                Some(target) => url = target,
                None => return Ok((url, reply)),
            }
        }
        Err(SourceError::Loop.into())
    }

    /// Like [`fetch`](Self::fetch) for the source's own address, but the caller reads the body.
    pub(super) async fn open(&self, headers: &HeaderMap) -> Result<(Url, Response)> {
        let mut url = self.url.clone();
        for _ in 0..=MAX_REDIRECTS {
            let response = self.http.open(&self.request(&url, headers)).await?;
            match self.check_for_redirect(&url, response.status(), response.headers())? {
                Some(target) => url = target,
                None => return Ok((url, response)),
            }
        }
        Err(SourceError::Loop.into())
    }

    pub(super) async fn open_socket(&self) -> Result<WebSocket> {
        let request = self.request(&self.url, &HeaderMap::new());
        let opened = self.http.socket(&request, MAX_MESSAGE_BYTES).await;
        opened.map_err(|error| explain_refusal(error, &self.url))
    }

    /// Resolves the address of a redirect or a next page, which may be relative to `base`. Fails if
    /// a source on the internet points to this computer or its local network.
    pub(super) fn resolve(&self, base: &Url, address: &str) -> Result<Url> {
        let mut url = base.join(address).map_err(|_| SourceError::BadLink("malformed"))?;
        url.set_fragment(None);
        if !matches!(url.scheme(), "http" | "https") {
            return Err(SourceError::BadLink("not http or https").into());
        }
        if is_private(&url) && !is_private(&self.url) {
            return Err(SourceError::BadLink("on this computer or its network").into());
        }
        Ok(url)
    }

    /// Builds a request. This is the only place that attaches the secret, and it does so only for
    /// the source's own origin.
    fn request(&self, url: &Url, headers: &HeaderMap) -> Request {
        let mut headers = headers.clone();
        if url.origin() == self.url.origin() {
            headers.extend(self.credentials.clone());
        }
        Request { url: url.clone(), headers, json: None }
    }

    /// Returns the target if the response is a redirect, and `None` if it is the final response.
    /// Any other status is an error.
    fn check_for_redirect(
        &self,
        url: &Url,
        status: StatusCode,
        headers: &HeaderMap,
    ) -> Result<Option<Url>> {
        let is_final_response = matches!(status.as_u16(), 200 | 203 | 304);
        if is_final_response {
            return Ok(None);
        }
        let is_redirect = matches!(status.as_u16(), 301 | 302 | 303 | 307 | 308);
        if is_redirect
            && let Some(location) = headers.get(LOCATION)
            && let Ok(location) = location.to_str()
        {
            return Ok(Some(self.resolve(url, location)?));
        }
        Err(explain_refusal(NetError::status(url, status), url))
    }
}

/// Turns the status 401 into the error that asks the user for a secret.
fn explain_refusal(error: NetError, url: &Url) -> Error {
    match error {
        NetError::Status { status: StatusCode::UNAUTHORIZED, .. } => {
            SourceError::Unauthorised(host_of(url)).into()
        }
        other => other.into(),
    }
}

/// Whether an address is on this computer or its local network. Host names are not resolved.
fn is_private(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => is_private_ip(IpAddr::V4(address)),
        Some(Host::Ipv6(address)) => is_private_ip(address.to_canonical()),
        Some(Host::Domain(name)) => {
            // A final dot does not change the host: `printer.local.` is `printer.local`.
            let name = name.trim_end_matches('.');
            !name.contains('.') || LOCAL_DOMAIN_ENDINGS.iter().any(|ending| name.ends_with(ending))
        }
        None => false,
    }
}

fn is_private_ip(address: IpAddr) -> bool {
    let is_on_local_network = match address {
        IpAddr::V4(address) => address.is_private() || address.is_link_local(),
        IpAddr::V6(address) => address.is_unique_local() || address.is_unicast_link_local(),
    };
    is_on_local_network || address.is_loopback() || address.is_unspecified()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_private_host(host: &str) -> bool {
        is_private(&Url::parse(&format!("http://{host}/")).unwrap())
    }

    #[test]
    fn a_final_dot_does_not_change_whether_a_host_is_private() {
        for host in ["localhost", "app.localhost", "printer.local", "router", "127.0.0.1"] {
            assert!(is_private_host(host), "{host}");
            assert!(is_private_host(&format!("{host}.")), "{host}.");
        }
        for host in ["example.com", "example.notlocalhost"] {
            assert!(!is_private_host(host), "{host}");
            assert!(!is_private_host(&format!("{host}.")), "{host}.");
        }
    }
}
