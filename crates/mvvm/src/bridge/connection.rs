//! Receives a view's batches, and pushes patches to the view no faster than it applies them.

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
    /// `push` is called with each patch that is not the response to a batch. It is called at most
    /// once a frame, and only after the view has applied the previously pushed patch. Until then,
    /// only the ids of the changed view-models are stored, so a slow view builds up no backlog.
    pub fn open(root: &Root, push: impl Fn(Patch) + Send + 'static) -> (Self, Snapshot) {
        let host = root.host.clone();
        let (session, first_patch) = host.turn(|| Session::open(root));
        let stale = session.stale.clone();
        let session = Arc::new(Mutex::new(session));

        let (applied_patch, applied_patch_receiver) = watch::channel(0);
        let weak_session = Arc::downgrade(&session);
        let push_loop =
            push_patches(host.clone(), weak_session, stale, applied_patch_receiver, push);
        let push_task = host.runtime().spawn(push_loop).abort_handle();

        let id = host.next_id();
        let connection = Self { id, host, session, applied_patch, push_task };
        let snapshot = Snapshot { connection: id, root: root.node.id(), patch: first_patch };
        (connection, snapshot)
    }

    /// Applies the view's calls, and returns the patch that they have caused so far.
    ///
    /// Returning the patch saves a separate message, but the returned patch may reach the view
    /// before an earlier, pushed patch. The view therefore orders patches by their numbers.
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
        // The timer starts here, so the frame includes the time to build and apply the patch.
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
