//! Keeping one live table fresh: refreshing its list on a schedule, or keeping its stream open.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use jiff::Timestamp;
use tokio::sync::watch;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

use super::refresh::{StreamEvent, client_for, listen, refresh};
use super::state::SourceState;
use super::status::{Activity, SourceStatus};
use crate::database::Database;
use crate::error::{Error, Result, SourceError};
use crate::id::TableId;
use crate::monitor::Monitor;
use crate::net::Network;
use crate::schema::Source;

/// The longest delay before a scheduled refresh is retried after a temporary failure.
const MAX_RETRY_PAUSE: Duration = Duration::from_secs(60);

/// Follows the source of one table, and publishes its status.
#[derive(Clone)]
pub(super) struct Follower {
    pub(super) database: Database,
    pub(super) network: Network,
    pub(super) statuses: watch::Sender<BTreeMap<TableId, SourceStatus>>,
    pub(super) table: TableId,
}

/// When a follower first contacts its source.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    /// A list is refreshed one interval after its last refresh. A stream is opened at once.
    WhenDue,
    Now,
    /// A list is refreshed after a whole interval. A stream stays closed.
    AfterInterval,
}

impl Follower {
    /// Runs until it is cancelled, the user has to act, or no further refresh is scheduled.
    pub(super) async fn run(self, source: Source, start: Start, cancellation: CancellationToken) {
        let reporter = self.clone();
        let monitor = Monitor::new(cancellation.clone(), move |progress| {
            reporter.show_activity(Activity::Refreshing(progress));
        });
        let outcome = cancellation.run_until_cancelled(self.follow(&source, start, &monitor)).await;
        if let Some(Err(error)) = outcome {
            self.show_failure(&error);
        }
    }

    pub(super) fn show_last_refresh(&self) {
        self.update_status(|status| status.refreshed = self.last_refresh());
    }

    async fn follow(&self, source: &Source, start: Start, monitor: &Monitor) -> Result<()> {
        self.show_success(Activity::Resting, Vec::new());
        // Build a client only to report a missing consent or secret now, before a refresh is due.
        client_for(&self.database, self.table, &self.network).await?;

        if !source.is_stream() {
            return self.refresh_on_schedule(source, start, monitor).await;
        }
        if start == Start::AfterInterval {
            return Ok(());
        }
        self.keep_stream_open().await
    }

    async fn refresh_on_schedule(
        &self,
        source: &Source,
        start: Start,
        monitor: &Monitor,
    ) -> Result<()> {
        let interval = source.refresh_interval();
        let mut next_pause = match start {
            Start::Now => Some(Duration::ZERO),
            Start::WhenDue => interval.map(|interval| self.time_until_due(interval)),
            Start::AfterInterval => interval,
        };

        while let Some(pause) = next_pause {
            sleep(pause).await;
            self.show_activity(Activity::Refreshing(0.0));
            next_pause = interval;
            match refresh(&self.database, self.table, &self.network, monitor).await {
                Ok(report) => self.show_success(Activity::Resting, report.warnings),
                Err(Error::Cancelled) => return Ok(()),
                Err(error) if should_stop_following(&error) => return Err(error),
                Err(error) => {
                    self.show_failure(&error);
                    if error.is_temporary() {
                        next_pause = interval.map(|interval| interval.min(MAX_RETRY_PAUSE));
                    }
                }
            }
        }
        Ok(())
    }

    /// Listens to the stream, and opens it again whenever it ends, with a growing pause.
    async fn keep_stream_open(&self) -> Result<()> {
        let failures_in_a_row = AtomicU32::new(0);
        let on_event = |event| match event {
            StreamEvent::Opened => self.show_success(Activity::Listening, Vec::new()),
            StreamEvent::Stored(report) => {
                // Reset the backoff only when records are stored, so that it keeps growing for a
                // source that accepts the connection and then hangs up.
                failures_in_a_row.store(0, Relaxed);
                self.show_success(Activity::Listening, report.warnings);
            }
        };

        loop {
            self.show_activity(Activity::Connecting);
            let error = match listen(&self.database, self.table, &self.network, &on_event).await {
                Ok(()) => SourceError::Ended.into(),
                Err(error) if should_stop_following(&error) => return Err(error),
                Err(error) => error,
            };
            self.show_error(Activity::Connecting, &error);

            let earlier_failures = failures_in_a_row.fetch_add(1, Relaxed);
            let mut pause = self.network.http.retry_policy().backoff(earlier_failures);
            if let Error::Net(net_error) = &error {
                pause += net_error.requested_wait();
            }
            sleep(pause).await;
        }
    }

    fn time_until_due(&self, interval: Duration) -> Duration {
        let Some(last_refresh) = self.last_refresh() else { return Duration::ZERO };
        let age = Timestamp::now().duration_since(last_refresh).unsigned_abs();
        interval.saturating_sub(age)
    }

    /// The time of the last refresh. A read error is ignored here, because the next refresh fails
    /// with the same error and reports it.
    fn last_refresh(&self) -> Option<Timestamp> {
        SourceState::read(&self.database.reader(), self.table).ok()?.refreshed()
    }

    fn show_activity(&self, activity: Activity) {
        self.update_status(|status| status.activity = activity);
    }

    fn show_success(&self, activity: Activity, warnings: Vec<String>) {
        let refreshed = self.last_refresh();
        let new_status = SourceStatus { activity, refreshed, error: None, warnings };
        self.update_status(|status| *status = new_status);
    }

    fn show_failure(&self, error: &Error) {
        let activity = Activity::waiting_for_user(error).unwrap_or(Activity::Resting);
        self.show_error(activity, error);
    }

    fn show_error(&self, activity: Activity, error: &Error) {
        self.update_status(|status| {
            status.activity = activity;
            status.error = Some(error.to_string());
        });
    }

    /// Applies `update` to this table's status, and notifies watchers only if the status changed.
    fn update_status(&self, update: impl FnOnce(&mut SourceStatus)) {
        self.statuses.send_if_modified(|statuses| {
            let status = statuses.entry(self.table).or_default();
            let before = status.clone();
            update(status);
            *status != before
        });
    }
}

/// Whether further attempts are pointless, because the database has closed or the user has to act
/// first.
fn should_stop_following(error: &Error) -> bool {
    matches!(error, Error::Closed) || Activity::waiting_for_user(error).is_some()
}
