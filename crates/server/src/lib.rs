//! The server through which Kartei syncs. All its state is in its [`Store`].

mod access;
mod error;
mod news;
mod routes;
mod store;
mod watch;

use std::num::NonZeroU32;
use std::sync::Arc;

use axum::Router;
use tokio_util::sync::CancellationToken;

pub use crate::error::Error;
pub use crate::store::{Store, Token};

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// The most bytes in one push.
    pub body_bytes: usize,
    /// Requests a second, for each token and instance.
    pub rate: NonZeroU32,
}

impl Default for Limits {
    fn default() -> Self {
        // Room for the largest image that Kartei takes, in Base64.
        Self { body_bytes: 48 << 20, rate: const { NonZeroU32::new(100).unwrap() } }
    }
}

struct Server {
    store: Store,
    limits: Limits,
    gate: access::Gate,
    news: Arc<news::News>,
    stopping: CancellationToken,
}

/// All routes. `stopping` ends the WebSockets, which would otherwise never finish.
pub async fn router(
    store: Store,
    limits: Limits,
    stopping: CancellationToken,
) -> Result<Router, Error> {
    let news = news::News::start(&store, stopping.clone()).await?;
    Ok(routes::all(Server { store, limits, gate: access::Gate::new(limits.rate), news, stopping }))
}
