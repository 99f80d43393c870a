use std::path::PathBuf;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use kartei_core::{ImageId, Origin, Step};
use kartei_mvvm::{Built, Cx, Navigator, Outlet, Page, Result, Toast, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;
use tokio::sync::broadcast::error::RecvError;

use crate::desk::Lease;
use crate::export::Exporter;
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
            window,
        };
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
            lease: Some(lease),
            current: None,
            scope,
            cx: cx.clone(),
        }
    }

    #[command(parallel, can_execute = can_undo, label = "Undo", icon = "undo", shortcut = "Mod+Z")]
    pub(crate) async fn undo(cx: Cx<Self>) -> Result<()> {
        Self::step(&cx, Step::Undo, "Undone").await
    }

    #[command(parallel, can_execute = can_redo, label = "Redo", icon = "redo", shortcut = "Mod+Shift+Z")]
    pub(crate) async fn redo(cx: Cx<Self>) -> Result<()> {
        Self::step(&cx, Step::Redo, "Redone").await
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

    #[command(can_execute = shows_table, label = "Rename the table…")]
    pub(crate) fn rename_table(&self) {
        self.route()
            .target()
            .into_iter()
            .for_each(|(table, _)| drop(self.sidebar.execute(Sidebar::RENAME_TABLE, table)));
    }

    #[command(can_execute = shows_table, label = "Delete the table…", icon = "trash")]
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

    pub(crate) fn has_unsaved(&self) -> bool {
        self.form().is_some_and(|form| form.read(Form::is_changed))
    }

    /// Where an image goes that is dropped on the window.
    pub(crate) fn image_target(&self) -> Result<ImageTarget> {
        ImageTarget::find(
            self.form(),
            self.table_page().map(|page| page.read(|page| page.grid.clone())),
        )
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

    fn can_open_window(&self) -> bool {
        self.shows_table() && self.scope.window.desk.has_many_windows()
    }

    fn can_undo(&self) -> bool {
        self.scope.database.next_steps().undo.is_some()
    }

    fn can_redo(&self) -> bool {
        self.scope.database.next_steps().redo.is_some()
    }

    /// Says what it did, since that may be out of sight or in another table.
    async fn step(cx: &Cx<Self>, step: Step, verb: &str) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        if cx.read(Self::has_unsaved)? {
            scope.window.toasts.show(Toast::info("Save or cancel the changes in the form first."));
            return Ok(());
        }
        match scope.database.step(step).await {
            // A held key outruns `can_execute`.
            Err(kartei_core::Error::NothingTo(_)) => {}
            Err(error) => return Err(scope.failed_write(error)),
            Ok(action) => scope.window.toasts.show(Toast::info(format!("{verb}: {action}"))),
        }
        Ok(())
    }

    fn data_changed(&mut self, message: DataChanged) {
        self.scope.window.messenger.send(message);
        // Its list is computed from the database.
        self.sidebar.update(|_| ());
        self.tabs.update(TabStrip::prune);
        if let Some(page) = self.redirect(&self.route()) {
            self.scope.window.navigator.execute(Navigator::REPLACE, self.scope.route(page));
        }
    }

    fn route(&self) -> DatabaseRoute {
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
