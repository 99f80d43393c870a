//! Puts the state of sync into words, for the status bar.

use kartei_core::{Remote, SyncState};
use serde::Serialize;
use specta::Type;

#[derive(Serialize, Type)]
pub(super) struct SyncSummary {
    mood: SyncMood,
    label: String,
    /// Where the database syncs.
    remote: String,
    details: Vec<String>,
    progress: Option<f32>,
}

/// Decides the icon and its colour.
#[derive(Serialize, Type)]
#[serde(rename_all = "kebab-case")]
enum SyncMood {
    Synced,
    Busy,
    Offline,
    Attention,
}

/// The part of a summary that depends on the sync state.
struct Wording {
    mood: SyncMood,
    label: &'static str,
    details: Vec<String>,
}

impl SyncSummary {
    /// Returns `None` for a database that does not sync. `pending` is a text such as "2 changes",
    /// or `None` if nothing is pending.
    pub(super) fn new(state: &SyncState, remote: &Remote, pending: Option<String>) -> Option<Self> {
        let Wording { mood, label, details } = Wording::of(state, pending.is_some())?;
        let label = match pending {
            Some(pending) => format!("{label} · {pending} pending"),
            None => label.to_owned(),
        };
        let progress = match state {
            SyncState::Syncing(fraction_done) => Some(*fraction_done),
            _ => None,
        };
        Some(Self { mood, label, remote: remote.to_string(), details, progress })
    }
}

impl Wording {
    fn of(state: &SyncState, has_pending_changes: bool) -> Option<Self> {
        use SyncMood::{Attention, Busy, Offline, Synced};
        Some(match state {
            SyncState::Unlinked => return None,
            SyncState::Copied => Self::new(Attention, "Sync paused").with(
                "This file is a copy of a shared database. If it syncs too, its changes are merged with the others'.",
            ),
            SyncState::NeedsToken { was_rejected: false } => Self::new(Attention, "Token needed")
                .with("Your changes are saved here until you enter it."),
            SyncState::NeedsToken { was_rejected: true } => Self::new(Attention, "Token refused")
                .with("The server no longer accepts the token. Your changes are saved here."),
            SyncState::Connecting => Self::new(Busy, "Connecting"),
            SyncState::Syncing(_) => Self::new(Busy, "Syncing"),
            SyncState::Synced { set_aside, .. } if !set_aside.is_empty() => {
                Self { mood: Attention, label: "Set aside", details: set_aside.clone() }
            }
            SyncState::Synced { is_read_only: true, .. } => Self::new(Synced, "Read-only")
                .with("This token may only read. You get the others' changes, and yours stay here."),
            // The next round is about to start.
            SyncState::Synced { .. } if has_pending_changes => Self::new(Busy, "Syncing"),
            SyncState::Synced { .. } => {
                Self::new(Synced, "Synced").with("The server has all your changes.")
            }
            SyncState::Offline(cause) => Self::new(Offline, "Offline")
                .with(cause)
                .with("Your changes are saved here, and sent when it is back."),
            SyncState::Failed(cause) => Self::new(Attention, "Sync failed").with(cause),
        })
    }

    fn new(mood: SyncMood, label: &'static str) -> Self {
        Self { mood, label, details: Vec::new() }
    }

    /// Appends a line to `details`.
    fn with(mut self, detail: &str) -> Self {
        self.details.push(detail.to_owned());
        self
    }
}
