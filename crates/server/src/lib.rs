//! The server through which Kartei syncs. `docs/protocol.md` describes its routes.
//!
//! The server keeps an append-only log of entries for each *remote* (a shared database). Clients
//! push entries, pull them, and hold a WebSocket open to be notified of new ones. All persistent
//! state is in the [`Store`], so several instances can share one PostgreSQL database.
//!
//! - `routes` has the HTTP handlers, and checks each request's token.
//! - `store` has the database: remotes, their logs, and tokens.
//! - `change_notifier` wakes the WebSockets of a remote when its log grows.
//! - `rate_limit` counts the requests of each token.
//! - `error` has what can go wrong, and the HTTP response for each case.
//! - `bin/kartei-server` is the program around this library.
//!
//! ```ignore
//! let store = Store::open("kartei-server.sqlite").await?;
//! let router = kartei_server::router(store, Limits::default(), CancellationToken::new()).await?;
//! axum::serve(listener, router).await?;
//! ```

mod change_notifier;
mod error;
mod rate_limit;
mod routes;
mod store;

use std::num::NonZeroU32;
use std::sync::Arc;

use axum::Router;
use tokio_util::sync::CancellationToken;

use crate::change_notifier::ChangeNotifier;
pub use crate::error::Error;
use crate::rate_limit::TokenRateLimiter;
pub use crate::store::{Store, Token};

/// 48 MiB leaves room for the largest image that Kartei accepts, encoded in Base64.
const DEFAULT_BODY_BYTES: usize = 48 * 1024 * 1024;
const DEFAULT_REQUESTS_PER_SECOND: NonZeroU32 = NonZeroU32::new(100).unwrap();

/// How much a client may ask of the server.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// The size of the largest push.
    pub body_bytes: usize,
    /// The most requests a second with one token. Each instance of the server counts separately.
    pub rate: NonZeroU32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { body_bytes: DEFAULT_BODY_BYTES, rate: DEFAULT_REQUESTS_PER_SECOND }
    }
}

/// What the request handlers share.
struct ServerState {
    store: Store,
    limits: Limits,
    rate_limiter: TokenRateLimiter,
    notifier: Arc<ChangeNotifier>,
    /// Cancelled when the server shuts down.
    stopping: CancellationToken,
}

/// Builds the router with all of the server's routes.
///
/// Cancel `stopping` on shutdown. That closes the WebSockets, which never finish by themselves.
pub async fn router(
    store: Store,
    limits: Limits,
    stopping: CancellationToken,
) -> Result<Router, Error> {
    let notifier = ChangeNotifier::start(&store, stopping.clone()).await?;
    let rate_limiter = TokenRateLimiter::new(limits.rate);
    Ok(routes::router(ServerState { store, limits, rate_limiter, notifier, stopping }))
}
