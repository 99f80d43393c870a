//! Servers within the test's own process.

use std::net::SocketAddr;
use std::time::Duration;

use anyhow::Result;
use axum::Router;
use axum::serve::ListenerExt;
use kartei_core::{Http, RetryPolicy};
use kartei_server::{Limits, Store};
use tempfile::TempDir;
use tokio::net::TcpListener;
use tokio_util::sync::{CancellationToken, DropGuard};

/// A client whose pauses are short enough to test with.
pub fn impatient_http() -> Http {
    Http::new(RetryPolicy {
        pause: Duration::from_millis(2),
        rest: Duration::from_millis(50),
        ..RetryPolicy::default()
    })
}

/// Serves any routes on a free port, for as long as the runtime lasts. Gives its address.
pub async fn serve(routes: Router) -> Result<SocketAddr> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    tokio::spawn(
        axum::serve(listener.tap_io(|socket| _ = socket.set_nodelay(true)), routes).into_future(),
    );
    Ok(address)
}

/// The real sync server, with a read-write token for the remote [`REMOTE`](Self::REMOTE).
pub struct SyncServer {
    pub url: String,
    pub token: String,
    pub store: Store,
    pub folder: TempDir,
    _stop: DropGuard,
}

impl SyncServer {
    pub const REMOTE: &str = "shop";

    pub async fn start() -> Result<Self> {
        Self::with(None, Self::generous(), |routes| routes).await
    }

    /// Limits under which no test has to wait.
    pub fn generous() -> Limits {
        Limits { rate: std::num::NonZeroU32::MAX, ..Limits::default() }
    }

    /// Without a `database`, it has `server.sqlite` in its folder. `wrap` can put a faulty network before it.
    pub async fn with(
        database: Option<&str>,
        limits: Limits,
        wrap: impl FnOnce(Router) -> Router,
    ) -> Result<Self> {
        let (folder, stop) = (TempDir::new()?, CancellationToken::new());
        let store =
            Store::open(database.unwrap_or(&folder.path().join("server.sqlite").to_string_lossy()))
                .await?;
        let address =
            serve(wrap(kartei_server::router(store.clone(), limits, stop.clone()).await?)).await?;
        let token = store.create_token(Self::REMOTE, false).await?;
        Ok(Self {
            url: format!("http://{address}"),
            token,
            store,
            folder,
            _stop: stop.drop_guard(),
        })
    }
}
