//! The server's routes.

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

/// More than a page with the largest record in it.
const MAX_REPLY_BYTES: usize = 512 << 20;
const MAX_HINT_BYTES: usize = 1024;
/// Three of the server's heartbeats.
const SOCKET_SILENCE: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub(super) struct Client {
    pub(super) http: Http,
    pub(super) remote: Remote,
    pub(super) token: Secret,
}

/// The server's word, if it is one that the caller can act on.
pub(super) type Answer<T> = std::result::Result<T, Refusal>;

impl Client {
    pub(super) async fn pull(&self, after: &Cursor) -> Result<Answer<Page>> {
        let mut request = self.request("entries")?;
        request.url.query_pairs_mut().append_pair("after", &after.0);
        self.call(request).await
    }

    /// `push` is a `Push` as JSON.
    pub(super) async fn push(&self, push: Vec<u8>) -> Result<Answer<Pushed>> {
        self.call(Request { json: Some(push.into()), ..self.request("entries")? }).await
    }

    /// Calls `on_hint` once connected and whenever the log has grown, until the connection ends.
    pub(super) async fn watch(&self, mut on_hint: impl FnMut()) -> Result<()> {
        let mut socket = self.http.socket(&self.request("watch")?, MAX_HINT_BYTES).await?;
        while let Ok(Some(Ok(message))) = timeout(SOCKET_SILENCE, socket.next()).await {
            if matches!(message, Message::Text(_)) {
                on_hint();
            }
        }
        Ok(())
    }

    fn request(&self, route: &str) -> Result<Request> {
        let headers = HeaderMap::from_iter([(AUTHORIZATION, self.token.header("Bearer ")?)]);
        Ok(Request { url: self.remote.route(route), headers, json: None })
    }

    async fn call<T: DeserializeOwned>(&self, request: Request) -> Result<Answer<T>> {
        let Reply { status, body, .. } = self.http.fetch(&request, MAX_REPLY_BYTES).await?;
        let stranger = |cause: String| {
            Error::from(SyncError::NotAServer { host: host_of(&request.url), cause })
        };
        if status == StatusCode::OK {
            return serde_json::from_slice(&body)
                .map(Ok)
                .map_err(|_| stranger("its reply is not the JSON expected".to_owned()));
        }
        match serde_json::from_slice::<Refusal>(&body) {
            Ok(Refusal { code: Code::Unauthorised, .. }) => {
                Err(SyncError::Unauthorised(self.remote.name().to_owned()).into())
            }
            Ok(refusal) => Ok(Err(refusal)),
            Err(_) if status == StatusCode::PAYLOAD_TOO_LARGE => Ok(Err(Refusal {
                code: Code::TooLarge,
                message: "It is too large for the server's proxy.".to_owned(),
            })),
            Err(_) => Err(stranger(format!("it says “{status}”"))),
        }
    }
}
