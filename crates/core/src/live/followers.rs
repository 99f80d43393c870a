//! Keeping a database's live tables fresh, for as long as it is open.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use jiff::Timestamp;
use parking_lot::Mutex;
use tokio::sync::broadcast::error::RecvError;
use tokio::sync::watch;
use tokio::time::sleep;
use tokio_util::sync::{CancellationToken, DropGuard};

use super::RefreshReport;
use super::state::State;
use crate::database::Database;
use crate::error::{Error, NetError, Result, SourceError};
use crate::id::TableId;
use crate::monitor::Monitor;
use crate::net::Network;
use crate::schema::Source;

/// A scheduled refresh that has failed is tried again after no more than this.
const RETRY: Duration = Duration::from_secs(60);

#[derive(Debug, Clone, Default, PartialEq)]
pub struct SourceStatus {
    pub activity: Activity,
    pub refreshed: Option<Timestamp>,
    /// Why the last try failed.
    pub error: Option<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub enum Activity {
    #[default]
    Resting,
    /// To contact this address.
    NeedsConsent(String),
    NeedsSecret,
    Refreshing(f32),
    Connecting,
    Listening,
}

/// Clones share it.
#[derive(Clone)]
pub struct Followers(Arc<Shared>);

struct Shared {
    database: Database,
    network: Network,
    statuses: watch::Sender<BTreeMap<TableId, SourceStatus>>,
    /// Each table's task, and the source that it was started for.
    tasks: Mutex<HashMap<TableId, (Source, DropGuard)>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Start {
    WhenDue,
    Now,
    /// After a whole interval. A stream stays closed.
    Later,
}

impl Followers {
    pub fn start(database: Database, network: Network) -> Self {
        let mut notices = database.subscribe();
        let followers = Self(Arc::new(Shared {
            database,
            network,
            statuses: Default::default(),
            tasks: Mutex::default(),
        }));
        let own = followers.clone();
        followers.0.database.spawn(async move {
            own.catch_up();
            while notices.recv().await != Err(RecvError::Closed) {
                own.catch_up();
            }
        });
        followers
    }

    pub fn statuses(&self) -> watch::Receiver<BTreeMap<TableId, SourceStatus>> {
        self.0.statuses.subscribe()
    }

    /// Refreshes now, or opens a stream anew.
    pub fn refresh(&self, table: TableId) -> Result<()> {
        let source = super::source_of(&self.0.database, table)?;
        self.0.network.http.try_again(&source.address()?);
        self.restart(table, source, Start::Now);
        Ok(())
    }

    /// Cancels a refresh, or closes a stream.
    pub fn stop(&self, table: TableId) -> Result<()> {
        super::source_of(&self.0.database, table)
            .map(|source| self.restart(table, source, Start::Later))
    }

    fn catch_up(&self) {
        let catalogue = self.0.database.catalogue();
        let live: HashMap<_, _> = catalogue
            .tables
            .iter()
            .filter_map(|table| Some((table.id, table.source.as_deref()?)))
            .collect();
        self.0
            .tasks
            .lock()
            .retain(|table, (source, _)| live.get(table).is_some_and(|now| now.is_like(source)));
        for (&table, &source) in &live {
            if self.0.tasks.lock().contains_key(&table) {
                // Another program may have refreshed it.
                self.change(table, |status| status.refreshed = self.refreshed(table));
            } else {
                self.restart(table, source.clone(), Start::WhenDue);
            }
        }
    }

    fn restart(&self, table: TableId, source: Source, start: Start) {
        let (stop, own) = (CancellationToken::new(), self.clone());
        self.0.tasks.lock().insert(table, (source.clone(), stop.clone().drop_guard()));
        self.0.database.spawn(async move {
            let monitor = Monitor::new(stop.clone(), {
                let own = own.clone();
                move |done| own.change(table, |status| status.activity = Activity::Refreshing(done))
            });
            if let Some(Err(error)) =
                stop.run_until_cancelled(own.follow(table, &source, start, &monitor)).await
            {
                own.note_failure(table, &error);
            }
        });
    }

