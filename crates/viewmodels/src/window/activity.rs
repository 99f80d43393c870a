//! Detects whether the user has continued working during a slow command.
//!
//! A slow command normally shows its result when it finishes. It must not do so if the user has
//! continued working, because their next keys would go to that result.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Counts what the user does in a window. Clones share the count.
#[derive(Clone, Default)]
pub(crate) struct UserActivity {
    count: Arc<AtomicU64>,
}

/// The moment at which some slow work began.
pub(crate) struct ActivityCheckpoint {
    activity: UserActivity,
    count_at_start: u64,
}

impl UserActivity {
    /// Notes that the user has typed, or has moved the cursor or the page.
    pub(crate) fn record(&self) {
        self.count.fetch_add(1, Relaxed);
    }

    pub(crate) fn checkpoint(&self) -> ActivityCheckpoint {
        ActivityCheckpoint { activity: self.clone(), count_at_start: self.count.load(Relaxed) }
    }
}

impl ActivityCheckpoint {
    /// Whether the user has done nothing since the checkpoint was taken.
    pub(crate) fn user_has_been_idle(&self) -> bool {
        self.activity.count.load(Relaxed) == self.count_at_start
    }
}
