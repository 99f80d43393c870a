//! The bar above a live table.

use kartei_core::{Activity, Edit, Followers, Network, Source, SourceStatus, TableId, live};
use kartei_mvvm::{Cx, Question, Result, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use super::dialog::SourceDialog;
use crate::window::DatabaseScope;

/// The status of a table's source, and the commands for it.
#[derive(ViewModel)]
pub(crate) struct SourceBar {
    /// None for an ordinary table.
    source: Option<Source>,
    status: SourceStatus,
    table: TableId,
    scope: DatabaseScope,
    followers: Followers,
    network: Network,
}

/// What the bar shows.
#[derive(Serialize, Type)]
struct SourceSummary {
    host: String,
    state: String,
    /// An error that needs the user's attention.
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
        Self::watch_status(cx, &followers, table);
        let source = live::source_of(&scope.database, table).ok();
        Self { source, status: SourceStatus::default(), table, scope, followers, network }
    }

    /// Reads the table's source again. The table's page calls this when the table's definition has
    /// changed.
    pub(crate) fn reload_source(&mut self) {
        self.source = live::source_of(&self.scope.database, self.table).ok();
    }

    /// None for an ordinary table.
    #[computed]
    fn summary(&self) -> Option<SourceSummary> {
        let source = self.source.as_ref()?;
        let activity = &self.status.activity;
        let paused = source.is_stream() && *activity == Activity::Resting;

        let last_refresh = self.last_refresh_text();
        let state = match activity {
            Activity::Refreshing(_) => "Refreshing…".to_owned(),
            Activity::Connecting => format!("Connecting… · {last_refresh}"),
            Activity::Listening => format!("Live · {last_refresh}"),
            _ if paused => format!("Paused · {last_refresh}"),
            _ => last_refresh,
        };
        let progress = match activity {
            Activity::Refreshing(progress) => Some(*progress),
            _ => None,
        };

        Some(SourceSummary {
            host: source.host(),
            state,
            problem: self.status.error.clone(),
            warnings: self.status.warnings.clone(),
            progress,
            paused,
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

    /// Gives consent to contact the address on screen. If sync has changed the source's address in
    /// the meantime, no consent is given.
    #[command(can_execute = needs_consent)]
    fn allow(&self) -> Result<()> {
        let database = &self.scope.database;
        let source = live::source_of(database, self.table)?;
        if self.status.activity == Activity::NeedsConsent(source.url.clone()) {
            live::allow(database, self.table, &source, &self.network.consents)?;
        }
        self.refresh()
    }

    #[computed]
    fn needs_secret(&self) -> bool {
        self.status.activity == Activity::NeedsSecret
    }

    #[command(can_execute = can_change, label = "Change the source…", icon = "settings")]
    pub(crate) async fn edit(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|bar| bar.scope.clone())?;
        let network = cx.read(|bar| bar.network.clone())?;
        let table = cx.read(|bar| bar.table)?;
        let source = cx.read(|bar| bar.source.clone())?;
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

        let followers = cx.read(|bar| bar.followers.clone())?;
        live::allow(&scope.database, table, &choice.source, &network.consents)?;
        scope.write(Edit::SetSource { table, source: Some(choice.source) }).await?;
        followers.refresh(table)?;
        Ok(())
    }

    #[command(can_execute = can_change, label = "Stop following the source…", icon = "unlink")]
    pub(crate) async fn remove(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|bar| bar.scope.clone())?;
        let table = cx.read(|bar| bar.table)?;
        let question = Question::new("Stop following the source?").message(
            "The table keeps its records, and all its fields can be edited. \
             You can undo this afterwards.",
        );
        if scope.window.dialogs.confirm(&cx, question.accept("Stop following")).await {
            scope.write(Edit::SetSource { table, source: None }).await?;
        }
        Ok(())
    }

    /// Watches the status of this table's source. Other tables' statuses cause no update.
    fn watch_status(cx: &Cx<Self>, followers: &Followers, table: TableId) {
        let mut statuses = followers.statuses();
        statuses.mark_changed();
        cx.spawn(async move |cx| {
            let mut shown = SourceStatus::default();
            while statuses.changed().await.is_ok() {
                let status = statuses.borrow_and_update().get(&table).cloned().unwrap_or_default();
                if status != shown {
                    shown = status.clone();
                    cx.update(|bar| bar.status = status)?;
                }
            }
            Ok(())
        });
    }

    fn last_refresh_text(&self) -> String {
        match self.status.refreshed {
            Some(time) => format!("Refreshed {}", self.scope.notation().show_time(time)),
            None => "Not refreshed on this device yet".to_owned(),
        }
    }

    fn can_change(&self) -> bool {
        self.scope.is_writable() && self.source.is_some()
    }

    fn is_resting(&self) -> bool {
        self.source.is_some() && self.status.activity == Activity::Resting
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
