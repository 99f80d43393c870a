//! The one HTTP client.
//!
//! Dropping one of its futures cancels the request. It follows no redirect, since only the caller
//! knows where a secret may go.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, SystemTime};

use bytes::Bytes;
use reqwest::header::{CONTENT_TYPE, HeaderMap, RETRY_AFTER};
use reqwest::{Client, ClientBuilder, RequestBuilder, Response, StatusCode, redirect};
use reqwest_websocket::{Upgrade, WebSocket};
use tokio::time::{Instant, sleep, timeout, timeout_at};
use tungstenite::protocol::WebSocketConfig;
use url::Url;

use super::address::{host_of, is_encrypted, is_loopback};
use super::breaker::Breakers;
use super::error::root_cause;
use super::retry::{MAX_PAUSE, RetryPolicy};
use crate::error::{NetError, is_temporary_status};

/// The media type of Server-Sent Events.
pub(crate) const EVENT_STREAM: &str = "text/event-stream";

/// The longest `Retry-After` wait that is honoured. A longer wait is cut to this.
const MAX_RETRY_AFTER: Duration = Duration::from_hours(1);

/// An HTTP client with retries and circuit breakers. Clones share their connections and breakers.
#[derive(Clone, Default)]
pub struct Http {
    shared: Arc<Shared>,
}

#[derive(Default)]
struct Shared {
    retry_policy: RetryPolicy,
    breakers: Breakers,
    /// Made on first use, since making it reads the system's certificates.
    client: OnceLock<Result<Client, NetError>>,
    /// The client for plain http to this computer, which must not go through a proxy.
    loopback_client: OnceLock<Result<Client, NetError>>,
}

/// A GET or a POST. It may be sent more than once, so it has to be safe to repeat.
pub(crate) struct Request {
    pub(crate) url: Url,
    pub(crate) headers: HeaderMap,
    /// The body of a POST. Without one, the request is a GET.
    pub(crate) json: Option<Bytes>,
}

/// A response that has been read to its end.
pub(crate) struct Reply {
    pub(crate) status: StatusCode,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Vec<u8>,
}

impl Http {
    pub fn new(retry_policy: RetryPolicy) -> Self {
        Self { shared: Arc::new(Shared { retry_policy, ..Shared::default() }) }
    }

    pub(crate) fn retry_policy(&self) -> RetryPolicy {
        self.shared.retry_policy
    }

    /// Lets requests through to a server that has kept failing. Call it when the user asks for
    /// another attempt, or when the server has shown that it is back.
    pub(crate) fn reset_breaker(&self, url: &Url) {
        self.shared.breakers.reset(url);
    }

    /// Sends a request and reads the reply, retrying after temporary failures. Any status that is
    /// not a temporary failure is returned as `Ok`, even an error status.
    pub(crate) async fn fetch(
        &self,
        request: &Request,
        max_bytes: usize,
    ) -> Result<Reply, NetError> {
        let Shared { retry_policy, breakers, .. } = &*self.shared;
        let url = &request.url;
        let mut failed_attempts = 0;
        loop {
            let error = match breakers.check(url) {
                Ok(()) => match self.fetch_once(request, max_bytes).await {
                    Err(error) if error.is_temporary() => {
                        breakers.note_failure(url, &error, retry_policy.rest);
                        error
                    }
                    final_result => {
                        breakers.reset(url);
                        return final_result;
                    }
                },
                // If the server's requested wait is short enough, sleep below and then retry.
                Err(error @ NetError::AskedToWait { .. }) => error,
                Err(error) => return Err(error),
            };

            let requested_wait = error.requested_wait();
            if failed_attempts == retry_policy.retries || requested_wait > MAX_PAUSE {
                return Err(error);
            }
            sleep(requested_wait + retry_policy.backoff(failed_attempts)).await;
            failed_attempts += 1;
        }
    }

    /// Sends a request once, and leaves it to the caller to read the body.
    pub(crate) async fn open(&self, request: &Request) -> Result<Response, NetError> {
        let url = &request.url;
        let body_bytes = request.json.as_ref().map_or(0, Bytes::len);
        let time_limit = self.shared.retry_policy.transfer_timeout(body_bytes);

        let response = match timeout(time_limit, self.build(request)?.send()).await {
            Ok(Ok(response)) => response,
            Ok(Err(error)) => return Err(NetError::unreachable(url, &error.without_url())),
            Err(_timed_out) => return Err(NetError::silence(url)),
        };
        fail_on_temporary_status(url, &response)?;
        Ok(response)
    }

