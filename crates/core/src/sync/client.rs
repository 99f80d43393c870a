//! Calls the server's routes.

use futures_util::StreamExt;
use kartei_protocol::{Code, Cursor, Page, Pushed, Refusal};
use reqwest::StatusCode;
use reqwest::header::{AUTHORIZATION, HeaderMap};
use reqwest_websocket::Message;
use serde::de::DeserializeOwned;
use tokio::time::{Duration, timeout};

use super::Remote;
use crate::error::{Error, Result, SyncError};
use crate::net::{Http, Reply, Request, Secret, host_of};

/// 512 MiB, which is enough for a page that holds the largest possible record.
const MAX_REPLY_BYTES: usize = 512 << 20;
/// The size limit for a *hint*: a WebSocket message that tells the client to pull.
const MAX_HINT_BYTES: usize = 1024;
/// A WebSocket counts as broken when three of the server's pings are missing.
const MAX_SOCKET_SILENCE: Duration = Duration::from_secs(60);

/// Makes requests about one remote, with one token.
#[derive(Clone)]
pub(super) struct Client {
    pub(super) http: Http,
    pub(super) remote: Remote,
    pub(super) token: Secret,
}

/// The server's reply: the requested value, or a refusal that the caller may be able to handle.
pub(super) type Answer<T> = std::result::Result<T, Refusal>;

/// Converts a refusal that the caller cannot handle into an error.
pub(super) fn refusal_error(refusal: Refusal) -> Error {
    SyncError::Refused(refusal.message).into()
}

impl Client {
    pub(super) async fn pull(&self, after: &Cursor) -> Result<Answer<Page>> {
        let mut request = self.request("entries")?;
        request.url.query_pairs_mut().append_pair("after", &after.0);
        self.call(request).await
    }

    /// `push_json` is a serialised [`kartei_protocol::Push`].
    pub(super) async fn push(&self, push_json: Vec<u8>) -> Result<Answer<Pushed>> {
        let mut request = self.request("entries")?;
        request.json = Some(push_json.into());
        self.call(request).await
    }

    /// Calls `on_hint` once connected and whenever the log has grown, until the connection ends.
    pub(super) async fn watch(&self, mut on_hint: impl FnMut()) -> Result<()> {
        let mut socket = self.http.socket(&self.request("watch")?, MAX_HINT_BYTES).await?;
        while let Ok(Some(Ok(message))) = timeout(MAX_SOCKET_SILENCE, socket.next()).await {
            if matches!(message, Message::Text(_)) {
                on_hint();
            }
        }
        Ok(())
    }

    /// Resets the circuit breaker, so that the next request is sent even after repeated failures.
    pub(super) fn forget_failures(&self) {
        self.http.reset_breaker(&self.remote.route(""));
    }

    fn request(&self, route: &str) -> Result<Request> {
        let headers = HeaderMap::from_iter([(AUTHORIZATION, self.token.header("Bearer ")?)]);
        Ok(Request { url: self.remote.route(route), headers, json: None })
    }

    async fn call<T: DeserializeOwned>(&self, request: Request) -> Result<Answer<T>> {
        let Reply { status, body, .. } = self.http.fetch(&request, MAX_REPLY_BYTES).await?;
        let not_a_server = |cause: String| {
            Error::from(SyncError::NotAServer { host: host_of(&request.url), cause })
        };

        if status == StatusCode::OK {
            return match serde_json::from_slice(&body) {
                Ok(reply) => Ok(Ok(reply)),
                Err(_) => Err(not_a_server("its reply is not the JSON expected".to_owned())),
            };
        }
        match serde_json::from_slice::<Refusal>(&body) {
            Ok(Refusal { code: Code::Unauthorised, .. }) => {
                Err(SyncError::Unauthorised(self.remote.name().to_owned()).into())
            }
            Ok(refusal) => Ok(Err(refusal)),
            // A proxy in front of the server rejects a large request without a `Refusal` body.
            Err(_) if status == StatusCode::PAYLOAD_TOO_LARGE => Ok(Err(Refusal {
                code: Code::TooLarge,
                message: "It is too large for the server's proxy.".to_owned(),
            })),
            Err(_) => Err(not_a_server(format!("it says “{status}”"))),
        }
    }
}
