//! Syncing in the background, for as long as a database is open.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tokio::sync::{Notify, broadcast, watch};
use tokio::time::{Instant, sleep};

use super::client::Client;
use super::{Remote, Session};
use crate::action::Origin;
use crate::database::Database;
use crate::error::{Error, Result, SyncError};
use crate::monitor::Monitor;
use crate::net::{Network, Secret};
use crate::write::Notice;

/// With a WebSocket, a poll only makes up for a hint that got lost.
const POLL_WHILE_WATCHING: Duration = Duration::from_secs(60);

#[derive(Debug, Clone, Default, PartialEq)]
pub enum SyncState {
    #[default]
    Unlinked,
    /// The file is a copy of a linked one. Nothing is contacted until the user has decided.
    Copied,
    /// There is none, or the server has rejected it.
    NeedsToken {
        was_rejected: bool,
    },
    Connecting,
    /// With the share that is done.
    Syncing(f32),
    Synced {
        /// A sentence for each change that the server refuses.
        set_aside: Vec<String>,
        is_read_only: bool,
    },
    /// With the cause, as is the next.
    Offline(String),
    Failed(String),
}

/// Clones share it. It ends when the database is closed.
#[derive(Clone)]
pub struct Syncer(Arc<Shared>);

struct Shared {
    database: Database,
    network: Network,
    state: watch::Sender<SyncState>,
    /// How often the server was found to have lost entries.
    recoveries: watch::Sender<u32>,
    restart: Notify,
    has_prompted: AtomicBool,
}

impl Syncer {
    pub fn start(database: Database, network: Network) -> Self {
        let shared = Shared {
            database,
            network,
            state: Default::default(),
            recoveries: Default::default(),
            restart: Notify::new(),
            has_prompted: false.into(),
        };
        let syncer = Self(Arc::new(shared));
        syncer.0.database.spawn(syncer.clone().run());
        syncer
    }

    pub fn state(&self) -> watch::Receiver<SyncState> {
        self.0.state.subscribe()
    }

    pub fn recoveries(&self) -> watch::Receiver<u32> {
        self.0.recoveries.subscribe()
    }

    /// True for the first who asks, so that only one window prompts for a missing token.
    pub fn claim_prompt(&self) -> bool {
        !self.0.has_prompted.swap(true, Ordering::Relaxed)
    }

    /// Tries at once, also what has been set aside.
    pub fn sync_now(&self) {
        self.0.restart.notify_one();
    }

    /// Links the database, once the server has accepted the token. Returns whether the keychain has that.
    pub async fn connect(&self, remote: Remote, token: Secret) -> Result<bool> {
        let Shared { database, network, .. } = &*self.0;
        match remote.check_for(database, &network.http, &token).await {
            // The token for the present remote can wait for the server to be back.
            Err(error)
                if error.is_passing()
                    && super::connection(database)?.is_some_and(|link| link.remote == remote) => {}
            checked => checked?,
        }
        let is_kept = remote.keep_token(&network.secrets, token).await;
        self.adopt(remote).await.map(|()| is_kept)
    }

    /// Makes a copy a device of its own.
    pub async fn adopt(&self, remote: Remote) -> Result<()> {
        remote.trust(&self.0.network.consents)?;
        super::connect(&self.0.database, remote).await.map(|()| self.sync_now())
    }

    pub async fn disconnect(&self) -> Result<()> {
        super::disconnect(&self.0.database).await.map(|()| self.sync_now())
    }

    async fn run(self) {
        let Shared { database, restart, .. } = &*self.0;
        loop {
            let (mut notices, link) = (database.subscribe(), super::connection(database).ok());
            let serving = async {
                match self.serve().await {
                    Err(Error::Sync(SyncError::Relinked)) => return,
                    Err(error) => self.set(SyncState::Failed(error.to_string())),
                    Ok(state) => self.set(state),
                }
                // The command line may link the database meanwhile.
                while super::connection(database).ok() == link {
                    written_here(&mut notices).await;
                }
            };
            tokio::select! {
                () = serving => {}
                () = restart.notified() => {}
            }
        }
    }

    /// Ends only in a state that the user has to do something about.
    async fn serve(&self) -> Result<SyncState> {
        let Shared { database, network, .. } = &*self.0;
        let remote = match super::connection(database)? {
            None => return Ok(SyncState::Unlinked),
            Some(link) if link.is_copy => return Ok(SyncState::Copied),
            Some(link) => link.remote,
        };
        self.set(SyncState::Connecting);
        let Some(token) = network.secrets.get(remote.account()).await else {
            return Ok(SyncState::NeedsToken { was_rejected: false });
        };
        network.http.try_again(&remote.route(""));
        let session = Session::new(database.clone(), network.http.clone(), remote, token);
        let (client, is_watching) = (session.client.clone(), watch::Sender::new(false));
        tokio::select! {
            ended = self.keep_syncing(session, is_watching.subscribe()) => ended,
            never = keep_watching(client, &is_watching) => match never {},
        }
    }

    /// Each change of `is_watching`, even to the same value, is a hint to pull.
    async fn keep_syncing(
        &self,
        mut session: Session,
        mut is_watching: watch::Receiver<bool>,
    ) -> Result<SyncState> {
        let (patience, progress, mut failures) = (self.0.network.http.patience(), self.clone(), 0);
        let monitor =
            Monitor::new(Default::default(), move |done| progress.set(SyncState::Syncing(done)));
        loop {
            let mut notices = self.0.database.subscribe();
            let poll =
                if *is_watching.borrow_and_update() { POLL_WHILE_WATCHING } else { patience.rest };
            let (state, pause) = match session.sync(&monitor).await {
                Ok(report) => {
                    self.0.recoveries.send_if_modified(|count| {
                        *count += u32::from(report.has_recovered);
                        report.has_recovered
                    });
                    failures = 0;
                    (
                        SyncState::Synced {
                            set_aside: report.set_aside,
                            is_read_only: report.is_read_only,
                        },
                        poll,
                    )
                }
                Err(Error::Sync(SyncError::Unauthorised(_))) => {
                    return Ok(SyncState::NeedsToken { was_rejected: true });
                }
                Err(error @ (Error::Sync(SyncError::Relinked) | Error::Closed)) => {
                    return Err(error);
                }
                Err(error) => {
                    failures += 1;
                    let state =
                        if error.is_passing() { SyncState::Offline } else { SyncState::Failed };
                    (state(error.to_string()), patience.backoff(failures))
                }
            };
            self.set(state);
            tokio::select! {
                () = sleep(pause) => {}
                _ = is_watching.changed() => {}
                () = written_here(&mut notices), if failures == 0 => {}
            }
        }
    }

    fn set(&self, state: SyncState) {
        self.0.state.send_if_modified(|own| std::mem::replace(own, state) != *own);
    }
}

async fn keep_watching(client: Client, is_watching: &watch::Sender<bool>) -> Infallible {
    let (patience, mut failures) = (client.http.patience(), 0);
    loop {
        let start = Instant::now();
        let hint = || {
            client.http.try_again(&client.remote.route(""));
            is_watching.send_replace(true);
        };
        if let Err(error) = client.watch(hint).await {
            tracing::debug!(%error, "the server is polled");
        }
        is_watching.send_if_modified(std::mem::take);
        failures = if start.elapsed() > patience.rest { 0 } else { failures + 1 };
        sleep(patience.backoff(failures)).await;
    }
}

/// Waits for a write that was not sync's own.
async fn written_here(notices: &mut broadcast::Receiver<Notice>) {
    while notices.recv().await.is_ok_and(|notice| notice.origin == Origin::Sync) {}
}
