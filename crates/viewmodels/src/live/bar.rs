use kartei_core::{Activity, Edit, Followers, Network, Source, SourceStatus, TableId};
use kartei_mvvm::{Cx, Question, Result, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use super::dialog::SourceDialog;
use crate::window::DatabaseScope;

/// How a table's source is doing, and the commands for it.
#[derive(ViewModel)]
pub(crate) struct SourceBar {
    status: SourceStatus,
    table: TableId,
    scope: DatabaseScope,
    followers: Followers,
    network: Network,
}

#[derive(Serialize, Type)]
struct SourceSummary {
    host: String,
    state: String,
    /// What the user should see to.
    problem: Option<String>,
    warnings: Vec<String>,
    progress: Option<f32>,
    paused: bool,
}

#[view_model]
impl SourceBar {
    pub(crate) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        followers: Followers,
        network: Network,
        table: TableId,
    ) -> Self {
        let mut statuses = followers.statuses();
        statuses.mark_changed();
        cx.spawn(async move |cx| {
            while statuses.changed().await.is_ok() {
                let status = statuses.borrow_and_update().get(&table).cloned().unwrap_or_default();
                cx.update(|own| own.status = status)?;
            }
            Ok(())
        });
        Self { status: SourceStatus::default(), table, scope, followers, network }
    }

    /// None for an ordinary table.
    #[computed]
    fn summary(&self) -> Option<SourceSummary> {
        let (source, SourceStatus { activity, refreshed, error, warnings }) =
            (self.source()?, self.status.clone());
        let last = refreshed.map_or_else(
            || "Not refreshed on this device yet".to_owned(),
            |time| format!("Refreshed {}", self.scope.notation().show_time(time)),
        );
        let state = match activity {
            Activity::Refreshing(_) => "Refreshing…".to_owned(),
            Activity::Connecting => format!("Connecting… · {last}"),
            Activity::Listening => format!("Live · {last}"),
            Activity::Resting if source.is_stream() => format!("Paused · {last}"),
            _ => last,
        };
        let progress = if let Activity::Refreshing(done) = activity { Some(done) } else { None };
        Some(SourceSummary {
            host: source.host(),
            state,
            problem: error,
            warnings,
            progress,
            paused: activity == Activity::Resting && source.is_stream(),
        })
    }

    #[command(can_execute = is_resting, label = "Refresh", icon = "refresh", shortcut = "F5")]
    pub(crate) fn refresh(&self) -> Result<()> {
        Ok(self.followers.refresh(self.table)?)
    }

    /// Cancels a refresh, or pauses a stream.
    #[command(can_execute = is_busy)]
    fn stop(&self) -> Result<()> {
        Ok(self.followers.stop(self.table)?)
    }

    /// Agrees to the address that is on screen, and to no other that has been synced in since.
    #[command(can_execute = needs_consent)]
    fn allow(&self) -> Result<()> {
        let is_shown =
            |source: &Source| self.status.activity == Activity::NeedsConsent(source.url.clone());
        if let Some(source) = self.source().filter(is_shown) {
            kartei_core::live::allow(
                &self.scope.database,
                self.table,
                &source,
                &self.network.consents,
            )?;
        }
        self.refresh()
    }

    #[computed]
    fn needs_secret(&self) -> bool {
        self.status.activity == Activity::NeedsSecret
    }

    #[command(can_execute = can_change, label = "Change the source…", icon = "settings")]
    pub(crate) async fn edit(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|own| own.scope.clone())?;
        let network = cx.read(|own| own.network.clone())?;
        let table = cx.read(|own| own.table)?;
        let source = cx.read(Self::source)?;
        let catalogue = scope.database.catalogue();

        let asking = SourceDialog::show(
            &cx,
            &scope.window,
            network.clone(),
            scope.notation(),
            catalogue,
            source,
        );
        let Some(choice) = asking.await else { return Ok(()) };

        let followers = cx.read(|own| own.followers.clone())?;
        kartei_core::live::allow(&scope.database, table, &choice.source, &network.consents)?;
        scope.write(Edit::SetSource { table, source: Some(choice.source) }).await?;
        followers.refresh(table)?;
        Ok(())
    }

    #[command(can_execute = can_change, label = "Stop following the source…", icon = "unlink")]
    pub(crate) async fn remove(cx: Cx<Self>) -> Result<()> {
        let (scope, table) = cx.read(|own| (own.scope.clone(), own.table))?;
        let question = Question::new("Stop following the source?").message("The table keeps its records, and all its fields can be edited. You can undo this afterwards.");
        if scope.window.dialogs.confirm(&cx, question.accept("Stop following")).await {
            scope.write(Edit::SetSource { table, source: None }).await?;
        }
        Ok(())
    }

    fn source(&self) -> Option<Source> {
        kartei_core::live::source_of(&self.scope.database, self.table).ok()
    }

    fn can_change(&self) -> bool {
        self.scope.is_writable() && self.source().is_some()
    }

    fn is_resting(&self) -> bool {
        self.source().is_some() && self.status.activity == Activity::Resting
    }

    fn is_busy(&self) -> bool {
        matches!(
            self.status.activity,
            Activity::Refreshing(_) | Activity::Connecting | Activity::Listening
        )
    }

    fn needs_consent(&self) -> bool {
        matches!(self.status.activity, Activity::NeedsConsent(_))
    }
}
