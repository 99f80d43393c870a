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
    /// The value of [`header`](Self::header) that has the secret sent as a bearer token.
    pub const BEARER: &str = "Authorization";

    /// A source at an address. An `http` or `https` one counts as [`SourceKind::Http`] for now, since
    /// only its first response shows whether it sends Server-Sent Events.
    pub fn at(url: &str) -> Result<Self> {
        let url = net::parse_address(url, SCHEMES)?;
        let kind = match url.scheme() {
            "ws" | "wss" => SourceKind::WebSocket,
            _ => SourceKind::Http,
        };
        Ok(Self { url: url.into(), kind, ..Self::default() })
    }

    /// How messages name the source's server.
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

    /// Whether others could read a secret on its way to the source, so that it needs `allows_plain_http`.
    pub fn is_exposed(&self) -> bool {
        self.address().is_ok_and(|url| net::is_exposed(&url))
    }

    /// Remembers the source's secret, and returns whether the keychain has stored it.
    pub async fn keep_secret(&self, secrets: &Secrets, secret: Secret) -> bool {
        secrets.set(self.keychain_account(), secret).await
    }

    /// The remembered secret, if the source takes one.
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

    /// Whether two sources are equal in all that the user sets. That leaves out `columns`, which
    /// refreshes add to.
    pub(super) fn has_same_settings(&self, other: &Self) -> bool {
        let settings_of = |source: &Self| Self { columns: Vec::new(), ..source.clone() };
        settings_of(self) == settings_of(other)
    }

    /// The header that carries the secret, if the source takes one. Only the source's own origin may get it.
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

    /// The account has the whole address in its name, so that a changed address does not inherit the secret.
    fn keychain_account(&self) -> String {
        format!("source {}", self.url)
    }
}
