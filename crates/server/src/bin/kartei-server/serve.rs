//! The `serve` command: answers requests until a signal arrives, and then shuts down gracefully.

use std::io::{self, IsTerminal};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use axum::serve::ListenerExt;
use kartei_server::{Limits, Store};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::sync::CancellationToken;

/// How long running requests may take to finish once the server is told to stop.
const SHUTDOWN_GRACE_PERIOD: Duration = Duration::from_secs(10);

pub(crate) async fn serve(store: Store, address: &str, limits: Limits) -> Result<()> {
    start_logging();
    let stop_signal = stop_signal().context("cannot listen for signals")?;
    let stopping = CancellationToken::new();
    let router = kartei_server::router(store, limits, stopping.clone()).await?;

    let listener = TcpListener::bind(address)
        .await
        .map_err(|cause| anyhow!("Cannot listen on {address}: {cause}."))?;
    tracing::info!(address = %listener.local_addr()?, "listening");

    let serving = axum::serve(listener.tap_io(send_without_delay), router)
        .with_graceful_shutdown(stopping.clone().cancelled_owned());
    let shutdown_deadline = async {
        stop_signal.await;
        tracing::info!("stopping");
        stopping.cancel();
        tokio::time::sleep(SHUTDOWN_GRACE_PERIOD).await;
    };
    tokio::select! {
        result = serving => result?,
        () = shutdown_deadline => tracing::warn!("some requests were cut off"),
    }
    Ok(())
}

/// Logs to standard error: as text for a person at a terminal, and otherwise as JSON lines.
fn start_logging() {
    let subscriber = tracing_subscriber::fmt().with_writer(io::stderr).with_target(false);
    if io::stderr().is_terminal() {
        subscriber.init();
    } else {
        subscriber.json().flatten_event(true).init();
    }
}

/// Turns off Nagle's algorithm, under which a small response waits for a TCP acknowledgement.
fn send_without_delay(socket: &mut TcpStream) {
    // A socket that refuses this option still works, and is only slower.
    socket.set_nodelay(true).ok();
}

/// Installs the signal handlers at once. Returns a future that completes on Ctrl+C or SIGTERM.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};

    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

/// Installs the signal handler at once. Returns a future that completes on Ctrl+C.
#[cfg(windows)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
    })
}
