//! The view-model of an open database, and its commands.

use std::path::PathBuf;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use kartei_core::{Followers, ImageId, Step};
use kartei_mvvm::{Cx, Result, Toast, ViewModel, Vm, view_model};

use super::draft_offer::DraftOffer;
use super::pages::WorkspacePage;
use super::services::WorkspaceServices;
use super::sidebar::Sidebar;
use super::tabs::TabStrip;
use super::undo::take_step;
use crate::controls::{DatabaseLabel, Saving};
use crate::database::{DatabaseLease, back_up_regularly};
use crate::export::Exporter;
use crate::record::{Form, ImageTarget};
use crate::sync::SyncStatus;
use crate::window::{DatabaseScope, ExternalNavigation, WindowScope};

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
    pub(super) current: Option<WorkspacePage>,
    /// Keeps the database open. It is released when the workspace is left.
    pub(super) lease: Option<DatabaseLease>,
    pub(super) scope: DatabaseScope,
    pub(super) followers: Followers,
    pub(super) external: ExternalNavigation,
    pub(super) services: WorkspaceServices,
    pub(super) cx: Cx<Self>,
}

#[view_model]
impl Workspace {
    pub(crate) fn new(
        cx: &Cx<Self>,
        lease: DatabaseLease,
        window: WindowScope,
        services: WorkspaceServices,
    ) -> Self {
        let scope = DatabaseScope::new(lease.number, lease.database.clone(), window);
        if let Some(warning) = scope.database.cloud_warning() {
            scope.window.toasts.show(Toast::warning(warning));
        }

        Self::watch_drafts(cx);
        cx.spawn(|_| back_up_regularly(services.backups.clone(), scope.database.clone()));
        Self::watch_changes(cx, &scope.database);

        Self {
            label: DatabaseLabel::new(scope.database.path()),
            sidebar: cx.create(|_| Sidebar { scope: scope.clone() }),
            exporter: cx.create(|cx| {
                Exporter::new(cx, scope.clone(), services.picker.clone(), services.windows.clone())
            }),
            saving: cx.create(|cx| Saving::new(cx, &scope.database)),
            sync: cx.create(|cx| {
                SyncStatus::new(cx, scope.clone(), lease.syncer.clone(), services.network.clone())
            }),
            tabs: cx.create(|_| TabStrip::new(scope.clone())),
            draft_offer: cx.create(|offer_cx| {
                DraftOffer::new(offer_cx, scope.clone(), lease.drafts.clone(), cx.clone())
            }),
            current: None,
            followers: lease.followers.clone(),
            external: ExternalNavigation::new(
                scope.clone(),
                services.system.clone(),
                services.windows.clone(),
            ),
            lease: Some(lease),
            scope,
            services,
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
        let reading = cx.read(|workspace| {
            workspace.scope.database.read(move |reader| kartei_core::images::preview(reader, image))
        })?;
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
        let external = cx.read(|workspace| workspace.external.clone())?;
        external.copy_url(cx.read(Self::route)?).await
    }

    #[command(can_execute = can_open_window, label = "Open this page in a window", icon = "app-window")]
    pub(crate) async fn open_window(cx: Cx<Self>) -> Result<()> {
        let external = cx.read(|workspace| workspace.external.clone())?;
        external.open_window(cx.read(Self::route)?).await
    }

    #[command(can_execute = can_change_table, label = "Rename the table…")]
    pub(crate) fn rename_table(&self) {
        if let Some((table, _view)) = self.route().target() {
            self.sidebar.execute(Sidebar::RENAME_TABLE, table);
        }
    }

    #[command(can_execute = can_change_table, label = "Delete the table…", icon = "trash")]
    pub(crate) fn delete_table(&self) {
        if let Some((table, _view)) = self.route().target() {
            self.sidebar.execute(Sidebar::DELETE_TABLE, table);
        }
    }

    #[command(internal)]
    pub(super) fn remember(&self) -> Result<()> {
        let target = self.route().target();
        if let Some(target) = target {
            self.tabs.update(|tabs| tabs.visit(target));
        }
        let database = &self.scope.database;
        self.services.preferences.change(|preferences| preferences.note_open(database, target))
    }

    #[command(internal)]
    pub(super) fn keep_drafts(&self) {
        if let Some(lease) = &self.lease {
            lease.drafts.keep(&self.scope.window.key, self.drafts());
        }
    }

    #[command(internal, debounce_ms = 1000)]
    pub(super) async fn keep_drafts_soon(cx: Cx<Self>) -> Result<()> {
        Ok(cx.read(Self::keep_drafts)?)
    }

    /// What the window's title says of the page that is shown.
    pub(crate) fn title(&self) -> String {
        if let Some(page) = self.table_page() {
            let table_name = page.read(|page| page.name.clone());
            return format!("{table_name} – {}", self.label.name);
        }
        match self.form() {
            Some(form) => form.read(Form::title),
            None => self.label.name.clone(),
        }
    }

    pub(crate) fn scope(&self) -> DatabaseScope {
        self.scope.clone()
    }

    pub(crate) fn has_changed_form(&self) -> bool {
        self.form().is_some_and(|form| form.read(Form::is_changed))
    }

    /// Where an image goes that is dropped on the window.
    pub(crate) fn image_target(&self) -> Result<ImageTarget> {
        let selection = self.table_page().map(|page| page.read(|page| page.selection.clone()));
        ImageTarget::find(self.form(), selection)
    }

    pub(crate) async fn take_image(workspace: &Vm<Self>, path: PathBuf) -> Result<()> {
        let target = workspace.read(Self::image_target)?;
        let scope = workspace.read(Self::scope);
        target.fill(&scope, path).await
    }

    fn shows_table(&self) -> bool {
        self.table_page().is_some()
    }

    fn can_change_table(&self) -> bool {
        self.shows_table() && self.scope.is_writable()
    }

    fn can_open_window(&self) -> bool {
        self.shows_table() && self.external.can_open_window()
    }

    fn can_undo(&self) -> bool {
        self.scope.is_writable() && self.scope.database.next_steps().undo.is_some()
    }

    fn can_redo(&self) -> bool {
        self.scope.is_writable() && self.scope.database.next_steps().redo.is_some()
    }
}
