//! Following and cancelling a write. It goes in strides, and is rolled back if it is cancelled between two.

use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use crate::{Monitor, Result};

/// How many rows one statement changes at most.
pub(super) const STRIDE: usize = 8_192;

/// An edit, undo or redo that is being written.
#[derive(Debug, Clone)]
pub struct RunningWrite {
    /// From 0 to 1. None until that is known.
    pub fraction: Option<f32>,
    /// None once it is being committed.
    cancellation: Option<CancellationToken>,
}

/// Announces a write for as long as it lives.
pub(super) struct Announcement(watch::Sender<Option<RunningWrite>>);

/// Counts the rows of a plan as they are written.
pub(super) struct Pace {
    monitor: Monitor,
    done: usize,
    total: usize,
}

impl RunningWrite {
    pub fn can_be_cancelled(&self) -> bool {
        self.cancellation.is_some()
    }

    /// The write fails and changes nothing. So do the undos and redos that were asked for meanwhile.
    pub fn cancel(&self) {
        self.cancellation.iter().for_each(CancellationToken::cancel);
    }
}

impl Announcement {
    pub(super) fn start(running: &watch::Sender<Option<RunningWrite>>) -> (Self, Monitor) {
        let (cancellation, progress) = (CancellationToken::new(), running.clone());
        running.send_replace(Some(RunningWrite {
            fraction: None,
            cancellation: Some(cancellation.clone()),
        }));
        let monitor = Monitor::new(cancellation, move |fraction| {
            progress.send_modify(|write| {
                write.iter_mut().for_each(|write| write.fraction = Some(fraction))
            });
        });
        (Self(running.clone()), monitor)
    }

    pub(super) fn commit(&self) {
        self.0.send_modify(|write| write.iter_mut().for_each(|write| write.cancellation = None));
    }
}

impl Drop for Announcement {
    fn drop(&mut self) {
        self.0.send_replace(None);
    }
}

impl Pace {
    pub(super) fn new(monitor: Monitor, total: usize) -> Self {
        Self { monitor, done: 0, total }
    }

    /// To be called before each stride. Fails if the write has been cancelled.
    pub(super) fn advance(&mut self, rows: usize) -> Result<()> {
        self.monitor.report(self.done as u64, self.total as u64);
        self.done += rows;
        self.monitor.check()
    }
}