    /// Makes one attempt to open a WebSocket.
    pub(crate) async fn socket(
        &self,
        request: &Request,
        max_message_bytes: usize,
    ) -> Result<WebSocket, NetError> {
        let url = &request.url;
        let config = WebSocketConfig::default()
            .max_message_size(Some(max_message_bytes))
            .max_frame_size(Some(max_message_bytes));

        let connecting = async {
            let unreachable = |error| NetError::unreachable(url, &error);
            let upgrade = self.build(request)?.upgrade().web_socket_config(config);
            let response = upgrade.send().await.map_err(unreachable)?;
            fail_on_temporary_status(url, &response)?;
            if response.status() != StatusCode::SWITCHING_PROTOCOLS {
                return Err(NetError::status(url, response.status()));
            }
            response.into_websocket().await.map_err(unreachable)
        };
        match timeout(self.shared.retry_policy.silence, connecting).await {
            Ok(result) => result,
            Err(_timed_out) => Err(NetError::silence(url)),
        }
    }

    async fn fetch_once(&self, request: &Request, max_bytes: usize) -> Result<Reply, NetError> {
        let mut response = self.open(request).await?;
        // The body of an event stream would never end.
        let body = if is_event_stream(response.headers()) {
            Vec::new()
        } else {
            self.read_body(&request.url, &mut response, max_bytes).await?
        };
        Ok(Reply { status: response.status(), headers: response.headers().clone(), body })
    }

    /// Fails if the body is too large, pauses for too long, or trickles in too slowly.
    async fn read_body(
        &self,
        url: &Url,
        response: &mut Response,
        max_bytes: usize,
    ) -> Result<Vec<u8>, NetError> {
        let policy = self.shared.retry_policy;
        let start = Instant::now();
        let mut body = Vec::new();
        loop {
            let announced_bytes = response.content_length().unwrap_or(0) as usize;
            if body.len() > max_bytes || announced_bytes > max_bytes {
                return Err(NetError::TooLarge { host: host_of(url), limit: max_bytes });
            }

            let silence_deadline = Instant::now() + policy.silence;
            let transfer_deadline = start + policy.transfer_timeout(body.len());
            match timeout_at(silence_deadline.min(transfer_deadline), response.chunk()).await {
                Ok(Ok(Some(chunk))) => body.extend_from_slice(&chunk),
                Ok(Ok(None)) => return Ok(body),
                Ok(Err(_)) => return Err(NetError::CutOff(host_of(url))),
                Err(_timed_out) => return Err(NetError::silence(url)),
            }
        }
    }

    fn build(&self, request: &Request) -> Result<RequestBuilder, NetError> {
        let client = self.client_for(&request.url)?;
        let url = request.url.clone();
        let builder = match &request.json {
            Some(json) => {
                client.post(url).header(CONTENT_TYPE, "application/json").body(json.clone())
            }
            None => client.get(url),
        };
        Ok(builder.headers(request.headers.clone()))
    }

    fn client_for(&self, url: &Url) -> Result<Client, NetError> {
        let client = if is_loopback(url) && !is_encrypted(url) {
            // This client never uses TLS, so it skips loading the system's certificates.
            let make = || make_client(Client::builder().no_proxy().tls_certs_only([]));
            self.shared.loopback_client.get_or_init(make)
        } else {
            self.shared.client.get_or_init(|| make_client(Client::builder()))
        };
        client.clone()
    }
}

#[expect(
    deprecated,
    reason = "ring lacks only post-quantum key exchange, and the updater links it anyway"
)]
fn make_client(builder: ClientBuilder) -> Result<Client, NetError> {
    // Installing fails only if a provider has been installed already.
    rustls::crypto::ring::default_provider().install_default().ok();
    builder
        .user_agent(concat!("Kartei/", env!("CARGO_PKG_VERSION")))
        .redirect(redirect::Policy::none())
        .build()
        .map_err(|error| NetError::NoClient(root_cause(&error)))
}

/// Fails if the status says that the request may succeed when it is repeated.
fn fail_on_temporary_status(url: &Url, response: &Response) -> Result<(), NetError> {
    if !is_temporary_status(response.status()) {
        return Ok(());
    }
    Err(match retry_after(response.headers()) {
        Some(wait) => NetError::AskedToWait { host: host_of(url), wait: wait.min(MAX_RETRY_AFTER) },
        None => NetError::status(url, response.status()),
    })
}

/// The wait that a `Retry-After` header asks for. The header holds a number of seconds, or a date.
fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let value = headers.get(RETRY_AFTER)?.to_str().ok()?.trim();
    if let Ok(seconds) = value.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = httpdate::parse_http_date(value).ok()?;
    date.duration_since(SystemTime::now()).ok()
}

pub(crate) fn is_event_stream(headers: &HeaderMap) -> bool {
    let Some(content_type) = headers.get(CONTENT_TYPE) else { return false };
    content_type.as_bytes().to_ascii_lowercase().starts_with(EVENT_STREAM.as_bytes())
}
