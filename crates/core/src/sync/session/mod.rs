//! One round of sync: pull everything, then push everything.
//!
//! Each step is a transaction of its own. So a round can end at any point, and the next round goes
//! on from there.
//!
//! - `pull` fetches the log's new entries and passes them to `merge`.
//! - `push` sends what is pending, and deals with the server's refusals.

mod pull;
mod push;

use super::Remote;
use super::client::Client;
use super::outbox::{Item, Outbox};
use crate::database::Database;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::net::{Http, Secret};

/// The size limit for a batch. It is below one megabyte, which is a common limit in proxies.
const BATCH_BYTES: usize = 900_000;
/// The most consecutive attempts at a push that the server refuses as out of date, or at a pull
/// that has to restart.
const MAX_ATTEMPTS: usize = 100;

/// Syncs one database with its remote, a round at a time.
pub struct Session {
    database: Database,
    client: Client,
    outbox: Outbox,
    limits: ServerLimits,
    /// What the running round has done so far.
    report: SyncReport,
}

/// What the server lets this token do.
struct ServerLimits {
    may_write: bool,
    max_push_bytes: usize,
}

/// What a round of sync has done.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SyncReport {
    pub sent: usize,
    pub received: usize,
    /// Whether the server had lost entries, as after a restore from a backup.
    pub has_recovered: bool,
    pub is_read_only: bool,
    /// A message for each change that the server refuses. Those changes stay pending.
    pub set_aside: Vec<String>,
}

impl Session {
    /// The database has to be [connected](super::connect) to `remote`.
    pub fn new(database: Database, http: Http, remote: Remote, token: Secret) -> Self {
        Self {
            database,
            client: Client { http, remote, token },
            outbox: Outbox::new(BATCH_BYTES),
            limits: ServerLimits { may_write: true, max_push_bytes: usize::MAX },
            report: SyncReport::default(),
        }
    }

    /// Runs one round. Reports no progress to `monitor` if there is nothing to do.
    pub async fn sync(&mut self, monitor: &Monitor) -> Result<SyncReport> {
        // Retry the items that were set aside, since the user may have edited them to fit. Images
        // never change, so they stay set aside.
        self.outbox.set_aside.retain(|item, _| matches!(item, Item::Image(_)));
        let round = async {
            self.pull(monitor).await?;
            self.push(monitor).await
        };
        monitor.run(round).await?;
        Ok(std::mem::take(&mut self.report))
    }

    pub(super) fn client(&self) -> &Client {
        &self.client
    }
}
