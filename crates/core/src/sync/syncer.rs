//! Syncs in the background, for as long as a database is open.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tokio::sync::{Notify, broadcast, watch};
use tokio::time::{Instant, sleep};

use super::client::Client;
use super::{Remote, Session, SyncReport};
use crate::action::Origin;
use crate::database::Database;
use crate::error::{Error, Result, SyncError};
use crate::monitor::Monitor;
use crate::net::{Network, Secret};
use crate::write::Notice;

/// The poll interval while the WebSocket is open. Polling then only covers for a lost hint.
const POLL_INTERVAL_WHILE_WATCHING: Duration = Duration::from_secs(60);

/// What a [`Syncer`] is doing, or waiting for.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum SyncState {
    /// The database is not connected to a remote.
    #[default]
    Unlinked,
    /// The file is a copy of a connected one. No server is contacted until the user has decided.
    Copied,
    /// There is no token, or the server has rejected it.
    NeedsToken {
        was_rejected: bool,
    },
    Connecting,
    /// A round is running. The number is its progress, from 0 to 1.
    Syncing(f32),
    Synced {
        /// A message for each change that the server refuses.
        set_aside: Vec<String>,
        is_read_only: bool,
    },
    /// The server cannot be reached; the text says why.
    Offline(String),
    /// Sync has failed for a reason other than the network; the text says why.
    Failed(String),
}

/// A handle on the task that keeps one database in sync. The task ends when the database is closed.
#[derive(Clone)]
pub struct Syncer(Arc<Inner>);

struct Inner {
    database: Database,
    network: Network,
    state: watch::Sender<SyncState>,
    /// How often the server was found to have lost entries.
    recoveries: watch::Sender<u32>,
    /// Makes the task cancel its current work and start again.
    restart: Notify,
    has_prompted: AtomicBool,
}

impl Syncer {
    pub fn start(database: Database, network: Network) -> Self {
        let syncer = Self(Arc::new(Inner {
            database,
            network,
            state: watch::Sender::default(),
            recoveries: watch::Sender::default(),
            restart: Notify::new(),
            has_prompted: AtomicBool::new(false),
        }));
        syncer.0.database.spawn(syncer.clone().run());
        syncer
    }

    pub fn state(&self) -> watch::Receiver<SyncState> {
        self.0.state.subscribe()
    }

    /// Counts how often the server was found to have lost entries.
    pub fn recoveries(&self) -> watch::Receiver<u32> {
        self.0.recoveries.subscribe()
    }

    /// Returns true only to the first caller, so that only one window prompts for a missing token.
    pub fn claim_prompt(&self) -> bool {
        !self.0.has_prompted.swap(true, Ordering::Relaxed)
    }

    /// Starts a round at once, and retries the items that were set aside.
    pub fn sync_now(&self) {
        self.0.restart.notify_one();
    }

    /// Connects the database to `remote`, once the server has accepted the token. Returns whether
    /// the keychain has stored the token.
    pub async fn connect(&self, remote: Remote, token: Secret) -> Result<bool> {
        let Inner { database, network, .. } = &*self.0;
        if let Err(error) = remote.check_for(database, &network.http, &token).await {
            // If the server is unreachable, a token for the current remote is saved unchecked.
            let can_check_later = error.is_temporary() && remote.is_connected_to(database)?;
            if !can_check_later {
                return Err(error);
            }
        }
        let is_stored = remote.keep_token(&network.secrets, token).await;
        self.adopt(remote).await?;
        Ok(is_stored)
    }

    /// Trusts `remote` and connects this file to it, even if the file is a copy.
    pub async fn adopt(&self, remote: Remote) -> Result<()> {
        remote.trust(&self.0.network.consents)?;
        super::connect(&self.0.database, remote).await?;
        self.sync_now();
        Ok(())
    }

    pub async fn disconnect(&self) -> Result<()> {
        super::disconnect(&self.0.database).await?;
        self.sync_now();
        Ok(())
    }

    async fn run(self) {
        loop {
            tokio::select! {
                () = self.run_until_connection_changes() => {}
                () = self.0.restart.notified() => {}
            }
        }
    }

    async fn run_until_connection_changes(&self) {
        let database = &self.0.database;
        let mut notices = database.subscribe();
        let connection_at_start = super::connection(database).ok();

        match self.run_until_user_is_needed().await {
            Ok(state) => self.set_state(state),
            Err(Error::Sync(SyncError::Relinked)) => return,
            Err(error) => self.set_state(SyncState::Failed(error.to_string())),
        }
        // Wait until the connection changes. Another process, such as the CLI, may change it.
        while super::connection(database).ok() == connection_at_start {
            wait_for_local_write(&mut notices).await;
        }
    }

