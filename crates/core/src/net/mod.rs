//! What sync and live tables share: the HTTP client, secrets, and the user's consent.

mod breaker;
mod consents;
mod error;
mod http;
mod secrets;
mod tls;

use crate::error::NetError;
use url::{Host, Url};

pub use self::consents::Consents;
pub(crate) use self::http::{EVENT_STREAM, Reply, Request, is_event_stream};
pub use self::http::{Http, RetryPolicy};
pub use self::secrets::{Keychain, Secret, Secrets};

/// One for the whole program. Clones share it.
#[derive(Clone)]
pub struct Network {
    pub http: Http,
    pub secrets: Secrets,
    pub consents: Consents,
}

/// Reads an address with one of `schemes`. It ends up in the database, so it may hold no password.
pub(crate) fn parse_address(text: &str, schemes: &'static [&'static str]) -> Result<Url, NetError> {
    let url = Url::parse(text.trim())
        .ok()
        .filter(|url| schemes.contains(&url.scheme()) && url.has_host());
    let url = url.ok_or(NetError::BadAddress(schemes))?;
    if url.username().is_empty() && url.password().is_none() {
        Ok(url)
    } else {
        Err(NetError::PasswordInAddress)
    }
}

/// Whether others on the network could read what is sent there.
pub(crate) fn is_exposed(url: &Url) -> bool {
    !is_encrypted(url) && !is_loopback(url)
}

fn is_encrypted(url: &Url) -> bool {
    matches!(url.scheme(), "https" | "wss")
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

/// How messages name a server: without the path and query, which may hold a key.
pub(crate) fn host_of(url: &Url) -> String {
    url[url::Position::BeforeHost..url::Position::AfterPort].to_owned()
}
