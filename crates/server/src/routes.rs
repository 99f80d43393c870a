use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::Bytes;
use axum::extract::rejection::QueryRejection;
use axum::extract::{DefaultBodyLimit, FromRequest, Query, Request, State};
use axum::http::StatusCode;
use axum::middleware::{self, Next};
use axum::response::Response;
use axum::routing::get;
use axum::{Json, Router};
use kartei_protocol::{Cursor, Page, Pushed, VERSION};
use serde::Deserialize;

use crate::Server;
use crate::access::Access;
use crate::error::{Error, Result};

/// Enough for the largest body on a poor line.
const UPLOAD_TIME: Duration = Duration::from_secs(900);

pub(crate) fn all(server: Server) -> Router {
    Router::new()
        .route("/health", get(health))
        .route(&format!("/{VERSION}/remotes/{{remote}}/entries"), get(pull).post(push))
        .route(&format!("/{VERSION}/remotes/{{remote}}/watch"), get(crate::watch::watch))
        .fallback(async || Error::UnknownRoute)
        .method_not_allowed_fallback(async || Error::UnknownRoute)
        .layer(DefaultBodyLimit::max(server.limits.body_bytes))
        .layer(middleware::from_fn(log))
        .with_state(Arc::new(server))
}

async fn health(State(server): State<Arc<Server>>) -> Result<&'static str> {
    server.store.ping().await.map(|()| "ok\n")
}

#[derive(Deserialize)]
struct Pull {
    #[serde(default)]
    after: Cursor,
}

async fn pull(
    State(server): State<Arc<Server>>,
    Access(token): Access,
    query: Result<Query<Pull>, QueryRejection>,
) -> Result<Json<Page>> {
    let after = query.map_err(Error::malformed)?.0.after;
    let (entries, remaining) = server.store.read(&token.remote, &after).await?;
    Ok(Json(Page {
        entries,
        remaining,
        may_write: !token.read_only,
        max_bytes: server.limits.body_bytes,
    }))
}

async fn push(
    State(server): State<Arc<Server>>,
    Access(token): Access,
    request: Request,
) -> Result<Json<Pushed>> {
    if token.read_only {
        return Err(Error::ReadOnly);
    }
    let upload = tokio::time::timeout(UPLOAD_TIME, Bytes::from_request(request, &())).await;
    let body = upload.map_err(Error::malformed)?.map_err(|rejection| match rejection.status() {
        StatusCode::PAYLOAD_TOO_LARGE => Error::TooLarge(server.limits.body_bytes),
        _ => Error::malformed(rejection),
    })?;
    let push = serde_json::from_slice(&body).map_err(Error::malformed)?;
    // A task of its own tells the watchers even if this client hangs up.
    let appending = tokio::spawn(async move {
        let pushed = server.store.append(&token.remote, push).await?;
        server.news.tell(&token.remote);
        Ok(Json(pushed))
    });
    appending.await.map_err(Error::damaged)?
}

async fn log(request: Request, next: Next) -> Response {
    let (start, method, path) =
        (Instant::now(), request.method().clone(), request.uri().path().to_owned());
    let response = next.run(request).await;
    let (status, milliseconds) = (response.status().as_u16(), start.elapsed().as_millis() as u64);
    tracing::info!(%method, path, status, milliseconds, "request");
    response
}
