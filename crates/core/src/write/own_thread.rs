//! Runs the writer's blocking work outside tokio's pool of blocking threads.
//!
//! An import blocks a thread of that pool while it waits for its write. If the write also needed a
//! pool thread, enough concurrent imports and queries would exhaust the pool and deadlock.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use tokio::sync::oneshot;

use crate::error::{Result, StorageFault};

/// Starts `work` at once. If it panics, so does the returned future.
pub(super) fn run_on_own_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<impl Future<Output = T>> {
    let (reply, outcome) = oneshot::channel();
    let run_and_reply = move || {
        // Sending fails only if the writer has stopped, and then the result is not needed.
        reply.send(catch_unwind(AssertUnwindSafe(work))).ok();
    };
    std::thread::Builder::new()
        .spawn(run_and_reply)
        .map_err(|cause| StorageFault::Other(format!("no thread can be started ({cause})")))?;

    Ok(async {
        match outcome.await.expect("the thread always replies") {
            Ok(value) => value,
            Err(panic) => resume_unwind(panic),
        }
    })
}
