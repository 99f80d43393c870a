//! The server's HTTP interface.
//!
//! | Route | Handler |
//! |---|---|
//! | `GET /health` | [`health`] |
//! | `GET /v1/remotes/NAME/entries` | [`entries::pull`] |
//! | `POST /v1/remotes/NAME/entries` | [`entries::push`] |
//! | `GET /v1/remotes/NAME/watch` | [`watch::watch`] |
//!
//! Every handler except `health` takes the extractor [`auth::Authorised`], which checks the
//! request's token.

mod auth;
mod entries;
mod watch;

use std::sync::Arc;
use std::time::Instant;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::middleware::{self, Next};
use axum::response::Response;
use axum::routing::get;
use kartei_protocol::VERSION;

use crate::ServerState;
use crate::error::{Error, Result};

pub(crate) fn router(server: ServerState) -> Router {
    let remote_path = format!("/{VERSION}/remotes/{{remote}}");
    Router::new()
        .route("/health", get(health))
        .route(&format!("{remote_path}/entries"), get(entries::pull).post(entries::push))
        .route(&format!("{remote_path}/watch"), get(watch::watch))
        .fallback(async || Error::UnknownRoute)
        .method_not_allowed_fallback(async || Error::UnknownRoute)
        .layer(DefaultBodyLimit::max(server.limits.body_bytes))
        .layer(middleware::from_fn(log_request))
        .with_state(Arc::new(server))
}

/// Answers `ok` if the database can be reached.
async fn health(State(server): State<Arc<ServerState>>) -> Result<&'static str> {
    server.store.ping().await?;
    Ok("ok\n")
}

/// Logs one line for each request. The line has no header and no body, so the log never holds a
/// token or a user's data.
async fn log_request(request: Request, next: Next) -> Response {
    let start = Instant::now();
    let method = request.method().clone();
    let path = request.uri().path().to_owned();

    let response = next.run(request).await;

    let status = response.status().as_u16();
    let milliseconds = start.elapsed().as_millis() as u64;
    tracing::info!(%method, path, status, milliseconds, "request");
    response
}
