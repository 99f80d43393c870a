//! The one HTTP client. Dropping one of its futures cancels the request. It follows no redirect,
//! since only the caller knows where a secret may go.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, SystemTime};

use bytes::Bytes;
use reqwest::header::{CONTENT_TYPE, HeaderMap, RETRY_AFTER};
use reqwest::{Client, RequestBuilder, Response, StatusCode, redirect};
use reqwest_websocket::{Upgrade, WebSocket};
use tokio::time::{Instant, sleep, timeout, timeout_at};
use url::Url;

use super::breaker::Breakers;
use super::error::root_cause;
use super::{host_of, is_encrypted, is_loopback};
use crate::error::{NetError, is_passing_status};

pub(crate) const EVENT_STREAM: &str = "text/event-stream";

/// A transfer that is slower on average counts as stalled.
const MIN_BYTES_PER_SECOND: usize = 8_000;
const MAX_PAUSE: Duration = Duration::from_secs(30);
const MAX_RETRY_AFTER: Duration = Duration::from_hours(1);

#[derive(Clone, Default)]
pub struct Http(Arc<Shared>);

#[derive(Default)]
struct Shared {
    patience: RetryPolicy,
    breakers: Breakers,
    /// Made on first use, since that reads the system's certificates.
    usual: OnceLock<Result<Client, NetError>>,
    /// For plain loopback, which must not go through a proxy.
    local: OnceLock<Result<Client, NetError>>,
}

#[derive(Debug, Clone, Copy)]
pub struct RetryPolicy {
    /// How long a server may be silent.
    pub silence: Duration,
    pub retries: u32,
    /// The pause after a first failure, which doubles with each further one.
    pub pause: Duration,
    /// How long a server that keeps failing is left alone, and the time between polls.
    pub rest: Duration,
}

/// It has to be safe to repeat.
pub(crate) struct Request {
    pub(crate) url: Url,
    pub(crate) headers: HeaderMap,
    /// Makes it a POST.
    pub(crate) json: Option<Bytes>,
}

pub(crate) struct Reply {
    pub(crate) status: StatusCode,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Vec<u8>,
}

impl Default for RetryPolicy {
    fn default() -> Self {
        Self {
            silence: Duration::from_secs(30),
            retries: 3,
            pause: Duration::from_millis(400),
            rest: Duration::from_secs(5),
        }
    }
}

impl RetryPolicy {
    /// With jitter, so that clients that failed together do not return together.
    pub(crate) fn backoff(self, earlier_failures: u32) -> Duration {
        let pause = self.pause.saturating_mul(1 << earlier_failures.min(16));
        pause.min(MAX_PAUSE).mul_f32(0.5 + fastrand::f32() / 2.0)
    }

    fn for_bytes(self, bytes: usize) -> Duration {
        self.silence + Duration::from_secs((bytes / MIN_BYTES_PER_SECOND) as u64)
    }
}

impl Http {
    pub fn new(patience: RetryPolicy) -> Self {
        Self(Arc::new(Shared { patience, ..Shared::default() }))
    }

    pub(crate) fn patience(&self) -> RetryPolicy {
        self.0.patience
    }

    /// For when the user asks, or the server has shown that it is back.
    pub(crate) fn try_again(&self, url: &Url) {
        self.0.breakers.close(url);
    }

    /// Gives a whole reply of any status but those that call for a retry.
    pub(crate) async fn fetch(
        &self,
        request: &Request,
        max_bytes: usize,
    ) -> Result<Reply, NetError> {
        let (Shared { patience, breakers, .. }, mut failures) = (&*self.0, 0);
        loop {
            let error = match breakers.check(&request.url) {
                Err(asked @ NetError::AskedToWait { .. }) => asked,
                Err(open) => return Err(open),
                Ok(()) => match self.attempt(request, max_bytes).await {
                    Err(error) if error.is_passing() => {
                        breakers.note_failure(&request.url, &error, patience.rest);
                        error
                    }
                    answered => {
                        breakers.close(&request.url);
                        return answered;
                    }
                },
            };
            let asked =
                if let NetError::AskedToWait { wait, .. } = error { wait } else { Duration::ZERO };
            if failures == patience.retries || asked > MAX_PAUSE {
                return Err(error);
            }
            sleep(asked + patience.backoff(failures)).await;
            failures += 1;
        }
    }

