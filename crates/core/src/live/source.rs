//! The address and the credentials of a [`Source`].

use reqwest::header::{AUTHORIZATION, HeaderMap, HeaderName};
use url::Url;

use crate::error::{NetError, Result, SourceError};
use crate::net::{self, Secret, Secrets};
use crate::schema::{Source, SourceKind};

impl Source {
    pub const BEARER: &str = "Authorization";

    /// Server-Sent Events are recognised when it is first fetched.
    pub fn at(url: &str) -> Result<Self> {
        let url = parse(url)?;
        let kind =
            if url.scheme().starts_with("ws") { SourceKind::WebSocket } else { SourceKind::Http };
        Ok(Self { url: url.into(), kind, ..Self::default() })
    }

    pub fn host(&self) -> String {
        self.address().map_or_else(|_| self.url.clone(), |url| net::host_of(&url))
    }

    /// A name for its table.
    pub fn title(&self) -> String {
        let last = self.address().ok().and_then(|url| {
            Some(
                url.path_segments()?
                    .rfind(|segment| !segment.is_empty())?
                    .split('.')
                    .next()?
                    .to_owned(),
            )
        });
        last.filter(|last| !last.is_empty()).unwrap_or_else(|| "Live table".to_owned())
    }

    pub fn is_stream(&self) -> bool {
        self.kind != SourceKind::Http
    }

    /// Whether a secret would need `allows_plain_http`.
    pub fn is_exposed(&self) -> bool {
        self.address().is_ok_and(|url| net::is_exposed(&url))
    }

    /// Returns whether the keychain has taken it.
    pub async fn keep_secret(&self, secrets: &Secrets, secret: Secret) -> bool {
        secrets.set(self.account(), secret).await
    }

    pub async fn secret(&self, secrets: &Secrets) -> Option<Secret> {
        if self.header.is_empty() { None } else { secrets.get(self.account()).await }
    }

    pub(super) fn address(&self) -> Result<Url> {
        parse(&self.url)
    }

    /// Whether both ask for the same records in the same way.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let essence = |source: &Self| Self { columns: Vec::new(), ..source.clone() };
        essence(self) == essence(other)
    }

    /// The headers for the source's own origin.
    pub(super) fn credentials(&self, secret: Option<&Secret>) -> Result<HeaderMap> {
        if self.header.is_empty() {
            return Ok(HeaderMap::new());
        } else if self.is_exposed() && !self.allows_plain_http {
            return Err(NetError::PlainHttp(self.host()).into());
        }
        let name = HeaderName::try_from(self.header.trim())
            .map_err(|_| SourceError::BadHeader(self.header.clone()))?;
        let value = secret
            .ok_or_else(|| SourceError::NeedsSecret(self.host()))?
            .header(if name == AUTHORIZATION { "Bearer " } else { "" })?;
        Ok(HeaderMap::from_iter([(name, value)]))
    }

    /// By the whole address, so that a changed one does not inherit the secret.
    fn account(&self) -> String {
        format!("source {}", self.url)
    }
}

fn parse(url: &str) -> Result<Url> {
    Ok(net::parse_address(url, &["https", "http", "wss", "ws"])?)
}
