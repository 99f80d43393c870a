//! A window's root view-model: its properties and commands.

use std::sync::Arc;

use kartei_core::{ImportSource, Template};
use kartei_mvvm::{Cx, Dialogs, Navigator, Result, Toasts, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;
use tokio::sync::Mutex;

use super::actions::Actions;
use super::backups::BackupsDialog;
use super::new_files::free_path;
use super::pages::ShellPage;
use super::updates::Updates;
use crate::app_state::{AppState, OpenRequest, StartPage, WindowMessage};
use crate::live::SourceDialog;
use crate::record::RecordPane;
use crate::routes::AppRoute;
use crate::settings::{Appearance, SettingsPage, Tips};
use crate::sync::{ConnectDialog, ConnectPurpose};
use crate::window::{AnyDialog, WindowScope};
use crate::workspace::Workspace;

/// A window: which page it shows, and how databases get opened in it.
#[derive(ViewModel)]
pub struct Shell {
    /// There is no page while the first database is opening, so that the welcome page does not
    /// flash by.
    #[observable]
    pub(super) page: Option<ShellPage>,
    #[observable]
    pub(super) navigator: Vm<Navigator<AppRoute>>,
    #[observable]
    pub(super) dialogs: Vm<Dialogs<AnyDialog>>,
    #[observable]
    pub(super) toasts: Vm<Toasts>,
    #[observable]
    pub(super) actions: Vm<Actions>,
    #[observable]
    pub(super) appearance: Vm<Appearance>,
    #[observable]
    pub(super) tips: Vm<Tips>,
    #[observable]
    pub(super) updates: Vm<Updates>,
    /// What the `load` command is doing, such as "Importing fruit.csv".
    #[observable]
    pub(super) activity: String,
    /// Describes what would happen if the files being dragged over the window were dropped.
    #[observable]
    pub(super) drop_hint: Option<String>,
    /// Held while a page is being opened. That is quick, so the next request waits for this lock
    /// instead of being refused.
    pub(super) page_lock: Arc<Mutex<()>>,
    pub(super) window: WindowScope,
    pub(super) app: Arc<AppState>,
}

/// A template, as the welcome page offers it.
#[derive(Serialize, Type)]
struct TemplateEntry {
    template: Template,
    name: &'static str,
    description: &'static str,
}

#[view_model]
impl Shell {
    #[computed]
    pub(super) fn title(&self) -> String {
        match self.workspace() {
            Some(workspace) => format!("{} – Kartei", workspace.read(Workspace::title)),
            None => "Kartei".to_owned(),
        }
    }

    #[computed]
    fn templates(&self) -> Vec<TemplateEntry> {
        let entry = |template: Template| TemplateEntry {
            template,
            name: template.name(),
            description: template.description(),
        };
        Template::ALL.map(entry).into()
    }

    /// Adds a template to the open database, or else to a new one.
    #[command(can_execute = can_add_tables)]
    pub(super) async fn use_template(cx: Cx<Self>, template: Template) -> Result<()> {
        Self::request(&cx, vec![OpenRequest::Template(template)]).await
    }

    #[command(label = "New database…", icon = "file-plus", shortcut = "Mod+N")]
    pub(super) async fn new_database(cx: Cx<Self>) -> Result<()> {
        let app = cx.read(Self::app)?;
        let suggestion = free_path(&app.services.home_folder, "Untitled");
        let Some(path) = app.services.picker.database_to_create(&suggestion).await? else {
            return Ok(());
        };
        Self::request(&cx, vec![OpenRequest::new_database(path)]).await
    }

    #[command(label = "Open database…", icon = "folder-open", shortcut = "Mod+O")]
    pub(super) async fn open_database(cx: Cx<Self>) -> Result<()> {
        let app = cx.read(Self::app)?;
        let Some(path) = app.services.picker.database_to_open().await? else { return Ok(()) };
        let open_request = OpenRequest::Database { path, start_page: StartPage::LastShown };
        Self::request(&cx, vec![open_request]).await
    }

    #[command]
    async fn open_recent(cx: Cx<Self>, index: u32) -> Result<()> {
        let Some(welcome) = cx.read(Self::welcome)? else { return Ok(()) };
        let Some(path) = welcome.read(|welcome| welcome.recent_path(index)) else { return Ok(()) };
        let open_request = OpenRequest::Database { path, start_page: StartPage::LastShown };
        Self::request(&cx, vec![open_request]).await
    }

    /// Imports into the open database, or else into a new one.
    #[command(can_execute = can_add_tables, label = "Import a file…", icon = "file-up", shortcut = "Mod+I")]
    pub(super) async fn import_file(cx: Cx<Self>) -> Result<()> {
        let app = cx.read(Self::app)?;
        let paths = app.services.picker.files_to_import().await?;
        if paths.is_empty() {
            return Ok(());
        }
        let sources = paths.into_iter().map(ImportSource::file).collect();
        Self::request(&cx, vec![OpenRequest::Import(sources)]).await
    }

    #[command(label = "Join a shared database…", icon = "cloud-download")]
    pub(super) async fn join(cx: Cx<Self>) -> Result<()> {
        let window = cx.read(|shell| shell.window.clone())?;
        let network = cx.read(|shell| shell.app.services.network.clone())?;
        let asking = ConnectDialog::show(&cx, &window, network, ConnectPurpose::Join);
        let Some(remote) = asking.await else { return Ok(()) };
        Self::request(&cx, vec![OpenRequest::Join(remote)]).await
    }

    /// Adds a live table to the open database, or else to a new one.
    #[command(can_execute = can_add_tables, label = "New live table…", icon = "rss")]
    pub(super) async fn new_live_table(cx: Cx<Self>) -> Result<()> {
        let app = cx.read(Self::app)?;
        let window = cx.read(|shell| shell.window.clone())?;
        let scope = cx.read(Self::current_database_scope)?;
        let catalogue = scope.map(|scope| scope.database.catalogue()).unwrap_or_default();
        let network = app.services.network.clone();
        let notation = app.databases.notation();

        let asking = SourceDialog::show(&cx, &window, network, notation, catalogue, None);
        let Some(choice) = asking.await else { return Ok(()) };
        Self::request(&cx, vec![OpenRequest::LiveTable(Box::new(choice))]).await
    }

    #[command(can_execute = can_add_tables, label = "Try the sample", icon = "sprout")]
    async fn import_sample(cx: Cx<Self>) -> Result<()> {
        Self::request(&cx, vec![OpenRequest::Sample]).await
    }

    #[command(can_execute = has_database, label = "Close database", icon = "x")]
    pub(super) async fn close_database(cx: Cx<Self>) -> Result<()> {
        cx.cancel(Self::LOAD);
        Self::navigate(&cx, AppRoute::Welcome).await
    }

    #[command(label = "Backups…", icon = "history")]
    pub(super) async fn show_backups(cx: Cx<Self>) -> Result<()> {
        let app = cx.read(Self::app)?;
        let dialogs = cx.read(|shell| shell.dialogs.clone())?;
        let database = cx.read(Self::current_database_scope)?.map(|scope| scope.database);
        let backups = app.services.backups.clone();
        let list = backups.list()?;
        let notation = app.databases.notation();

        let build = |_: &_, closer| BackupsDialog::new(list, backups, database, notation, closer);
        let Some(backup) = dialogs.show(&cx, AnyDialog::new, build).await else { return Ok(()) };
        Self::request(&cx, vec![OpenRequest::Restore(backup)]).await
    }

    #[command(label = "Settings…", icon = "settings", shortcut = "Mod+,")]
    pub(super) async fn show_settings(cx: Cx<Self>) -> Result<()> {
        let dialogs = cx.read(|shell| shell.dialogs.clone())?;
        let appearance = cx.read(|shell| shell.appearance.clone())?;
        let tips = cx.read(|shell| shell.tips.clone())?;
        let log_folder = cx.read(|shell| shell.app.services.log_folder.display().to_string())?;

        let build = |_: &_, closer| SettingsPage { appearance, tips, log_folder, closer };
        dialogs.show(&cx, AnyDialog::new, build).await;
        Ok(())
    }

    #[command(label = "Quit", icon = "power", shortcut = "Mod+Q")]
    pub(super) async fn quit(cx: Cx<Self>) -> Result<()> {
        let app = cx.read(Self::app)?;
        if app.ask_to_save_all().await {
            app.services.system.quit();
        }
        Ok(())
    }

    /// Handles a phone's back gesture. It closes a dialog, or else a form that covers its list, or
    /// else goes back.
    #[command]
    fn system_back(&self) {
        let has_dialog = self.dialogs.read(Dialogs::has_any);
        if !has_dialog && let Some(pane) = self.open_pane() {
            pane.execute(RecordPane::CLOSE, ());
        } else {
            self.navigator.execute(Navigator::SYSTEM_BACK, ());
        }
    }

    /// Whether the app handles the back gesture. If not, the system handles it and leaves the app.
    #[computed]
    fn takes_back_gesture(&self) -> bool {
        self.dialogs.read(Dialogs::has_any)
            || self.open_pane().is_some()
            || self.navigator.cx().can_execute(Navigator::BACK)
    }

    /// Runs open requests in order. The other commands call it through `request`.
    #[command(internal)]
    pub(super) async fn load(cx: Cx<Self>, open_requests: Vec<OpenRequest>) -> Result<()> {
        // Clear the toasts of earlier attempts. The dialogs for joining and for live tables may
        // have just shown a warning, though, which has to stay.
        let comes_from_dialog =
            matches!(open_requests[..], [OpenRequest::Join(_) | OpenRequest::LiveTable(_)]);
        if !comes_from_dialog {
            cx.read(|shell| shell.toasts.update(Toasts::clear))?;
        }

        for open_request in OpenRequest::join_adjacent_imports(open_requests) {
            cx.update(|shell| shell.activity = open_request.progress_label())?;
            Self::carry_out(&cx, open_request).await?;
        }
        Ok(())
    }

    #[command(internal, parallel)]
    pub(super) async fn receive(cx: Cx<Self>, message: WindowMessage) -> Result<()> {
        Self::handle_message(&cx, message).await
    }

    pub(super) fn app(&self) -> Arc<AppState> {
        self.app.clone()
    }

    /// Whether tables can be added. Without an open database, a new one is made for them.
    fn can_add_tables(&self) -> bool {
        self.current_database_scope().is_none_or(|scope| scope.is_writable())
    }

    fn has_database(&self) -> bool {
        self.workspace().is_some()
    }
}
