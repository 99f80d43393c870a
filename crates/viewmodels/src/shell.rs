use std::path::PathBuf;

use kartei_core::{
    Database, Destination, Import, ImportOptions, ImportReport, ImportSource, Monitor,
};
use kartei_mvvm::{
    Built, Cx, Dialogs, Error, Host, Messenger, Navigator, Outcome, Outlet, Result, Toast, Toasts,
    ViewModel, Vm, view_model,
};
use serde::Serialize;
use specta::Type;

use crate::opening::{Opening, ensure_folder, free_path, remark};
use crate::routes::{AppRoute, DatabaseRoute};
use crate::services::WindowServices;
use crate::welcome::Welcome;
use crate::workspace::Workspace;
use crate::{Services, Theme};

/// The window: which page it shows, and how databases get opened in it.
#[derive(ViewModel)]
pub struct Shell {
    /// None while the first database is opening, so that the welcome page does not flash by.
    #[observable]
    page: Option<ShellPage>,
    #[observable]
    navigator: Vm<Navigator<AppRoute>>,
    #[observable]
    pub dialogs: Vm<Dialogs>,
    #[observable]
    toasts: Vm<Toasts>,
    #[observable(two_way, changed = theme_changed)]
    theme: Theme,
    /// What `load` is doing while it runs.
    #[observable]
    activity: String,
    /// Whether files are being dragged over the window.
    #[observable]
    pub is_drop_target: bool,
    /// By their numbers in routes.
    databases: Vec<PathBuf>,
    services: Services,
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

#[view_model]
impl Shell {
    /// Opens `paths` or, without any, the database that was open last time.
    pub fn start(host: &Host, services: Services, paths: Vec<PathBuf>) -> Vm<Self> {
        let (dialogs, toasts) =
            (host.create(|_| Dialogs::default()), host.create(|_| Toasts::default()));
        toasts.show_failures();
        let preferences = services.preferences.load();
        let last = preferences
            .recent
            .into_iter()
            .next()
            .filter(|_| preferences.reopen && paths.is_empty());
        let last = last.map(|recent| Opening::Database { path: recent.path, at_last_table: true });
        let openings: Vec<_> = paths.into_iter().map(Opening::of_path).chain(last).collect();
        host.create(|cx| {
            let navigator = Navigator::attach(cx, &dialogs, AppRoute::Welcome);
            let window = WindowServices {
                navigator: navigator.cx(),
                dialogs: dialogs.clone(),
                toasts: toasts.clone(),
                messenger: Messenger::new(host),
                preferences: services.preferences.clone(),
            };
            if !matches!(openings.first(), Some(Opening::Database { .. })) {
                window.navigator.go(AppRoute::Welcome);
            }
            let loaded = cx.execute(Self::LOAD, openings);
            cx.spawn(async |cx| {
                loaded.await;
                cx.read(|shell| {
                    shell.page.is_none().then(|| shell.window.navigator.go(AppRoute::Welcome))
                })?;
                Ok(())
            });
            let (theme, activity) = (preferences.theme, String::new());
            Self {
                page: None,
                navigator,
                dialogs,
                toasts,
                theme,
                activity,
                is_drop_target: false,
                databases: Vec::new(),
                services,
                window,
            }
        })
    }

    #[command(label = "New database…", icon = "file-plus", shortcut = "Mod+N")]
    async fn new_database(cx: Cx<Self>) -> Result<()> {
        let services = cx.read(|shell| shell.services.clone())?;
        let picked =
            services.picker.database_to_create(&free_path(&services.home_folder, "Untitled")).await;
        Self::request(&cx, picked.map(Opening::new_database)).await
    }