    /// One attempt, whose body the caller reads.
    pub(crate) async fn open(&self, request: &Request) -> Result<Response, NetError> {
        let (url, time) =
            (&request.url, self.patience().for_bytes(request.json.as_ref().map_or(0, Bytes::len)));
        let response =
            timeout(time, self.build(request)?.send()).await.map_err(|_| NetError::silence(url))?;
        let response =
            response.map_err(|error| NetError::unreachable(url, &error.without_url()))?;
        check_status(url, &response).map(|()| response)
    }

    /// One attempt.
    pub(crate) async fn socket(
        &self,
        request: &Request,
        max_message_bytes: usize,
    ) -> Result<WebSocket, NetError> {
        let (url, limit) = (&request.url, Some(max_message_bytes));
        let config = tungstenite::protocol::WebSocketConfig::default()
            .max_message_size(limit)
            .max_frame_size(limit);
        let connecting = async {
            let failed = |error| NetError::unreachable(url, &error);
            let response = self
                .build(request)?
                .upgrade()
                .web_socket_config(config)
                .send()
                .await
                .map_err(failed)?;
            check_status(url, &response)?;
            match response.status() {
                StatusCode::SWITCHING_PROTOCOLS => response.into_websocket().await.map_err(failed),
                status => Err(NetError::status(url, status)),
            }
        };
        timeout(self.patience().silence, connecting).await.map_err(|_| NetError::silence(url))?
    }

    async fn attempt(&self, request: &Request, limit: usize) -> Result<Reply, NetError> {
        let (mut response, url, patience) =
            (self.open(request).await?, &request.url, self.patience());
        let (start, mut body) = (Instant::now(), Vec::new());
        if is_event_stream(response.headers()) {
            // It would never end.
            return Ok(Reply {
                status: response.status(),
                headers: response.headers().clone(),
                body,
            });
        }
        while body.len().max(response.content_length().unwrap_or(0) as usize) <= limit {
            let deadline =
                (Instant::now() + patience.silence).min(start + patience.for_bytes(body.len()));
            match timeout_at(deadline, response.chunk())
                .await
                .map_err(|_| NetError::silence(url))?
            {
                Ok(Some(chunk)) => body.extend_from_slice(&chunk),
                Ok(None) => {
                    return Ok(Reply {
                        status: response.status(),
                        headers: response.headers().clone(),
                        body,
                    });
                }
                Err(_) => {
                    return Err(NetError::CutOff(host_of(url)));
                }
            }
        }
        Err(NetError::TooLarge { host: host_of(url), limit })
    }

    fn build(&self, Request { url, headers, json }: &Request) -> Result<RequestBuilder, NetError> {
        let is_local = is_loopback(url) && !is_encrypted(url);
        let slot = if is_local { &self.0.local } else { &self.0.usual };
        let client = slot.get_or_init(|| client(is_local)).clone()?;
        let builder = match json {
            Some(json) => {
                client.post(url.clone()).header(CONTENT_TYPE, "application/json").body(json.clone())
            }
            None => client.get(url.clone()),
        };
        Ok(builder.headers(headers.clone()))
    }
}

#[expect(
    deprecated,
    reason = "ring lacks only post-quantum key exchange, and the updater links it anyway"
)]
fn client(is_local: bool) -> Result<Client, NetError> {
    // It fails only if one has been installed already.
    rustls::crypto::ring::default_provider().install_default().ok();
    let builder = Client::builder()
        .user_agent(concat!("Kartei/", env!("CARGO_PKG_VERSION")))
        .redirect(redirect::Policy::none());
    let builder = if is_local { builder.no_proxy().tls_certs_only([]) } else { builder };
    builder.build().map_err(|error| NetError::NoClient(root_cause(&error)))
}

fn check_status(url: &Url, response: &Response) -> Result<(), NetError> {
    match (is_passing_status(response.status()), retry_after(response.headers())) {
        (false, _) => Ok(()),
        (true, Some(wait)) => {
            Err(NetError::AskedToWait { host: host_of(url), wait: wait.min(MAX_RETRY_AFTER) })
        }
        (true, None) => Err(NetError::status(url, response.status())),
    }
}

/// It is a number of seconds, or a date.
fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let value = headers.get(RETRY_AFTER)?.to_str().ok()?.trim();
    let until_date =
        || httpdate::parse_http_date(value).ok()?.duration_since(SystemTime::now()).ok();
    value.parse().ok().map(Duration::from_secs).or_else(until_date)
}

pub(crate) fn is_event_stream(headers: &HeaderMap) -> bool {
    headers.get(CONTENT_TYPE).is_some_and(|kind| {
        kind.as_bytes().to_ascii_lowercase().starts_with(EVENT_STREAM.as_bytes())
    })
}
