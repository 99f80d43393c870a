use std::sync::{Arc, Weak};
use std::time::Duration;

use parking_lot::Mutex;
use tokio::sync::watch;
use tokio::task::AbortHandle;

use super::{Batch, Patch, Session, Snapshot};
use crate::watch::Stale;
use crate::{Host, Refusal, Root};

const FRAME: Duration = Duration::from_micros(16_667);

/// One view's link to a root view-model and all that is nested in it. Dropping it ends the link.
pub struct Connection {
    id: u32,
    host: Host,
    session: Arc<Mutex<Session>>,
    applied: watch::Sender<u32>,
    pusher: AbortHandle,
}

impl Connection {
    /// Connects a view to `root`.
    ///
    /// Changes that the view did not ask for go to `push`: at most one patch a frame, and none
    /// until the view has applied the one before. Until then they only pile up as a set of ids.
    pub fn open(root: &Root, push: impl Fn(Patch) + Send + 'static) -> (Self, Snapshot) {
        let host = root.host.clone();
        let (session, patch) = host.turn(|| Session::open(root));
        let stale = session.stale.clone();
        let session = Arc::new(Mutex::new(session));
        let (applied, acknowledged) = watch::channel(0);
        let pusher =
            push_patches(host.clone(), Arc::downgrade(&session), stale, acknowledged, push);
        let pusher = host.runtime().spawn(pusher).abort_handle();
        let id = host.next_id();
        (
            Self { id, host, session, applied, pusher },
            Snapshot { connection: id, root: root.node.id(), patch },
        )
    }

    /// Applies the view's calls, and returns the patch that they have caused so far.
    ///
    /// Answering with the patch saves a trip, but it may overtake a pushed one: the view puts
    /// patches in order by their numbers.
    pub fn receive(&self, batch: Batch) -> Result<Option<Patch>, Refusal> {
        if batch.connection != self.id {
            return Err(Refusal::Disconnected);
        }
        self.applied.send_replace(batch.applied);
        if batch.calls.is_empty() {
            return Ok(None);
        }
        Ok(self.host.turn(|| {
            let mut session = self.session.lock();
            batch.calls.into_iter().for_each(|call| session.apply(call));
            session.flush()
        }))
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.pusher.abort();
    }
}

async fn push_patches(
    host: Host,
    session: Weak<Mutex<Session>>,
    stale: Arc<Stale>,
    mut acknowledged: watch::Receiver<u32>,
    push: impl Fn(Patch),
) {
    loop {
        stale.wake.notified().await;
        let next_frame = tokio::time::sleep(FRAME);
        let Some(patch) = host.turn(|| session.upgrade()?.lock().flush()) else {
            continue;
        };
        let number = patch.number;
        push(patch);
        if acknowledged.wait_for(|&applied| applied >= number).await.is_err() {
            return;
        }
        next_frame.await;
    }
}
