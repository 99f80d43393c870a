//! One window.

mod actions;
mod backups;
mod loading;
mod opening;
mod palette;
mod settings;
mod text_box;
mod tips;
mod updates;

use std::path::PathBuf;
use std::sync::Arc;

use actions::Actions;
pub use actions::{Menu, MenuItem};
pub(crate) use backups::{BackupsDialog, keep_backing_up};
use kartei_core::{ImportSource, Template};
use kartei_mvvm::{
    Built, Cx, Dialogs, Host, Messenger, Navigator, Outlet, Result, Toasts, ViewModel, Vm,
    view_model,
};
pub(crate) use opening::Opening;
use opening::free_path;
pub(crate) use palette::Palette;
use serde::Serialize;
use settings::Appearance;
pub(crate) use settings::SettingsPage;
use specta::Type;
use text_box::TextBox;
use tips::Tips;
use tokio::sync::{Mutex, mpsc};
use updates::Updates;

use crate::attention::Attention;
use crate::desk::{Request, Status};
use crate::dialogs::AppDialog;
use crate::live::SourceDialog;
use crate::record::{Form, RecordPane};
use crate::routes::AppRoute;
use crate::services::WindowServices;
use crate::sync::{ConnectDialog, Purpose};
use crate::table::TablePage;
use crate::welcome::Welcome;
use crate::workspace::Workspace;
use crate::{Desk, Frame, Services, WindowEvent};

/// A window: which page it shows, and how databases get opened in it.
#[derive(ViewModel)]
pub struct Shell {
    /// None while the first database is opening, so that the welcome page does not flash by.
    #[observable]
    page: Option<ShellPage>,
    #[observable]
    navigator: Vm<Navigator<AppRoute>>,
    #[observable]
    dialogs: Vm<Dialogs<AppDialog>>,
    #[observable]
    toasts: Vm<Toasts>,
    #[observable]
    actions: Vm<Actions>,
    #[observable]
    appearance: Vm<Appearance>,
    #[observable]
    tips: Vm<Tips>,
    #[observable]
    updates: Vm<Updates>,
    /// What `load` is doing while it runs.
    #[observable]
    activity: String,
    /// What dropping the files that are over the window would do.
    #[observable]
    drop_hint: Option<String>,
    /// Held while a page is being opened. That is soon over, so what comes next waits and is not refused.
    page_turn: Arc<Mutex<()>>,
    window: WindowServices,
}

#[derive(Clone, Serialize, Type)]
#[serde(transparent)]
pub struct ShellPage(Screen);

#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
enum Screen {
    Welcome(Vm<Welcome>),
    Workspace(Vm<Workspace>),
}

#[derive(Serialize, Type)]
struct TemplateEntry {
    template: Template,
    name: &'static str,
    description: &'static str,
}

#[view_model]
impl Shell {
    pub(crate) fn start(
        host: &Host,
        desk: Arc<Desk>,
        key: String,
        openings: Vec<Opening>,
        mut requests: mpsc::UnboundedReceiver<Request>,
    ) -> Vm<Self> {
        let (dialogs, toasts) =
            (host.create(|_| Dialogs::default()), host.create(|_| Toasts::default()));
        toasts.show_failures();
        host.create(|cx| {
            let navigator = Navigator::attach(cx, &dialogs, AppRoute::Welcome);
            let (messenger, weak) = (Messenger::new(host), navigator.cx());
            let window = WindowServices {
                key,
                navigator: weak,
                dialogs: dialogs.clone(),
                toasts: toasts.clone(),
                messenger,
                attention: Attention::default(),
                desk,
            };
            if !openings.first().is_some_and(Opening::leads_to_a_page) {
                window.navigator.go(AppRoute::Welcome);
            }
            let page_turn = Arc::<Mutex<()>>::default();
            let turn = page_turn
                .clone()
                .try_lock_owned()
                .ok()
                .filter(|_| openings.iter().all(Opening::leads_to_a_page));
            let loaded = cx.execute(Self::LOAD, openings);
            cx.spawn(async |cx| {
                loaded.await;
                drop(turn);
                Ok(cx.read(|shell| {
                    _ = shell.page.is_none().then(|| shell.window.navigator.go(AppRoute::Welcome))
                })?)
            });
            cx.spawn(async move |cx| {
                while let Some(request) = requests.recv().await {
                    cx.execute(Self::RECEIVE, request);
                }
                Ok(())
            });
            Self::keep_others_told(cx, &window);
            Self {
                page: None,
                navigator,
                dialogs,
                toasts,
                actions: cx.create(|_| Actions {
                    text_box: cx.create(|_| TextBox::new(window.desk.services.system.clone())),
                    shell: cx.clone(),
                    window: window.clone(),
                }),
                appearance: cx.create(|cx| Appearance::new(cx, window.clone())),
                tips: cx.create(|cx| Tips::new(cx, window.desk.clone())),
                updates: cx.create(|_| Updates::new(window.clone())),
                activity: String::new(),
                drop_hint: None,
                page_turn,
                window,
            }
        })
    }

