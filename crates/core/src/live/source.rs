//! The address and the credentials of a [`Source`].

use std::time::Duration;

use reqwest::header::{AUTHORIZATION, HeaderMap, HeaderName};
use url::Url;

use crate::error::{NetError, Result, SourceError};
use crate::net::{self, Secret, Secrets};
use crate::schema::{Source, SourceKind};

const SCHEMES: &[&str] = &["https", "http", "wss", "ws"];
const DEFAULT_TITLE: &str = "Live table";

impl Source {
    /// Set [`header`](Self::header) to this value to send the secret as a bearer token.
    pub const BEARER: &str = "Authorization";

    /// Creates a source from a URL. An `http` or `https` source starts as [`SourceKind::Http`],
    /// since only its first response shows whether it sends Server-Sent Events.
    pub fn at(url: &str) -> Result<Self> {
        let url = net::parse_address(url, SCHEMES)?;
        let kind = match url.scheme() {
            "ws" | "wss" => SourceKind::WebSocket,
            _ => SourceKind::Http,
        };
        Ok(Self { url: url.into(), kind, ..Self::default() })
    }

    /// The source's host and port, for messages to the user. Falls back to the URL if that is
    /// invalid.
    pub fn host(&self) -> String {
        match self.address() {
            Ok(url) => net::host_of(&url),
            Err(_) => self.url.clone(),
        }
    }

    /// A name for the source's table, such as `orders` for `https://example.com/v1/orders.json`.
    pub fn title(&self) -> String {
        self.file_stem().unwrap_or_else(|| DEFAULT_TITLE.to_owned())
    }

    pub fn is_stream(&self) -> bool {
        self.kind != SourceKind::Http
    }

    /// Whether a secret would cross the network unencrypted. Sending one then requires
    /// `allows_plain_http`.
    pub fn is_exposed(&self) -> bool {
        self.address().is_ok_and(|url| net::is_exposed(&url))
    }

    /// Remembers the source's secret, and returns whether the keychain has stored it.
    pub async fn keep_secret(&self, secrets: &Secrets, secret: Secret) -> bool {
        secrets.set(self.keychain_account(), secret).await
    }

    /// The stored secret. `None` if there is none, or if the source does not use one.
    pub async fn secret(&self, secrets: &Secrets) -> Option<Secret> {
        if self.header.is_empty() {
            return None;
        }
        secrets.get(self.keychain_account()).await
    }

    pub(super) fn address(&self) -> Result<Url> {
        Ok(net::parse_address(&self.url, SCHEMES)?)
    }

    /// The time between two refreshes. None if the source is only refreshed by hand.
    pub(super) fn refresh_interval(&self) -> Option<Duration> {
        if self.minutes == 0 { None } else { Some(Duration::from_mins(self.minutes.into())) }
    }

    /// Whether two sources have the same user settings. Ignores `columns`, which refreshes extend.
    pub(super) fn has_same_settings(&self, other: &Self) -> bool {
        let settings_of = |source: &Self| Self { columns: Vec::new(), ..source.clone() };
        settings_of(self) == settings_of(other)
    }

    /// Returns the header that carries the secret, or no headers if the source does not use one.
    /// Send it only to the source's own origin.
    pub(super) fn credentials(&self, secret: Option<&Secret>) -> Result<HeaderMap> {
        let mut headers = HeaderMap::new();
        if self.header.is_empty() {
            return Ok(headers);
        }
        if self.is_exposed() && !self.allows_plain_http {
            return Err(NetError::PlainHttp(self.host()).into());
        }
        let Ok(name) = HeaderName::try_from(self.header.trim()) else {
            return Err(SourceError::BadHeader(self.header.clone()).into());
        };
        let Some(secret) = secret else {
            return Err(SourceError::NeedsSecret(self.host()).into());
        };

        let prefix = if name == AUTHORIZATION { "Bearer " } else { "" };
        headers.insert(name, secret.header(prefix)?);
        Ok(headers)
    }

    /// The last part of the address's path, up to its first dot.
    fn file_stem(&self) -> Option<String> {
        let url = self.address().ok()?;
        let last_segment = url.path_segments()?.rfind(|segment| !segment.is_empty())?;
        let stem = last_segment.split('.').next()?;
        if stem.is_empty() { None } else { Some(stem.to_owned()) }
    }

    /// The account name contains the whole URL, so that a changed URL does not inherit the secret.
    fn keychain_account(&self) -> String {
        format!("source {}", self.url)
    }
}
