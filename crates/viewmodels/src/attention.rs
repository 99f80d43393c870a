//! Slow work ends by showing its result, but not under the hands of a user who has gone on
//! meanwhile: their next keys would land in it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Counts what the user does in a window. Clones share it.
#[derive(Clone, Default)]
pub(crate) struct Attention(Arc<AtomicU64>);

pub(crate) struct Wait {
    attention: Attention,
    since: u64,
}

impl Attention {
    /// The user has typed, or moved the cursor or the page.
    pub(crate) fn stir(&self) {
        self.0.fetch_add(1, Relaxed);
    }

    pub(crate) fn wait(&self) -> Wait {
        Wait { attention: self.clone(), since: self.0.load(Relaxed) }
    }
}

impl Wait {
    pub(crate) fn is_unbroken(&self) -> bool {
        self.attention.0.load(Relaxed) == self.since
    }
}