    /// Syncs until the user has to act, and returns the state that says why.
    async fn run_until_user_is_needed(&self) -> Result<SyncState> {
        let Inner { database, network, .. } = &*self.0;
        let remote = match super::connection(database)? {
            None => return Ok(SyncState::Unlinked),
            Some(connection) if connection.is_copy => return Ok(SyncState::Copied),
            Some(connection) => connection.remote,
        };
        self.set_state(SyncState::Connecting);
        let Some(token) = network.secrets.get(remote.account()).await else {
            return Ok(SyncState::NeedsToken { was_rejected: false });
        };

        let session = Session::new(database.clone(), network.http.clone(), remote, token);
        let client = session.client().clone();
        client.forget_failures();
        let is_watching = watch::Sender::new(false);
        tokio::select! {
            ended = self.keep_syncing(session, is_watching.subscribe()) => ended,
            never = keep_watching(client, &is_watching) => match never {},
        }
    }

    /// Runs a round after each local write, each hint from the server, and each poll interval.
    /// Every send on `is_watching` counts as a hint, even if the value does not change.
    async fn keep_syncing(
        &self,
        mut session: Session,
        mut is_watching: watch::Receiver<bool>,
    ) -> Result<SyncState> {
        let retry_policy = self.0.network.http.retry_policy();
        let syncer = self.clone();
        let show_progress = move |done| syncer.set_state(SyncState::Syncing(done));
        let monitor = Monitor::new(Default::default(), show_progress);
        let mut failed_rounds = 0;

        loop {
            let mut notices = self.0.database.subscribe();
            let has_socket = *is_watching.borrow_and_update();
            let pause = match session.sync(&monitor).await {
                Ok(report) => {
                    failed_rounds = 0;
                    self.publish_success(report);
                    if has_socket { POLL_INTERVAL_WHILE_WATCHING } else { retry_policy.rest }
                }
                Err(Error::Sync(SyncError::Unauthorised(_))) => {
                    return Ok(SyncState::NeedsToken { was_rejected: true });
                }
                Err(error @ (Error::Sync(SyncError::Relinked) | Error::Closed)) => {
                    return Err(error);
                }
                Err(error) => {
                    failed_rounds += 1;
                    self.publish_failure(&error);
                    retry_policy.backoff(failed_rounds)
                }
            };
            tokio::select! {
                () = sleep(pause) => {}
                _ = is_watching.changed() => {}
                // After a failed round, local writes do not cut the backoff short.
                () = wait_for_local_write(&mut notices), if failed_rounds == 0 => {}
            }
        }
    }

    fn publish_success(&self, report: SyncReport) {
        if report.has_recovered {
            self.0.recoveries.send_modify(|count| *count += 1);
        }
        self.set_state(SyncState::Synced {
            set_aside: report.set_aside,
            is_read_only: report.is_read_only,
        });
    }

    fn publish_failure(&self, error: &Error) {
        if error.is_temporary() {
            self.set_state(SyncState::Offline(error.to_string()));
        } else {
            self.set_state(SyncState::Failed(error.to_string()));
        }
    }

    fn set_state(&self, new_state: SyncState) {
        self.0.state.send_if_modified(|state| {
            let is_different = *state != new_state;
            *state = new_state;
            is_different
        });
    }
}

/// Keeps a WebSocket to the server open, and reconnects with backoff. Sends true to `is_watching`
/// for each hint, and false when the socket closes.
async fn keep_watching(client: Client, is_watching: &watch::Sender<bool>) -> Infallible {
    let retry_policy = client.http.retry_policy();
    let mut failed_attempts = 0;
    loop {
        let started_at = Instant::now();
        let on_hint = || {
            client.forget_failures();
            is_watching.send_replace(true);
        };
        if let Err(error) = client.watch(on_hint).await {
            tracing::debug!(%error, "the server is polled");
        }
        if *is_watching.borrow() {
            is_watching.send_replace(false);
        }

        let was_stable = started_at.elapsed() > retry_policy.rest;
        failed_attempts = if was_stable { 0 } else { failed_attempts + 1 };
        sleep(retry_policy.backoff(failed_attempts)).await;
    }
}

/// Waits for a write that did not come from sync. Also returns if notices were missed.
async fn wait_for_local_write(notices: &mut broadcast::Receiver<Notice>) {
    while let Ok(notice) = notices.recv().await {
        if notice.origin != Origin::Sync {
            return;
        }
    }
}
