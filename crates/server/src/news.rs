//! Waking the watchers of a remote, on this instance and, through PostgreSQL, on the others.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use sea_orm::sqlx::postgres::PgListener;
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use crate::error::Result;
use crate::store::Store;

const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(crate) struct News(Mutex<HashMap<String, watch::Sender<()>>>);

impl News {
    pub(crate) async fn start(store: &Store, stopping: CancellationToken) -> Result<Arc<Self>> {
        let news = Arc::<Self>::default();
        if let Some(listener) = store.listen().await? {
            tokio::spawn(stopping.run_until_cancelled_owned(news.clone().relay(listener)));
        }
        Ok(news)
    }

    pub(crate) fn subscribe(&self, remote: &str) -> watch::Receiver<()> {
        self.0.lock().entry(remote.to_owned()).or_default().subscribe()
    }

    pub(crate) fn tell(&self, remote: &str) {
        self.0.lock().get(remote).into_iter().for_each(|watchers| watchers.send_replace(()));
    }

    /// The listener connects again by itself, and what it missed meanwhile may be about any remote.
    async fn relay(self: Arc<Self>, mut listener: PgListener) {
        loop {
            match listener.try_recv().await {
                Ok(Some(notification)) => {
                    self.tell(notification.payload());
                    continue;
                }
                Ok(None) => {}
                Err(error) => {
                    tracing::warn!(%error, "other instances cannot be heard");
                    tokio::time::sleep(PAUSE_AFTER_FAILURE).await;
                }
            }
            self.0.lock().values().for_each(|watchers| watchers.send_replace(()));
        }
    }
}
