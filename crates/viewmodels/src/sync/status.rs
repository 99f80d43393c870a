//! Sync in the status bar, and the commands for it.

use kartei_core::{
    Database, Error, Network, Notice, Origin, Remote, SyncCounts, SyncState, Syncer, sync,
};
use kartei_mvvm::{Cx, Question, Result, Toast, ViewModel, view_model};

use super::conflicts::ConflictsDialog;
use super::connect::{ConnectDialog, ConnectPurpose};
use super::summary::SyncSummary;
use crate::window::{AnyDialog, DatabaseScope};

const RECOVERY_WARNING: &str = "The server had lost changes, as after a restore from a backup. \
                                It has been sent those that this database holds.";

/// Watches a database's [`Syncer`], and counts what is pending or in conflict.
#[derive(ViewModel)]
pub(crate) struct SyncStatus {
    state: SyncState,
    /// None for a database that does not sync.
    remote: Option<Remote>,
    counts: SyncCounts,
    scope: DatabaseScope,
    syncer: Syncer,
    network: Network,
}

#[view_model]
impl SyncStatus {
    pub(crate) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        syncer: Syncer,
        network: Network,
    ) -> Self {
        follow_state(cx, &syncer);
        warn_of_recoveries(cx, &syncer, &scope);
        follow_counts(cx, scope.database.clone());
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
        SyncSummary::new(&self.state, self.remote.as_ref()?, self.pending_changes())
    }

    /// Such as "2 conflicts".
    #[computed]
    fn conflicts(&self) -> Option<String> {
        if !self.has_conflicts() {
            return None;
        }
        Some(self.scope.notation().counted(self.counts.conflicts, "conflict"))
    }

    #[command(can_execute = can_share, label = "Share this database…", icon = "cloud-upload")]
    pub(crate) async fn share(cx: Cx<Self>) -> Result<()> {
        let syncer = cx.read(|status| status.syncer.clone())?;
        Self::show_connect_dialog(&cx, ConnectPurpose::Share(syncer)).await
    }

    #[command(can_execute = can_enter_token, label = "Enter a token…", icon = "key")]
    pub(crate) async fn enter_token(cx: Cx<Self>) -> Result<()> {
        let Some(remote) = cx.read(|status| status.remote.clone())? else { return Ok(()) };
        let syncer = cx.read(|status| status.syncer.clone())?;
        Self::show_connect_dialog(&cx, ConnectPurpose::Token(syncer, remote)).await
    }

    #[command(can_execute = is_running, label = "Sync now", icon = "refresh")]
    pub(crate) fn sync_now(&self) {
        self.syncer.sync_now();
    }

    #[command(can_execute = is_copy, label = "Sync this copy too", icon = "cloud-upload")]
    async fn adopt(cx: Cx<Self>) -> Result<()> {
        let Some(remote) = cx.read(|status| status.remote.clone())? else { return Ok(()) };
        let syncer = cx.read(|status| status.syncer.clone())?;
        Ok(syncer.adopt(remote).await?)
    }

    #[command(can_execute = is_connected, label = "Stop syncing…", icon = "cloud-off")]
    pub(crate) async fn stop(cx: Cx<Self>) -> Result<()> {
        let reassurance = "The data stays, here and on the server.";
        let message = match cx.read(|status| status.pending_changes())? {
            Some(pending) => format!("The server has yet to get {pending}. {reassurance}"),
            None => reassurance.to_owned(),
        };
        let question =
            Question::new("Stop syncing this database?").message(message).accept("Stop syncing");

        let window = cx.read(|status| status.scope.window.clone())?;
        if window.dialogs.confirm(&cx, question).await {
            let syncer = cx.read(|status| status.syncer.clone())?;
            syncer.disconnect().await?;
        }
        Ok(())
    }

    #[command(can_execute = has_conflicts, label = "Resolve conflicts…", icon = "merge")]
    pub(crate) async fn show_conflicts(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|status| status.scope.clone())?;
        let build = |cx: &_, closer| ConflictsDialog::new(cx, scope.clone(), closer);
        if let Some(route_to_record) = scope.window.dialogs.show(&cx, AnyDialog::new, build).await {
            scope.go(route_to_record);
        }
        Ok(())
    }

    async fn show_connect_dialog(cx: &Cx<Self>, purpose: ConnectPurpose) -> Result<()> {
        let window = cx.read(|status| status.scope.window.clone())?;
        let network = cx.read(|status| status.network.clone())?;
        ConnectDialog::show(cx, &window, network, purpose).await;
        Ok(())
    }

    fn set_state(&mut self, state: SyncState, cx: &Cx<Self>) -> Result<()> {
        // Progress updates are frequent and never change the remote, so they skip reading it.
        let is_only_progress = matches!(state, SyncState::Syncing(_)) && self.is_connected();
        if !is_only_progress {
            self.remote = self.read_remote()?;
        }

        // Prompt for a token only while sync is starting, so as not to interrupt the user's work.
        let is_starting =
            matches!(self.state, SyncState::Unlinked | SyncState::Connecting | SyncState::Copied);
        let lacks_token = state == SyncState::NeedsToken { was_rejected: false };
        self.state = state;
        if is_starting && lacks_token && self.syncer.claim_prompt() {
            cx.execute(Self::ENTER_TOKEN, ());
        }
        Ok(())
    }

    fn read_remote(&self) -> Result<Option<Remote>> {
        match sync::connection(&self.scope.database) {
            Ok(connection) => Ok(connection.map(|connection| connection.remote)),
            Err(Error::Closed) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    /// Such as "2 changes". None if nothing is pending.
    fn pending_changes(&self) -> Option<String> {
        match self.counts.pending {
            0 => None,
            count => Some(self.scope.notation().counted(count, "change")),
        }
    }

    fn can_share(&self) -> bool {
        self.scope.is_writable() && !self.is_connected()
    }

    fn is_connected(&self) -> bool {
        self.remote.is_some()
    }

    /// Whether the file is a copy of a shared database. Sync is paused until `adopt` is run.
    fn is_copy(&self) -> bool {
        self.state == SyncState::Copied
    }

    fn can_enter_token(&self) -> bool {
        self.is_connected() && !self.is_copy()
    }

    fn is_running(&self) -> bool {
        self.can_enter_token() && !matches!(self.state, SyncState::NeedsToken { .. })
    }

    fn has_conflicts(&self) -> bool {
        self.counts.conflicts > 0
    }
}

fn follow_state(cx: &Cx<SyncStatus>, syncer: &Syncer) {
    let mut states = syncer.state();
    states.mark_changed();
    cx.spawn(async move |cx| {
        while states.changed().await.is_ok() {
            let state = states.borrow_and_update().clone();
            cx.update(|status| status.set_state(state, &cx))??;
        }
        Ok(())
    });
}

/// Shows a warning each time the syncer finds that the server has lost changes.
fn warn_of_recoveries(cx: &Cx<SyncStatus>, syncer: &Syncer, scope: &DatabaseScope) {
    let mut recoveries = syncer.recoveries();
    let toasts = scope.window.toasts.clone();
    cx.spawn(async move |_| {
        while recoveries.changed().await.is_ok() {
            toasts.show(Toast::warning(RECOVERY_WARNING));
        }
        Ok(())
    });
}

/// Recounts pending changes and conflicts after each write that may affect them. Only one count
/// runs at a time, however fast the writes come.
fn follow_counts(cx: &Cx<SyncStatus>, database: Database) {
    cx.spawn(async move |cx| {
        loop {
            let mut notices = database.subscribe();
            let snapshot = match CountsSnapshot::read(&database).await {
                Ok(snapshot) => snapshot,
                Err(Error::Closed) => return Ok(()),
                Err(error) => return Err(error.into()),
            };
            cx.update(|status| status.counts = snapshot.counts)?;

            // An error means that notices were missed, which also triggers a recount.
            while let Ok(notice) = notices.recv().await {
                if snapshot.may_be_changed_by(&notice) {
                    break;
                }
            }
        }
    });
}

/// The counts of a database, and whether it was syncing when they were taken.
struct CountsSnapshot {
    counts: SyncCounts,
    is_connected: bool,
}

impl CountsSnapshot {
    async fn read(database: &Database) -> kartei_core::Result<Self> {
        let counts = database.read(sync::counts).await?;
        Ok(Self { counts, is_connected: sync::connection(database)?.is_some() })
    }

    fn may_be_changed_by(&self, notice: &Notice) -> bool {
        let may_become_pending = self.is_connected && !notice.changes.is_empty();
        match notice.origin {
            // Another program may have connected the database, or synced it.
            Origin::Sync | Origin::Elsewhere => true,
            // Resolving a conflict has this origin, and conflicts remain after a disconnect.
            Origin::Window => may_become_pending || self.counts.conflicts > 0,
            _ => may_become_pending,
        }
    }
}
