//! The addresses of servers.

use url::{Host, Url};

use crate::error::NetError;

/// Parses an address with one of `schemes`. The address is stored in the database, so it must not
/// contain a user name or password.
pub(crate) fn parse_address(text: &str, schemes: &'static [&'static str]) -> Result<Url, NetError> {
    let url = Url::parse(text.trim()).map_err(|_| NetError::BadAddress(schemes))?;
    if !schemes.contains(&url.scheme()) || !url.has_host() {
        return Err(NetError::BadAddress(schemes));
    }
    if !url.username().is_empty() || url.password().is_some() {
        return Err(NetError::PasswordInAddress);
    }
    Ok(url)
}

/// Whether others on the network could read what is sent to `url`.
pub(crate) fn is_exposed(url: &Url) -> bool {
    !is_encrypted(url) && !is_loopback(url)
}

pub(super) fn is_encrypted(url: &Url) -> bool {
    matches!(url.scheme(), "https" | "wss")
}

pub(super) fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

/// The host and port, for messages to the user. Omits the path and query, which may hold an API
/// key.
pub(crate) fn host_of(url: &Url) -> String {
    url[url::Position::BeforeHost..url::Position::AfterPort].to_owned()
}
