//! The view-model of an open database, and its commands.

use std::path::PathBuf;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use kartei_core::{Error, Followers, ImageId, Preview, Step};
use kartei_mvvm::{Cx, Result, Toast, ViewModel, Vm, view_model};

use super::draft_offer::DraftOffer;
use super::pages::WorkspacePage;
use super::services::WorkspaceServices;
use super::sidebar::Sidebar;
use super::tabs::TabStrip;
use super::undo::{UndoState, undo_or_redo};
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
    /// The page that is shown.
    #[observable]
    pub(super) current: Option<WorkspacePage>,
    pub(super) undo_state: UndoState,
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

        let WorkspaceServices { picker, system, windows, network, .. } = &services;
        let exporter =
            cx.create(|cx| Exporter::new(cx, scope.clone(), picker.clone(), windows.clone()));
        let sync = cx
            .create(|cx| SyncStatus::new(cx, scope.clone(), lease.syncer.clone(), network.clone()));
        let draft_offer = cx.create(|offer_cx| {
            DraftOffer::new(offer_cx, scope.clone(), lease.drafts.clone(), cx.clone())
        });
        let external = ExternalNavigation::new(scope.clone(), system.clone(), windows.clone());

        Self {
            label: DatabaseLabel::new(scope.database.path()),
            sidebar: cx.create(|_| Sidebar::new(scope.clone())),
            tabs: cx.create(|_| TabStrip::new(scope.clone())),
            exporter,
            saving: cx.create(|cx| Saving::new(cx, &scope.database)),
            sync,
            draft_offer,
            current: None,
            undo_state: UndoState::of(&scope.database),
            followers: lease.followers.clone(),
            lease: Some(lease),
            scope,
            external,
            services,
            cx: cx.clone(),
        }
    }

    /// Why the database cannot be changed. It is null if the database can be changed.
    #[computed]
    fn read_only_reason(&self) -> Option<String> {
        let cause = self.scope.database.read_only()?;
        Some(Error::from(cause).to_string())
    }

    #[command(parallel, can_execute = can_undo, label = "Undo", icon = "undo", shortcut = "Mod+Z")]
    pub(crate) async fn undo(cx: Cx<Self>) -> Result<()> {
        undo_or_redo(&cx, Step::Undo).await
    }

    #[command(parallel, can_execute = can_redo, label = "Redo", icon = "redo", shortcut = "Mod+Shift+Z")]
    pub(crate) async fn redo(cx: Cx<Self>) -> Result<()> {
        undo_or_redo(&cx, Step::Redo).await
    }

    /// An image's preview as a `data:` URL, or null if the database has no such image.
    #[command(parallel)]
    async fn preview(cx: Cx<Self>, image: ImageId) -> Result<Option<String>> {
        let database = cx.read(|workspace| workspace.scope.database.clone())?;
        let reading = database.read(move |reader| kartei_core::images::preview(reader, image));
        match reading.await {
            Ok(preview) => Ok(Some(data_url(&preview))),
            Err(error) if error.deleted_item().is_some() => Ok(None),
            // A view may still ask for previews while its database is being closed.
            Err(Error::Closed) => Ok(None),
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
        if let Some(shown) = self.route().table_or_view() {
            self.sidebar.execute(Sidebar::RENAME_TABLE, shown.table);
        }
    }

    #[command(can_execute = can_change_table, label = "Delete the table…", icon = "trash")]
    pub(crate) fn delete_table(&self) {
        if let Some(shown) = self.route().table_or_view() {
            self.sidebar.execute(Sidebar::DELETE_TABLE, shown.table);
        }
    }

    /// Opens a tab for the current page, and records it as the page to open at the next start.
    #[command(internal)]
    pub(super) fn remember_page(&self) -> Result<()> {
        let shown = self.route().table_or_view();
        if let Some(shown) = shown {
            self.tabs.update(|tabs| tabs.visit(shown));
        }

        let table = shown.map(|shown| shown.table);
        let view = shown.and_then(|shown| shown.view);
        let database = &self.scope.database;
        self.services.preferences.change(|preferences| {
            preferences.remember_database(database, table, view);
        })
    }

    /// Stores this window's unsaved input in the database.
    #[command(internal)]
    pub(super) fn store_drafts(&self) {
        if let Some(lease) = &self.lease {
            lease.drafts.keep(&self.scope.window.key, self.drafts());
        }
    }

    #[command(internal, debounce_ms = 1000)]
    pub(super) async fn store_drafts_soon(cx: Cx<Self>) -> Result<()> {
        cx.read(Self::store_drafts)?;
        Ok(())
    }

    /// The window title for the current page, without the app's name.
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

    /// Returns the target for an image that is dropped on the window.
    pub(crate) fn image_target(&self) -> Result<ImageTarget> {
        let selection = self.table_page().map(|page| page.read(|page| page.selection.clone()));
        ImageTarget::find(self.form(), selection)
    }

    /// Puts an image that has been dropped on the window into its [target](Self::image_target).
    pub(crate) async fn drop_image(workspace: &Vm<Self>, path: PathBuf) -> Result<()> {
        let target = workspace.read(Self::image_target)?;
        let scope = workspace.read(Self::scope);
        target.set_image(&scope, path).await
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
        self.undo_state.can_undo
    }

    fn can_redo(&self) -> bool {
        self.undo_state.can_redo
    }
}

fn data_url(preview: &Preview) -> String {
    let Preview(bytes) = preview;
    format!("data:{};base64,{}", preview.media_type(), BASE64_STANDARD.encode(bytes))
}
