//! The handlers that pull entries from a remote's log and push entries to it.

use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::body::Bytes;
use axum::extract::rejection::QueryRejection;
use axum::extract::{FromRequest, Query, Request, State};
use axum::http::StatusCode;
use kartei_protocol::{Cursor, Page, Push, Pushed};
use serde::Deserialize;

use super::auth::Authorised;
use crate::ServerState;
use crate::error::{Error, Result};

/// The time limit for uploading a push. It is enough for the largest body on a slow connection.
const UPLOAD_TIMEOUT: Duration = Duration::from_secs(15 * 60);

/// The query string of a pull.
#[derive(Deserialize)]
pub(super) struct PullQuery {
    #[serde(default)]
    after: Cursor,
}

/// Answers with the next page of entries after the client's cursor.
pub(super) async fn pull(
    State(server): State<Arc<ServerState>>,
    Authorised(token): Authorised,
    query: Result<Query<PullQuery>, QueryRejection>,
) -> Result<Json<Page>> {
    let Query(query) = query.map_err(Error::malformed)?;
    let page = server.store.read_page(&token.remote, &query.after).await?;
    Ok(Json(Page {
        entries: page.entries,
        remaining: page.remaining,
        may_write: !token.read_only,
        max_bytes: server.limits.body_bytes,
    }))
}

/// Appends an entry to the remote's log, and wakes the clients that watch the remote.
pub(super) async fn push(
    State(server): State<Arc<ServerState>>,
    Authorised(token): Authorised,
    request: Request,
) -> Result<Json<Pushed>> {
    if token.read_only {
        return Err(Error::ReadOnly);
    }
    let body = read_body(request, server.limits.body_bytes).await?;
    let push: Push = serde_json::from_slice(&body).map_err(Error::malformed)?;

    // If the client disconnects, axum drops this handler. A separate task keeps running, so the
    // watchers are always notified of a committed entry.
    let append_task = tokio::spawn(async move {
        let pushed = server.store.append(&token.remote, push).await?;
        server.notifier.notify(&token.remote);
        Ok(Json(pushed))
    });
    append_task.await.map_err(Error::damaged)?
}

/// Reads the whole body. The router enforces the size limit; `max_bytes` is only for the message.
async fn read_body(request: Request, max_bytes: usize) -> Result<Bytes> {
    let upload = Bytes::from_request(request, &());
    match tokio::time::timeout(UPLOAD_TIMEOUT, upload).await {
        Ok(Ok(body)) => Ok(body),
        Ok(Err(rejection)) if rejection.status() == StatusCode::PAYLOAD_TOO_LARGE => {
            Err(Error::TooLarge(max_bytes))
        }
        Ok(Err(rejection)) => Err(Error::malformed(rejection)),
        Err(timed_out) => Err(Error::malformed(timed_out)),
    }
}