    #[command(label = "Open database…", icon = "folder-open", shortcut = "Mod+O")]
    async fn open_database(cx: Cx<Self>) -> Result<()> {
        let picked = cx.read(|shell| shell.services.picker.clone())?.database_to_open().await;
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
    #[command(label = "Import a CSV file…", icon = "file-up", shortcut = "Mod+I")]
    async fn import_file(cx: Cx<Self>) -> Result<()> {
        let picked = cx.read(|shell| shell.services.picker.clone())?.file_to_import().await;
        Self::request(&cx, picked.map(|path| Opening::Import(ImportSource::file(path)))).await
    }

    #[command(label = "Try the sample", icon = "sprout")]
    async fn import_sample(cx: Cx<Self>) -> Result<()> {
        Self::request(&cx, [Opening::sample()]).await
    }

    /// Opens or imports files that were dropped on the window.
    #[command(internal, parallel)]
    pub async fn open_paths(cx: Cx<Self>, paths: Vec<PathBuf>) -> Result<()> {
        Self::request(&cx, paths.into_iter().map(Opening::of_path)).await
    }

    #[command(label = "Close database", icon = "x")]
    async fn close_database(cx: Cx<Self>) -> Result<()> {
        cx.cancel(Self::LOAD);
        Self::go(&cx, AppRoute::Welcome).await
    }

    /// Does the opening and importing that the other commands ask for.
    #[command(internal)]
    async fn load(cx: Cx<Self>, openings: Vec<Opening>) -> Result<()> {
        // They are about an earlier attempt.
        cx.read(|shell| shell.toasts.update(Toasts::clear))?;
        for opening in openings {
            cx.update(|shell| shell.activity = opening.activity())?;
            match opening {
                Opening::NewDatabase(path) => {
                    Self::show_new(&cx, Database::create(&path).await?).await?
                }
                Opening::Database { path, at_last_table } => {
                    Self::open(&cx, path, at_last_table).await?
                }
                Opening::Import(source) => Self::import(&cx, source).await?,
            }
        }
        Ok(())
    }

    async fn request(cx: &Cx<Self>, openings: impl IntoIterator<Item = Opening>) -> Result<()> {
        let openings: Vec<_> = openings.into_iter().collect();
        if !openings.is_empty()
            && matches!(cx.execute(Self::LOAD, openings).await, Outcome::Refused(_))
        {
            let activity = cx.read(|shell| shell.activity.clone())?;
            return Err(Error::message(format!(
                "{activity} has not finished. Wait for it or cancel it, then try again."
            )));
        }
        Ok(())
    }

    async fn open(cx: &Cx<Self>, path: PathBuf, at_last_table: bool) -> Result<()> {
        let route = cx.update(|shell| {
            let recent = shell.services.preferences.load().recent;
            let table = recent
                .iter()
                .find(|recent| at_last_table && recent.path == path)
                .and_then(|recent| recent.table);
            let number =
                shell.databases.iter().position(|known| *known == path).unwrap_or_else(|| {
                    shell.databases.push(path);
                    shell.databases.len() - 1
                });
            AppRoute::Database {
                number: number as u32,
                page: table.map_or(DatabaseRoute::Start, |table| DatabaseRoute::Table { table }),
            }
        })?;
        Self::go(cx, route).await
    }

    /// Its page opens it again, as it would when the user comes back to it.
    async fn show_new(cx: &Cx<Self>, database: Database) -> Result<()> {
        database.close().await?;
        Self::open(cx, database.path().to_owned(), false).await
    }

    async fn import(cx: &Cx<Self>, source: ImportSource) -> Result<()> {
        let import = Import::prepare(source, ImportOptions::default()).await?;
        let progress = cx.clone();
        let monitor =
            Monitor::new(cx.cancellation(), move |fraction| progress.set_progress(fraction));
        let ImportReport { table, warnings, .. } =
            if let Some(ShellPage(Screen::Workspace(workspace))) =
                cx.read(|shell| shell.page.clone())?
            {
                let report = import
                    .run(&workspace.read(Workspace::database), Destination::FreeName, monitor)
                    .await?;
                Self::go(cx, workspace.read(|workspace| workspace.route_to(report.table.id)))
                    .await?;
                report
            } else {
                let folder = cx.read(|shell| shell.services.home_folder.clone())?;
                ensure_folder(&folder)?;
                let path = free_path(&folder, import.name());
                let (database, report) =
                    import.run_in_new_database(&path, Destination::FreeName, monitor).await?;
                Self::show_new(cx, database).await?;
                report
            };
        if !warnings.is_empty() {
            let toast = Toast::warning(format!("Imported “{}”, with remarks", table.name))
                .details(warnings.iter().map(remark));
            cx.read(|shell| shell.toasts.show(toast))?;
        }
        Ok(())
    }

    /// The navigator reports its own failures.
    async fn go(cx: &Cx<Self>, route: AppRoute) -> Result<()> {
        cx.read(|shell| shell.window.navigator.go(route))?.await;
        Ok(())
    }

    fn theme_changed(&mut self, _: &Theme, &theme: &Theme, cx: &Cx<Self>) {
        let saved = self.services.preferences.change(|preferences| preferences.theme = theme);
        cx.spawn(async |_| saved);
    }
}

impl Outlet for Shell {
    type Route = AppRoute;
    type Page = ShellPage;

    async fn build(cx: Cx<Self>, route: AppRoute) -> Result<Built<Self>> {
        let window = cx.read(|shell| shell.window.clone())?;
        let AppRoute::Database { number, .. } = route else {
            return Ok(Built::page(cx.create(|_| Welcome::new(window.preferences)), |page| {
                ShellPage(Screen::Welcome(page))
            }));
        };
        let path = cx.read(|shell| shell.databases.get(number as usize).cloned())?;
        let database = Database::open(
            &path.ok_or_else(|| Error::message("That database has not been opened."))?,
        )
        .await?;
        Ok(Built::outlet(cx.create(|cx| Workspace::new(cx, number, database, window)), |page| {
            ShellPage(Screen::Workspace(page))
        }))
    }

    fn show(&mut self, page: ShellPage) {
        self.page = Some(page);
    }
}
