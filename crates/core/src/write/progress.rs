//! Progress and cancellation of the edit, undo or redo that is being written.

use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use crate::monitor::Monitor;

/// An edit, undo or redo that is being written.
#[derive(Debug, Clone)]
pub struct RunningWrite {
    /// The progress from 0 to 1, or `None` until the first report.
    pub fraction: Option<f32>,
    /// None once the write is being committed.
    cancellation: Option<CancellationToken>,
}

/// Publishes a [`RunningWrite`] until it is dropped.
pub(super) struct ProgressPublisher {
    running: watch::Sender<Option<RunningWrite>>,
    cancellation: CancellationToken,
}

impl RunningWrite {
    pub fn can_be_cancelled(&self) -> bool {
        self.cancellation.is_some()
    }

    /// Makes the write fail and change nothing. Undos and redos that are queued behind it fail too.
    pub fn cancel(&self) {
        if let Some(cancellation) = &self.cancellation {
            cancellation.cancel();
        }
    }
}

impl ProgressPublisher {
    pub(super) fn start(running: &watch::Sender<Option<RunningWrite>>) -> Self {
        let cancellation = CancellationToken::new();
        let write = RunningWrite { fraction: None, cancellation: Some(cancellation.clone()) };
        running.send_replace(Some(write));
        Self { running: running.clone(), cancellation }
    }

    /// Returns the monitor that the write uses to report progress and to check for cancellation.
    pub(super) fn monitor(&self) -> Monitor {
        let running = self.running.clone();
        Monitor::new(self.cancellation.clone(), move |fraction| {
            running.send_modify(|write| {
                if let Some(write) = write {
                    write.fraction = Some(fraction);
                }
            });
        })
    }

    /// Marks the write as no longer cancellable.
    pub(super) fn begin_commit(&self) {
        self.running.send_modify(|write| {
            if let Some(write) = write {
                write.cancellation = None;
            }
        });
    }
}

impl Drop for ProgressPublisher {
    fn drop(&mut self) {
        self.running.send_replace(None);
    }
}