    #[computed]
    fn title(&self) -> String {
        self.workspace().map_or_else(
            || "Kartei".to_owned(),
            |workspace| format!("{} – Kartei", workspace.read(Workspace::title)),
        )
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
    #[command(can_execute = takes_tables)]
    async fn use_template(cx: Cx<Self>, template: Template) -> Result<()> {
        Self::request(&cx, [Opening::Template(template)]).await
    }

    #[command(label = "New database…", icon = "file-plus", shortcut = "Mod+N")]
    async fn new_database(cx: Cx<Self>) -> Result<()> {
        let Services { picker, home_folder, .. } = cx.read(Self::services)?;
        let picked = picker.database_to_create(&free_path(&home_folder, "Untitled")).await?;
        Self::request(&cx, picked.map(Opening::new_database)).await
    }

    #[command(label = "Open database…", icon = "folder-open", shortcut = "Mod+O")]
    async fn open_database(cx: Cx<Self>) -> Result<()> {
        let picked = cx.read(Self::services)?.picker.database_to_open().await?;
        Self::request(&cx, picked.map(|path| Opening::Database { path, at_last_table: true })).await
    }

    #[command]
    async fn open_recent(cx: Cx<Self>, index: u32) -> Result<()> {
        let Some(ShellPage(Screen::Welcome(welcome))) = cx.read(|shell| shell.page.clone())? else {
            return Ok(());
        };
        let path = welcome.read(|welcome| welcome.recent_path(index));
        Self::request(&cx, path.map(|path| Opening::Database { path, at_last_table: true })).await
    }

    /// Imports into the open database, or else into a new one.
    #[command(can_execute = takes_tables, label = "Import a file…", icon = "file-up", shortcut = "Mod+I")]
    async fn import_file(cx: Cx<Self>) -> Result<()> {
        let picked = cx.read(Self::services)?.picker.files_to_import().await?;
        let imports =
            picked.into_iter().map(|path| Opening::Import(vec![ImportSource::file(path)]));
        Self::request(&cx, imports).await
    }

    #[command(label = "Join a shared database…", icon = "cloud-download")]
    async fn join(cx: Cx<Self>) -> Result<()> {
        let remote =
            ConnectDialog::show(&cx, &cx.read(|shell| shell.window.clone())?, Purpose::Join).await;
        Self::request(&cx, remote.map(Opening::Join)).await
    }

    /// Adds it to the open database, or else to a new one.
    #[command(can_execute = takes_tables, label = "New live table…", icon = "rss")]
    async fn new_live_table(cx: Cx<Self>) -> Result<()> {
        let (window, scope) = cx.read(|shell| (shell.window.clone(), shell.open_scope()))?;
        let catalogue = scope.map(|scope| scope.database.catalogue()).unwrap_or_default();
        let choice = SourceDialog::show(&cx, &window, catalogue, None).await;
        Self::request(&cx, choice.map(|choice| Opening::Live(choice.into()))).await
    }

    #[command(can_execute = takes_tables, label = "Try the sample", icon = "sprout")]
    async fn import_sample(cx: Cx<Self>) -> Result<()> {
        Self::request(&cx, [Opening::Sample]).await
    }

    #[command(can_execute = has_database, label = "Close database", icon = "x")]
    async fn close_database(cx: Cx<Self>) -> Result<()> {
        cx.cancel(Self::LOAD);
        Self::go(&cx, AppRoute::Welcome).await
    }

    #[command(label = "Backups…", icon = "history")]
    async fn show_backups(cx: Cx<Self>) -> Result<()> {
        let (dialogs, backups, scope) =
            cx.read(|shell| (shell.dialogs.clone(), shell.services().backups, shell.open_scope()))?;
        let list = backups.list()?;
        let notation = cx.read(|shell| shell.window.desk.notation())?;
        let build = |_: &_, closer| {
            BackupsDialog::new(list, backups, scope.map(|scope| scope.database), notation, closer)
        };
        let chosen = dialogs.show(&cx, AppDialog::Backups, build).await;
        Self::request(&cx, chosen.map(Opening::Restore)).await
    }

    #[command(label = "Settings…", icon = "settings", shortcut = "Mod+,")]
    async fn show_settings(cx: Cx<Self>) -> Result<()> {
        let (window, appearance, tips) =
            cx.read(|shell| (shell.window.clone(), shell.appearance.clone(), shell.tips.clone()))?;
        let log_folder = window.desk.services.log_folder.display().to_string();
        window
            .dialogs
            .show(&cx, AppDialog::Settings, |_, closer| SettingsPage {
                appearance,
                tips,
                log_folder,
                closer,
            })
            .await;
        Ok(())
    }

    #[command(label = "Quit", icon = "power", shortcut = "Mod+Q")]
    async fn quit(cx: Cx<Self>) -> Result<()> {
        let desk = cx.read(|shell| shell.window.desk.clone())?;
        if desk.settle_all().await {
            desk.services.system.quit();
        }
        Ok(())
    }

    /// A phone's back gesture: it closes a dialog, or else a form that covers its list, or else goes back.
    #[command]
    fn system_back(&self) {
        match self.open_pane().filter(|_| !self.dialogs.read(Dialogs::has_any)) {
            Some(pane) => drop(pane.execute(RecordPane::CLOSE, ())),
            None => drop(self.navigator.execute(Navigator::SYSTEM_BACK, ())),
        }
    }

    /// If not, the gesture is the system's, and leaves the app.
    #[computed]
    fn takes_back_gesture(&self) -> bool {
        self.dialogs.read(Dialogs::has_any)
            || self.open_pane().is_some()
            || self.navigator.cx().can_execute(Navigator::BACK)
    }

    /// Does the opening and importing that the other commands ask for.
    #[command(internal)]
    async fn load(cx: Cx<Self>, openings: Vec<Opening>) -> Result<()> {
        // They are about an earlier attempt, unless a dialog has only just led here.
        if !matches!(openings[..], [Opening::Join(_) | Opening::Live(_)]) {
            cx.read(|shell| shell.toasts.update(Toasts::clear))?;
        }
        for opening in Opening::with_imports_joined(openings) {
            cx.update(|shell| shell.activity = opening.activity())?;
            Self::carry_out(&cx, opening).await?;
        }
        Ok(())
    }

    #[command(internal, parallel)]
    async fn receive(cx: Cx<Self>, request: Request) -> Result<()> {
        match request {
            Request::Open(openings) => Self::request(&cx, openings).await?,
            Request::Settle(answer) => {
                let form = cx.read(|shell| {
                    shell.workspace().and_then(|workspace| workspace.read(Workspace::form))
                })?;
                // Whoever asked may have gone.
                answer.send(Form::settle(&cx, form).await?).ok();
            }
            Request::ShutDown(answer) => {
                if let Some(workspace) = cx.read(Self::workspace)? {
                    Workspace::save_what_can_be(&workspace).await;
                }
                answer.send(()).ok();
            }
            Request::Event(WindowEvent::Dragging(paths)) => {
                cx.update(|shell| shell.drop_hint = shell.hint_for(&paths))?
            }
            Request::Event(WindowEvent::Dropped(paths)) => Self::take_drop(&cx, paths).await?,
            Request::Event(WindowEvent::Menu(id)) => {
                cx.read(|shell| _ = shell.actions.execute(Actions::RUN_FROM_MENU, id))?
            }
            Request::Event(WindowEvent::Focused(_)) => {}
        }
        Ok(())
    }

    async fn take_drop(cx: &Cx<Self>, paths: Vec<PathBuf>) -> Result<()> {
        let workspace = cx.update(|shell| {
            shell.drop_hint = None;
            shell.workspace()
        })?;
        match (workspace, &paths[..]) {
            (Some(workspace), [path]) if kartei_core::is_image(path) => {
                Workspace::take_image(&workspace, path.clone()).await
            }
            _ => Self::request(cx, paths.into_iter().map(Opening::of_path)).await,
        }
    }

    fn hint_for(&self, paths: &[PathBuf]) -> Option<String> {
        match (self.workspace(), paths) {
            (_, []) => None,
            (Some(workspace), [path]) if kartei_core::is_image(path) => {
                Some(match workspace.read(Workspace::image_target) {
                    Ok(target) => format!("Drop to make this the image of “{}”", target.title),
                    Err(reason) => reason.to_string(),
                })
            }
            (_, [path]) if kartei_core::is_database(path) => {
                Some("Drop to open this database".to_owned())
            }
            _ => Some("Drop to import".to_owned()),
        }
    }

    /// Keeps the desk and the native frame up to date with this window.
    fn keep_others_told(cx: &Cx<Self>, window: &WindowServices) {
        let (desk, key) = (window.desk.clone(), window.key.clone());
        let status = |cx: &Cx<Self>| {
            cx.read(|shell| Status {
                route: shell.navigator.read(|navigator| navigator.route().cloned()),
                has_unsaved: shell
                    .workspace()
                    .is_some_and(|workspace| workspace.read(Workspace::has_changed_form)),
            })
        };
        cx.observe(status, move |status| desk.set_status(&key, status.clone()));
        let (system, key) = (window.desk.services.system.clone(), window.key.clone());
        let frame = |shell: &Self| Frame {
            title: shell.title(),
            menus: shell.actions.read(Actions::menus),
            is_dark: shell.appearance.read(Appearance::is_dark),
        };
        cx.observe(move |cx| cx.read(frame), move |frame| system.decorate(&key, frame));
    }

    fn services(&self) -> Services {
        self.window.desk.services.clone()
    }

    fn workspace(&self) -> Option<Vm<Workspace>> {
        match &self.page.as_ref()?.0 {
            Screen::Workspace(workspace) => Some(workspace.clone()),
            Screen::Welcome(_) => None,
        }
    }

    fn table_page(&self) -> Option<Vm<TablePage>> {
        self.workspace()?.read(Workspace::table_page)
    }

    fn open_pane(&self) -> Option<Vm<RecordPane>> {
        Some(self.table_page()?.read(|page| page.pane.clone()))
            .filter(|pane| pane.read(RecordPane::is_open))
    }

    /// Without an open database, a new one is made for them.
    fn takes_tables(&self) -> bool {
        self.open_scope().is_none_or(|scope| scope.is_writable())
    }

    fn has_database(&self) -> bool {
        self.workspace().is_some()
    }
}

impl Outlet for Shell {
    type Route = AppRoute;
    type Page = ShellPage;

    async fn build(cx: Cx<Self>, route: AppRoute) -> Result<Built<Self>> {
        let window = cx.read(|shell| shell.window.clone())?;
        let AppRoute::Database { number, .. } = route else {
            return Ok(Built::page(cx.create(|_| Welcome::new(window.desk)), |page| {
                ShellPage(Screen::Welcome(page))
            }));
        };
        let lease = window.desk.library.reopen(number).await?;
        Ok(Built::outlet(cx.create(|cx| Workspace::new(cx, lease, window)), |page| {
            ShellPage(Screen::Workspace(page))
        }))
    }

    fn show(&mut self, page: ShellPage) {
        self.page = Some(page);
    }
}
