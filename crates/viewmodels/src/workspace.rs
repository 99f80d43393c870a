use std::path::PathBuf;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use kartei_core::{Draft, ImageId, Origin, Step};
use kartei_mvvm::{Built, Cx, Navigator, Outlet, Page, Result, Toast, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;
use tokio::sync::broadcast::error::RecvError;

use crate::desk::Lease;
use crate::drafts::DraftOffer;
use crate::export::Exporter;
use crate::grid::{CellSaver, Editor, Grid};
use crate::pending_edits::PendingEdits;
use crate::record::{Form, ImageTarget, RecordPage};
use crate::routes::{AppRoute, DatabaseRoute};
use crate::saving::Saving;
use crate::scope::Scope;
use crate::services::WindowServices;
use crate::shell::keep_backing_up;
use crate::sidebar::Sidebar;
use crate::sync::SyncStatus;
use crate::table::TablePage;
use crate::tabs::TabStrip;
use crate::undo::take_step;
use crate::welcome::DatabaseLabel;

/// An open database: its tables, and the one that is shown.
#[derive(ViewModel)]
pub(crate) struct Workspace {
    #[observable]
    label: DatabaseLabel,
    #[observable]
    pub(crate) sidebar: Vm<Sidebar>,
    #[observable]
    pub(crate) tabs: Vm<TabStrip>,
    #[observable]
    exporter: Vm<Exporter>,
    #[observable]
    saving: Vm<Saving>,
    #[observable]
    pub(crate) sync: Vm<SyncStatus>,
    #[observable]
    draft_offer: Vm<DraftOffer>,
    #[observable]
    current: Option<WorkspacePage>,
    /// Given back on leaving.
    lease: Option<Lease>,
    scope: Scope,
    cx: Cx<Self>,
}

#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
pub(crate) enum WorkspacePage {
    NoTables(Vm<NoTables>),
    Table(Vm<TablePage>),
    Record(Vm<RecordPage>),
}

/// The page of a database that is still empty.
#[derive(ViewModel)]
pub(crate) struct NoTables;

#[view_model]
impl NoTables {}

impl Page for NoTables {
    type Route = DatabaseRoute;
}

/// The message that a write has been committed. Through links, it may show in any table.
pub(crate) struct DataChanged {
    /// Whether it was sync's or a source's, which can come without pause.
    pub(crate) is_background: bool,
}

#[view_model]
impl Workspace {
    pub(crate) fn new(cx: &Cx<Self>, lease: Lease, window: WindowServices) -> Self {
        let scope = Scope {
            number: lease.number,
            database: lease.database.clone(),
            syncer: lease.syncer.clone(),
            followers: lease.followers.clone(),
            pending_edits: PendingEdits::default(),
            window,
        };
        if let Some(warning) = scope.database.cloud_warning() {
            scope.window.toasts.show(Toast::warning(warning));
        }
        Self::watch_drafts(cx);
        cx.spawn(|_| keep_backing_up(scope.services().backups.clone(), scope.database.clone()));
        let mut notices = scope.database.subscribe();
        cx.spawn(async move |cx| {
            loop {
                let is_background = match notices.recv().await {
                    Ok(notice) => {
                        matches!(notice.origin, Origin::Sync | Origin::Source | Origin::Elsewhere)
                    }
                    Err(RecvError::Lagged(_)) => true,
                    Err(RecvError::Closed) => return Ok(()),
                };
                cx.update(|workspace| workspace.data_changed(DataChanged { is_background }))?;
            }
        });
        Self {
            label: DatabaseLabel::new(scope.database.path()),
            sidebar: cx.create(|_| Sidebar { scope: scope.clone() }),
            exporter: cx.create(|cx| Exporter::new(cx, scope.clone())),
            saving: cx.create(|cx| Saving::new(cx, &scope.database)),
            sync: cx.create(|cx| SyncStatus::new(cx, scope.clone())),
            tabs: cx.create(|_| TabStrip::new(scope.clone())),
            draft_offer: cx.create(|own| {
                DraftOffer::new(own, scope.clone(), lease.drafts.clone(), cx.clone())
            }),
            lease: Some(lease),
            current: None,
            scope,
            cx: cx.clone(),
        }
    }

    /// Why nothing can be changed. Null if that is not so.
    #[computed]
    fn read_only_reason(&self) -> Option<String> {
        self.scope.database.read_only().map(|cause| kartei_core::Error::from(cause).to_string())
    }

    #[command(parallel, can_execute = can_undo, label = "Undo", icon = "undo", shortcut = "Mod+Z")]
    pub(crate) async fn undo(cx: Cx<Self>) -> Result<()> {
        take_step(&cx, Step::Undo).await
    }

    #[command(parallel, can_execute = can_redo, label = "Redo", icon = "redo", shortcut = "Mod+Shift+Z")]
    pub(crate) async fn redo(cx: Cx<Self>) -> Result<()> {
        take_step(&cx, Step::Redo).await
    }

    /// An image's preview as a `data:` URL, or null if the database has no such image.
    #[command(parallel)]
    async fn preview(cx: Cx<Self>, image: ImageId) -> Result<Option<String>> {
        let reading = cx
            .read(|workspace| workspace.scope.database.read(move |reader| reader.preview(image)))?;
        match reading.await {
            Ok(preview) => Ok(Some(format!(
                "data:{};base64,{}",
                preview.media_type(),
                BASE64_STANDARD.encode(&preview.0)
            ))),
            Err(kartei_core::Error::Deleted(_) | kartei_core::Error::Closed) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    #[command(can_execute = shows_table, label = "Copy a link to this page", icon = "link")]
    pub(crate) async fn copy_link(cx: Cx<Self>) -> Result<()> {
        let (scope, route) = cx.read(|workspace| (workspace.scope(), workspace.route()))?;
        scope.copy_link(route).await
    }

    #[command(can_execute = can_open_window, label = "Open this page in a window", icon = "app-window")]
    pub(crate) async fn open_window(cx: Cx<Self>) -> Result<()> {
        let (scope, route) = cx.read(|workspace| (workspace.scope(), workspace.route()))?;
        scope.open_window(route).await
    }

    #[command(can_execute = can_change_table, label = "Rename the table…")]
    pub(crate) fn rename_table(&self) {
        self.route()
            .target()
            .into_iter()
            .for_each(|(table, _)| drop(self.sidebar.execute(Sidebar::RENAME_TABLE, table)));
    }

    #[command(can_execute = can_change_table, label = "Delete the table…", icon = "trash")]
    pub(crate) fn delete_table(&self) {
        self.route()
            .target()
            .into_iter()
            .for_each(|(table, _)| drop(self.sidebar.execute(Sidebar::DELETE_TABLE, table)));
    }

    #[command(internal)]
    fn remember(&self) -> Result<()> {
        let target = self.route().target();
        self.tabs.update(|tabs| target.into_iter().for_each(|target| tabs.visit(target)));
        self.scope
            .window
            .desk
            .change_preferences(|preferences| preferences.note_open(&self.scope.database, target))
    }

    pub(crate) fn title(&self) -> String {
        match self.form().filter(|_| !self.shows_table()) {
            Some(form) => form.read(Form::title),
            None => self.table_page().map_or_else(
                || self.label.name.clone(),
                |page| format!("{} – {}", page.read(|page| page.name.clone()), self.label.name),
            ),
        }
    }

    pub(crate) fn table_page(&self) -> Option<Vm<TablePage>> {
        if let Some(WorkspacePage::Table(page)) = &self.current { Some(page.clone()) } else { None }
    }

    pub(crate) fn has_changed_form(&self) -> bool {
        self.form().is_some_and(|form| form.read(Form::is_changed))
    }

    /// Where an image goes that is dropped on the window.
    pub(crate) fn image_target(&self) -> Result<ImageTarget> {
        ImageTarget::find(self.form(), self.grid())
    }

    pub(crate) async fn take_image(workspace: &Vm<Self>, path: PathBuf) -> Result<()> {
        let (scope, target) =
            workspace.read(|workspace| (workspace.scope(), workspace.image_target()));
        target?.fill(&scope, path).await
    }

    pub(crate) fn form(&self) -> Option<Vm<Form>> {
        match self.current.as_ref()? {
            WorkspacePage::NoTables(_) => None,
            WorkspacePage::Table(page) => {
                page.read(|page| page.pane.read(|pane| pane.form.clone()))
            }
            WorkspacePage::Record(page) => page.read(|page| page.form.clone()),
        }
    }

    fn shows_table(&self) -> bool {
        self.table_page().is_some()
    }

    fn can_change_table(&self) -> bool {
        self.shows_table() && self.scope.is_writable()
    }

    fn can_open_window(&self) -> bool {
        self.shows_table() && self.scope.window.desk.has_many_windows()
    }

    fn can_undo(&self) -> bool {
        self.scope.is_writable() && self.scope.database.next_steps().undo.is_some()
    }

    fn can_redo(&self) -> bool {
        self.scope.is_writable() && self.scope.database.next_steps().redo.is_some()
    }

    /// Keeps this window's drafts in the database: soon after each change, and at once when they are gone.
    fn watch_drafts(cx: &Cx<Self>) {
        let workspace = cx.clone();
        cx.observe(
            |cx| cx.read(Self::drafts),
            move |drafts| {
                let command =
                    if drafts.is_empty() { Self::KEEP_DRAFTS } else { Self::KEEP_DRAFTS_SOON };
                workspace.execute(command, ());
            },
        );
    }

    #[command(internal)]
    fn keep_drafts(&self) {
        if let Some(lease) = &self.lease {
            lease.drafts.keep(&self.scope.window.key, self.drafts());
        }
    }

    #[command(internal, debounce_ms = 1000)]
    async fn keep_drafts_soon(cx: Cx<Self>) -> Result<()> {
        Ok(cx.read(Self::keep_drafts)?)
    }

    /// For an end of the app that the user is not asked about.
    pub(crate) async fn save_what_can_be(workspace: &Vm<Self>) {
        workspace.read(Self::keep_drafts);
        if let Some(grid) = workspace.read(Self::grid) {
            Editor::finish(&grid.read(Grid::editor)).await;
            // That may have been refused.
            workspace.read(Self::keep_drafts);
        }
    }

    fn drafts(&self) -> Vec<Draft> {
        let in_form = self.form().and_then(|form| form.read(Form::draft));
        let in_grid = self.grid().map(|grid| grid.read(Grid::saver).read(CellSaver::drafts));
        in_form.into_iter().chain(in_grid.into_iter().flatten()).collect()
    }

    fn grid(&self) -> Option<Vm<Grid>> {
        self.table_page().map(|page| page.read(|page| page.grid.clone()))
    }

    fn data_changed(&mut self, message: DataChanged) {
        self.scope.window.messenger.send(message);
        // Its list is computed from the database.
        self.sidebar.update(|_| ());
        self.tabs.update(TabStrip::prune);
        // A refresh follows redirects from wherever the window is by its turn. Naming the new route
        // here would overrule a navigation that the user has asked for meanwhile.
        if self.current.is_some() && self.redirect(&self.route()).is_some() {
            self.scope.window.navigator.execute(Navigator::REFRESH, ());
        }
    }

    pub(crate) fn route(&self) -> DatabaseRoute {
        match &self.current {
            Some(WorkspacePage::Table(page)) => page.read(TablePage::route),
            Some(WorkspacePage::Record(page)) => page.read(RecordPage::route),
            _ => DatabaseRoute::Start,
        }
    }

    pub(crate) fn scope(&self) -> Scope {
        self.scope.clone()
    }
}

impl Page for Workspace {
    type Route = AppRoute;
    const IS_CACHED: bool = false;

    async fn left(cx: Cx<Self>) -> Result<()> {
        cx.read(Self::keep_drafts)?;
        match cx.update(|workspace| workspace.lease.take())? {
            Some(lease) => lease.release().await,
            None => Ok(()),
        }
    }
}

impl Outlet for Workspace {
    type Route = DatabaseRoute;
    type Page = WorkspacePage;

    fn redirect(&self, route: &DatabaseRoute) -> Option<DatabaseRoute> {
        let catalogue = self.scope.database.catalogue();
        match route.target() {
            // Its page sees to a record that has gone.
            None if matches!(route, DatabaseRoute::Record { .. }) => None,
            None => catalogue.tables.first().map(|first| DatabaseRoute::to(first.id, None)),
            Some((table, _)) if catalogue.table(table).is_err() => Some(DatabaseRoute::Start),
            Some((table, Some(view)))
                if catalogue.views_of(table).all(|saved| saved.id != view) =>
            {
                Some(DatabaseRoute::to(table, None))
            }
            Some(_) => None,
        }
    }

    async fn build(cx: Cx<Self>, route: DatabaseRoute) -> Result<Built<Self>> {
        let scope = cx.read(Self::scope)?;
        if let DatabaseRoute::Record { table, record } = route {
            return Ok(Built::page(
                cx.create(|cx| RecordPage::new(cx, scope, table, record)),
                WorkspacePage::Record,
            ));
        }
        let Some((table, saved)) = route.target() else {
            return Ok(Built::page(cx.create(|_| NoTables), WorkspacePage::NoTables));
        };
        let (table, view) =
            (scope.database.table(table)?, scope.database.last_view(table, saved).await?);
        Ok(Built::page(
            cx.create(|cx| TablePage::new(cx, scope, table, saved, view)),
            WorkspacePage::Table,
        ))
    }

    fn show(&mut self, page: WorkspacePage) {
        if !matches!(self.current.insert(page), WorkspacePage::Record(_)) {
            self.cx.execute(Self::REMEMBER, ());
        }
    }
}