    /// Ends with an error that the user has to see to, or when there is nothing more to do unasked.
    async fn follow(
        &self,
        table: TableId,
        source: &Source,
        start: Start,
        monitor: &Monitor,
    ) -> Result<()> {
        let (Shared { database, network, .. }, refreshed) = (&*self.0, self.refreshed(table));
        self.change(table, |status| {
            *status = SourceStatus { refreshed, ..SourceStatus::default() }
        });
        // What the user has to see to is shown now, and not when the first refresh is due.
        super::refresh::call(database, table, network).await?;
        if source.is_stream() {
            return if start == Start::Later { Ok(()) } else { self.keep_listening(table).await };
        }
        let interval = (source.minutes > 0).then(|| Duration::from_mins(source.minutes.into()));
        let age = refreshed
            .map_or(Duration::MAX, |then| Timestamp::now().duration_since(then).unsigned_abs());
        let mut pause = match start {
            Start::Now => Some(Duration::ZERO),
            Start::WhenDue => interval.map(|interval| interval.saturating_sub(age)),
            Start::Later => interval,
        };
        while let Some(time) = pause {
            sleep(time).await;
            self.change(table, |status| status.activity = Activity::Refreshing(0.0));
            pause = match super::refresh(database, table, network, monitor).await {
                Ok(report) => {
                    self.note_success(table, Activity::Resting, Some(report));
                    interval
                }
                Err(Error::Cancelled) => return Ok(()),
                Err(error) if needs_the_user(&error) => return Err(error),
                Err(error) => {
                    self.note_failure(table, &error);
                    interval.map(
                        |interval| if error.is_passing() { interval.min(RETRY) } else { interval },
                    )
                }
            };
        }
        Ok(())
    }

    async fn keep_listening(&self, table: TableId) -> Result<()> {
        let (Shared { database, network, .. }, failures) = (&*self.0, AtomicU32::new(0));
        loop {
            self.change(table, |status| status.activity = Activity::Connecting);
            let on_news = |report: Option<RefreshReport>| {
                // Only records show that it works. A source that accepts and hangs up is still backed off from.
                report.iter().for_each(|_| failures.store(0, Relaxed));
                self.note_success(table, Activity::Listening, report);
            };
            let error = super::refresh::listen(database, table, network, on_news)
                .await
                .err()
                .unwrap_or(SourceError::Ended.into());
            if needs_the_user(&error) {
                return Err(error);
            }
            self.change(table, |status| {
                (status.activity, status.error) = (Activity::Connecting, Some(error.to_string()))
            });
            let asked = if let Error::Net(NetError::AskedToWait { wait, .. }) = error {
                wait
            } else {
                Duration::ZERO
            };
            sleep(asked + network.http.patience().backoff(failures.fetch_add(1, Relaxed))).await;
        }
    }

    fn note_success(&self, table: TableId, activity: Activity, report: Option<RefreshReport>) {
        let warnings = report.map(|report| report.warnings).unwrap_or_default();
        let refreshed = self.refreshed(table);
        self.change(table, |status| {
            *status = SourceStatus { activity, refreshed, error: None, warnings }
        });
    }

    fn note_failure(&self, table: TableId, error: &Error) {
        let activity = match error {
            Error::Source(SourceError::NeedsConsent(url)) => Activity::NeedsConsent(url.clone()),
            Error::Source(SourceError::NeedsSecret(_) | SourceError::Unauthorised(_)) => {
                Activity::NeedsSecret
            }
            _ => Activity::Resting,
        };
        self.change(table, |status| {
            (status.activity, status.error) = (activity, Some(error.to_string()))
        });
    }

    /// A state that cannot be read fails the refresh too, which reports it.
    fn refreshed(&self, table: TableId) -> Option<Timestamp> {
        State::read(&self.0.database.reader(), table).ok()?.refreshed()
    }

    fn change(&self, table: TableId, change: impl FnOnce(&mut SourceStatus)) {
        self.0.statuses.send_if_modified(|statuses| {
            let status = statuses.entry(table).or_default();
            let before = status.clone();
            change(status);
            *status != before
        });
    }
}

fn needs_the_user(error: &Error) -> bool {
    matches!(
        error,
        Error::Closed
            | Error::Source(
                SourceError::NeedsConsent(_)
                    | SourceError::NeedsSecret(_)
                    | SourceError::Unauthorised(_)
            )
    )
}
