//! Progress and cancellation of slow work.

use std::sync::Arc;

use tokio_util::sync::CancellationToken;

use crate::error::{Error, Result};

/// Lets a caller track the progress of slow work and cancel it. The default monitor does neither.
#[derive(Clone, Default)]
pub struct Monitor {
    cancellation: CancellationToken,
    on_progress: Option<Arc<dyn Fn(f32) + Send + Sync>>,
}

impl Monitor {
    /// `on_progress` is called with fractions from 0 to 1, on any thread.
    pub fn new(
        cancellation: CancellationToken,
        on_progress: impl Fn(f32) + Send + Sync + 'static,
    ) -> Self {
        Self { cancellation, on_progress: Some(Arc::new(on_progress)) }
    }

    /// Fails if the work has been cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancellation.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Awaits `work`, but drops it and fails as soon as the monitor is cancelled.
    pub(crate) async fn run<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        match self.cancellation.run_until_cancelled(work).await {
            Some(result) => result,
            None => Err(Error::Cancelled),
        }
    }

    /// A monitor that is cancelled together with this one, but reports no progress.
    pub(crate) fn silent(&self) -> Self {
        Self { cancellation: self.cancellation.clone(), on_progress: None }
    }

    pub(crate) fn report(&self, done: u64, total: u64) {
        if let Some(on_progress) = &self.on_progress {
            on_progress(done as f32 / total.max(1) as f32);
        }
    }

    /// Returns a monitor for one step of the work. It maps the step's progress, 0 to 1, onto the
    /// range `start` to `end` of this monitor.
    pub(crate) fn step(&self, start: f32, end: f32) -> Self {
        let Some(report_whole) = self.on_progress.clone() else { return self.silent() };
        Self::new(self.cancellation.clone(), move |fraction| {
            report_whole(start + fraction * (end - start));
        })
    }
}
