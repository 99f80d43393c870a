//! Waiting for view-models to reach a state.

use std::time::Duration;

use crate::watch::StaleSet;

/// How long a test waits for a state before it fails.
const TIMEOUT: Duration = Duration::from_secs(30);

/// Calls `check` now and whenever `stale` is woken, until `check` returns a value. Returns `None`
/// if that has not happened by the timeout.
pub(super) async fn wait_for<R>(
    stale: &StaleSet,
    mut check: impl FnMut() -> Option<R>,
) -> Option<R> {
    let checking = async {
        loop {
            if let Some(found) = check() {
                return found;
            }
            stale.wait().await;
        }
    };
    tokio::time::timeout(TIMEOUT, checking).await.ok()
}
