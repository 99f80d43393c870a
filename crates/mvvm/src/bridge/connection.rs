//! Receives a view's batches, and pushes patches to the view no faster than it can take them.

use std::sync::{Arc, Weak};
use std::time::Duration;

use parking_lot::Mutex;
use tokio::sync::watch;
use tokio::task::AbortHandle;

use super::session::Session;
use super::{Batch, Patch, Snapshot};
use crate::watch::StaleSet;
use crate::{Host, Refusal, Root};

/// The length of a frame at 60 frames a second.
const FRAME: Duration = Duration::from_micros(16_667);

/// Connects one view to a root view-model and all that is nested in the root. Dropping the
/// connection disconnects the view.
pub struct Connection {
    id: u32,
    host: Host,
    session: Arc<Mutex<Session>>,
    /// The number of the last patch that the view has applied.
    applied_patch: watch::Sender<u32>,
    push_task: AbortHandle,
}

impl Connection {
    /// Connects a view to `root`.
    ///
    /// Changes that the view did not ask for go to `push`: at most one patch a frame, and none
    /// until the view has applied the one before. While a patch has to wait, only the ids of the
    /// changed view-models are kept, so a slow view builds up no backlog.
    pub fn open(root: &Root, push: impl Fn(Patch) + Send + 'static) -> (Self, Snapshot) {
        let host = root.host.clone();
        let (session, first_patch) = host.turn(|| Session::open(root));
        let stale = session.stale.clone();
        let session = Arc::new(Mutex::new(session));

        let (applied_patch, applied_patch_receiver) = watch::channel(0);
        let weak_session = Arc::downgrade(&session);
        let pushing = push_patches(host.clone(), weak_session, stale, applied_patch_receiver, push);
        let push_task = host.runtime().spawn(pushing).abort_handle();

        let id = host.next_id();
        let connection = Self { id, host, session, applied_patch, push_task };
        let snapshot = Snapshot { connection: id, root: root.node.id(), patch: first_patch };
        (connection, snapshot)
    }

    /// Applies the view's calls, and returns the patch that they have caused so far.
    ///
    /// Answering with the patch saves a trip, but the answer may overtake a pushed patch. The view
    /// therefore puts patches in order by their numbers.
    pub fn receive(&self, batch: Batch) -> Result<Option<Patch>, Refusal> {
        if batch.connection != self.id {
            return Err(Refusal::Disconnected);
        }
        self.applied_patch.send_replace(batch.applied);
        if batch.calls.is_empty() {
            return Ok(None);
        }

        let patch = self.host.turn(|| {
            let mut session = self.session.lock();
            for call in batch.calls {
                session.apply(call);
            }
            session.next_patch()
        });
        Ok(patch)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.push_task.abort();
    }
}

/// Pushes a patch whenever something has changed, until the connection is dropped.
async fn push_patches(
    host: Host,
    session: Weak<Mutex<Session>>,
    stale: Arc<StaleSet>,
    mut applied_patch: watch::Receiver<u32>,
    push: impl Fn(Patch),
) {
    loop {
        stale.wait().await;
        // The frame counts from here, so it includes the time to make and apply the patch.
        let end_of_frame = tokio::time::sleep(FRAME);
        let Some(patch) = host.turn(|| session.upgrade()?.lock().next_patch()) else {
            continue;
        };
        let number = patch.number;
        push(patch);

        let is_disconnected = applied_patch.wait_for(|&applied| applied >= number).await.is_err();
        if is_disconnected {
            return;
        }
        end_of_frame.await;
    }
}
