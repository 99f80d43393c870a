//! Wakes the WebSockets that watch a remote when the remote's log grows.
//!
//! A push to this instance of the server calls [`ChangeNotifier::notify`] directly. A push to
//! another instance arrives through PostgreSQL's `LISTEN` and `NOTIFY`.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use sea_orm::sqlx::postgres::PgListener;
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use crate::error::Result;
use crate::store::Store;

/// How long to wait before listening again after PostgreSQL has failed.
const RETRY_DELAY: Duration = Duration::from_secs(1);

/// Holds one channel for each remote that a client has watched.
#[derive(Default)]
pub(crate) struct ChangeNotifier {
    channels_by_remote: Mutex<HashMap<String, watch::Sender<()>>>,
}

impl ChangeNotifier {
    /// Creates the notifier. On PostgreSQL, it also starts a task that relays notifications from
    /// other instances until `stopping` is cancelled.
    pub(crate) async fn start(store: &Store, stopping: CancellationToken) -> Result<Arc<Self>> {
        let notifier = Arc::new(Self::default());
        if let Some(listener) = store.listen_for_appends().await? {
            let relay = notifier.clone().relay_from_postgres(listener);
            tokio::spawn(stopping.run_until_cancelled_owned(relay));
        }
        Ok(notifier)
    }

    /// Returns a receiver that is marked as changed whenever the log of `remote` may have grown.
    pub(crate) fn subscribe(&self, remote: &str) -> watch::Receiver<()> {
        let mut channels = self.channels_by_remote.lock();
        channels.entry(remote.to_owned()).or_default().subscribe()
    }

    /// Wakes the subscribers of `remote`.
    pub(crate) fn notify(&self, remote: &str) {
        if let Some(channel) = self.channels_by_remote.lock().get(remote) {
            channel.send_replace(());
        }
    }

    fn notify_all_remotes(&self) {
        for channel in self.channels_by_remote.lock().values() {
            channel.send_replace(());
        }
    }

    /// Passes PostgreSQL's notifications on to the subscribers, and never returns.
    ///
    /// After losing its connection, the listener reconnects by itself. The notifications that it
    /// missed in the meantime could be about any remote, so all subscribers are woken.
    async fn relay_from_postgres(self: Arc<Self>, mut listener: PgListener) {
        loop {
            match listener.try_recv().await {
                Ok(Some(notification)) => {
                    let remote = notification.payload();
                    self.notify(remote);
                }
                // `None` means that the connection was lost.
                Ok(None) => self.notify_all_remotes(),
                Err(error) => {
                    tracing::warn!(%error, "other instances cannot be heard");
                    tokio::time::sleep(RETRY_DELAY).await;
                    self.notify_all_remotes();
                }
            }
        }
    }
}
