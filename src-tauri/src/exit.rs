//! Saves unsaved input when the app has to exit without asking: at a logout, the Dock's Quit, a
//! signal, or an update's installer.

use std::sync::Arc;

use kartei_viewmodels::AppState;
use tauri::{AppHandle, Manager};

/// Stores unsaved input as drafts, closes the databases, and blocks until both are done.
pub(crate) fn shut_down(app: &AppHandle) {
    if let Some(state) = app.try_state::<Arc<AppState>>() {
        tauri::async_runtime::block_on(state.shut_down());
    }
}

/// Shuts down and exits when the system or a terminal asks the process to end.
#[cfg(unix)]
pub(crate) fn shut_down_on_signals(app: &AppHandle) -> std::io::Result<()> {
    use tokio::signal::unix::{SignalKind, signal};

    let runtime = tauri::async_runtime::handle();
    // Listening for a signal works only within a Tokio runtime.
    let _runtime_guard = runtime.inner().enter();
    for kind in [SignalKind::terminate(), SignalKind::hangup(), SignalKind::interrupt()] {
        let mut signals = signal(kind)?;
        let state = app.state::<Arc<AppState>>().inner().clone();
        runtime.spawn(async move {
            signals.recv().await;
            state.shut_down().await;
            // Tauri's own exit would ask the windows, and wait for a user who may have gone.
            std::process::exit(0);
        });
    }
    Ok(())
}
