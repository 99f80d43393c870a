use kartei_core::{Network, Remote, SyncCounts, SyncState, Syncer};
use kartei_mvvm::{Cx, Question, Result, Toast, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use super::conflicts::ConflictsDialog;
use super::connect::{ConnectDialog, ConnectPurpose};
use crate::window::{AnyDialog, DatabaseScope};

/// Sync in the status bar, and the commands for it.
#[derive(ViewModel)]
pub(crate) struct SyncStatus {
    state: SyncState,
    remote: Option<Remote>,
    counts: SyncCounts,
    scope: DatabaseScope,
    syncer: Syncer,
    network: Network,
}

#[derive(Serialize, Type)]
struct SyncSummary {
    mood: SyncMood,
    label: String,
    /// Where it syncs.
    remote: String,
    details: Vec<String>,
    progress: Option<f32>,
}

#[derive(Serialize, Type)]
#[serde(rename_all = "kebab-case")]
enum SyncMood {
    Synced,
    Busy,
    Offline,
    Attention,
}

#[view_model]
impl SyncStatus {
    pub(crate) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        syncer: Syncer,
        network: Network,
    ) -> Self {
        let mut states = syncer.state();
        let mut recoveries = syncer.recoveries();
        states.mark_changed();
        cx.spawn(async move |cx| {
            while states.changed().await.is_ok() {
                let state = states.borrow_and_update().clone();
                cx.update(|own| own.enter(state, &cx))??;
            }
            Ok(())
        });
        let toasts = scope.window.toasts.clone();
        cx.spawn(async move |_| {
            while recoveries.changed().await.is_ok() {
                toasts.show(Toast::warning("The server had lost changes, as after a restore from a backup. It has been sent those that this database holds."));
            }
            Ok(())
        });
        let database = scope.database.clone();
        cx.spawn(async move |cx| {
            loop {
                // One count at a time, however fast the writes come.
                let mut notices = database.subscribe();
                let counts = match database.read(kartei_core::sync::counts).await {
                    Err(kartei_core::Error::Closed) => return Ok(()),
                    counts => counts?,
                };
                cx.update(|own| own.counts = counts)?;
                notices.recv().await.ok();
            }
        });
        Self {
            state: SyncState::Unlinked,
            remote: None,
            counts: SyncCounts::default(),
            scope,
            syncer,
            network,
        }
    }

    /// None for a database that does not sync.
    #[computed]
    fn summary(&self) -> Option<SyncSummary> {
        let say = |sentences: &[&str]| sentences.iter().map(ToString::to_string).collect();
        let (mood, label, details) = match &self.state {
            SyncState::Unlinked => return None,
            SyncState::Copied => (
                SyncMood::Attention,
                "Sync paused",
                say(&[
                    "This file is a copy of a shared database. If it syncs too, its changes are merged with the others'.",
                ]),
            ),
            SyncState::NeedsToken { was_rejected: false } => (
                SyncMood::Attention,
                "Token needed",
                say(&["Your changes are saved here until you enter it."]),
            ),
            SyncState::NeedsToken { was_rejected: true } => (
                SyncMood::Attention,
                "Token refused",
                say(&["The server no longer accepts the token. Your changes are saved here."]),
            ),
            SyncState::Connecting => (SyncMood::Busy, "Connecting", Vec::new()),
            SyncState::Syncing(_) => (SyncMood::Busy, "Syncing", Vec::new()),
            SyncState::Synced { set_aside: aside, .. } if !aside.is_empty() => {
                (SyncMood::Attention, "Set aside", aside.clone())
            }
            SyncState::Synced { is_read_only: true, .. } => (
                SyncMood::Synced,
                "Read-only",
                say(&[
                    "This token may only read. You get the others' changes, and yours stay here.",
                ]),
            ),
            SyncState::Synced { .. } if self.counts.pending > 0 => {
                (SyncMood::Busy, "Syncing", Vec::new())
            }
            SyncState::Synced { .. } => {
                (SyncMood::Synced, "Synced", say(&["The server has all your changes."]))
            }
            SyncState::Offline(cause) => (
                SyncMood::Offline,
                "Offline",
                say(&[cause, "Your changes are saved here, and sent when it is back."]),
            ),
            SyncState::Failed(cause) => (SyncMood::Attention, "Sync failed", say(&[cause])),
        };
        let label = match self.counts.pending {
            0 => label.to_owned(),
            pending => {
                format!("{label} · {} pending", self.scope.notation().counted(pending, "change"))
            }
        };
        let progress = if let SyncState::Syncing(done) = self.state { Some(done) } else { None };
        Some(SyncSummary {
            mood,
            label,
            remote: self.remote.as_ref()?.to_string(),
            details,
            progress,
        })
    }

    /// Such as "2 conflicts".
    #[computed]
    fn conflicts(&self) -> Option<String> {
        self.has_conflicts()
            .then(|| self.scope.notation().counted(self.counts.conflicts, "conflict"))
    }

    #[command(can_execute = can_share, label = "Share this database…", icon = "cloud-upload")]
    pub(crate) async fn share(cx: Cx<Self>) -> Result<()> {
        let syncer = cx.read(|own| own.syncer.clone())?;
        Self::connect(&cx, ConnectPurpose::Share(syncer)).await
    }

    #[command(can_execute = may_take_token, label = "Enter a token…", icon = "key")]
    pub(crate) async fn enter_token(cx: Cx<Self>) -> Result<()> {
        let Some(remote) = cx.read(|own| own.remote.clone())? else { return Ok(()) };
        let syncer = cx.read(|own| own.syncer.clone())?;
        Self::connect(&cx, ConnectPurpose::Token(syncer, remote)).await
    }

    #[command(can_execute = is_running, label = "Sync now", icon = "refresh")]
    pub(crate) fn sync_now(&self) {
        self.syncer.sync_now();
    }

    #[command(can_execute = is_copy, label = "Sync this copy too", icon = "cloud-upload")]
    async fn adopt(cx: Cx<Self>) -> Result<()> {
        let (syncer, Some(remote)) = cx.read(|own| (own.syncer.clone(), own.remote.clone()))?
        else {
            return Ok(());
        };
        Ok(syncer.adopt(remote).await?)
    }

    #[command(can_execute = is_linked, label = "Stop syncing…", icon = "cloud-off")]
    pub(crate) async fn stop(cx: Cx<Self>) -> Result<()> {
        let (scope, pending) = cx.read(|own| (own.scope.clone(), own.counts.pending))?;
        let unsent = if pending > 0 {
            format!("The server has yet to get {}. ", scope.notation().counted(pending, "change"))
        } else {
            String::new()
        };
        let question = Question::new("Stop syncing this database?")
            .message(unsent + "The data stays, here and on the server.");
        if scope.window.dialogs.confirm(&cx, question.accept("Stop syncing")).await {
            let syncer = cx.read(|own| own.syncer.clone())?;
            syncer.disconnect().await?;
        }
        Ok(())
    }

    #[command(can_execute = has_conflicts, label = "Resolve conflicts…", icon = "merge")]
    pub(crate) async fn show_conflicts(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|own| own.scope.clone())?;
        let build = |cx: &_, closer| ConflictsDialog::new(cx, scope.clone(), closer);
        if let Some(record) = scope.window.dialogs.show(&cx, AnyDialog::new, build).await {
            scope.go(record);
        }
        Ok(())
    }

    async fn connect(cx: &Cx<Self>, purpose: ConnectPurpose) -> Result<()> {
        let window = cx.read(|own| own.scope.window.clone())?;
        let network = cx.read(|own| own.network.clone())?;
        ConnectDialog::show(cx, &window, network, purpose).await;
        Ok(())
    }

    fn enter(&mut self, state: SyncState, cx: &Cx<Self>) -> Result<()> {
        if !matches!(state, SyncState::Syncing(_)) || self.remote.is_none() {
            self.remote = match kartei_core::sync::connection(&self.scope.database) {
                Err(kartei_core::Error::Closed) => None,
                link => link?.map(|link| link.remote),
            };
        }
        // Only in the window that opens the database, and not while the user is at work.
        let is_opening =
            matches!(self.state, SyncState::Unlinked | SyncState::Connecting | SyncState::Copied);
        self.state = state;
        if is_opening
            && self.state == (SyncState::NeedsToken { was_rejected: false })
            && self.syncer.claim_prompt()
        {
            cx.execute(Self::ENTER_TOKEN, ());
        }
        Ok(())
    }

    fn can_share(&self) -> bool {
        self.scope.is_writable() && self.remote.is_none()
    }

    fn is_linked(&self) -> bool {
        self.remote.is_some()
    }

    fn is_copy(&self) -> bool {
        self.state == SyncState::Copied
    }

    fn may_take_token(&self) -> bool {
        self.is_linked() && !self.is_copy()
    }

    fn is_running(&self) -> bool {
        self.may_take_token() && !matches!(self.state, SyncState::NeedsToken { .. })
    }

    fn has_conflicts(&self) -> bool {
        self.counts.conflicts > 0
    }
}
