use std::path::PathBuf;

use kartei_core::{
    Database, Destination, Import, ImportOptions, ImportReport, ImportSource, Monitor, TableId,
};
use kartei_mvvm::{Cx, Error, Host, Result, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;

use crate::notices::{Notices, Tone};
use crate::opening::{Opening, ensure_folder, free_path};
use crate::welcome::Welcome;
use crate::workspace::Workspace;
use crate::{Services, Theme};

/// The window: which page it shows, and how databases get opened in it.
#[derive(ViewModel)]
pub struct Shell {
    /// None while the first database is opening, so that the welcome page does not flash by.
    #[observable]
    page: Option<Page>,
    #[observable]
    notices: Vm<Notices>,
    #[observable(two_way, changed = theme_changed)]
    theme: Theme,
    /// What `load` is doing while it runs.
    #[observable]
    activity: String,
    /// Whether files are being dragged over the window.
    #[observable]
    pub is_drop_target: bool,
    services: Services,
}

#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
enum Page {
    Welcome(Vm<Welcome>),
    Workspace(Vm<Workspace>),
}

#[view_model]
impl Shell {
    /// Opens `paths` or, without any, the database that was open last time.
    pub fn start(host: &Host, services: Services, paths: Vec<PathBuf>) -> Vm<Self> {
        let notices = host.create(|_| Notices::default());
        let shown = notices.cx();
        host.on_failure(move |failure| {
            // Without a window, the log has it.
            shown
                .update(|notices| notices.show(Tone::Error, failure.error.to_string(), Vec::new()))
                .ok();
        });

        let preferences = services.preferences.load();
        let last = preferences
            .recent
            .into_iter()
            .next()
            .filter(|_| preferences.reopen && paths.is_empty());
        let last = last.map(|recent| Opening::Database { path: recent.path, at_last_table: true });
        let openings: Vec<_> = paths.into_iter().map(Opening::of_path).chain(last).collect();
        host.create(|cx| {
            let mut shell = Self {
                page: None,
                notices,
                theme: preferences.theme,
                activity: String::new(),
                is_drop_target: false,
                services,
            };
            if !matches!(openings.first(), Some(Opening::Database { .. })) {
                shell.show_welcome(cx);
            }
            let loaded = cx.execute(Self::LOAD, openings);
            cx.spawn(async |cx| {
                loaded.await;
                Ok(cx.update(|shell| _ = shell.page.is_none().then(|| shell.show_welcome(&cx)))?)
            });
            shell
        })
    }

    #[command]
    async fn new_database(cx: Cx<Self>) -> Result<()> {
        let services = cx.read(|shell| shell.services.clone())?;
        let picked =
            services.picker.database_to_create(&free_path(&services.home_folder, "Untitled")).await;
        Self::request(&cx, picked.map(Opening::new_database)).await
    }

    #[command]
    async fn open_database(cx: Cx<Self>) -> Result<()> {
        let picked = cx.read(|shell| shell.services.picker.clone())?.database_to_open().await;
        Self::request(&cx, picked.map(|path| Opening::Database { path, at_last_table: true })).await
    }

    #[command]
    async fn open_recent(cx: Cx<Self>, index: u32) -> Result<()> {
        let Some(Page::Welcome(welcome)) = cx.read(|shell| shell.page.clone())? else {
            return Ok(());
        };
        let path = welcome.read(|welcome| welcome.recent_path(index));
        Self::request(&cx, path.map(|path| Opening::Database { path, at_last_table: true })).await
    }

    /// Imports into the open database, or else into a new one.
    #[command]
    async fn import_file(cx: Cx<Self>) -> Result<()> {
        let picked = cx.read(|shell| shell.services.picker.clone())?.file_to_import().await;
        Self::request(&cx, picked.map(|path| Opening::Import(ImportSource::file(path)))).await
    }

    #[command]
    async fn import_sample(cx: Cx<Self>) -> Result<()> {
        Self::request(&cx, [Opening::sample()]).await
    }

    /// Opens or imports files that were dropped on the window.
    #[command(internal, parallel)]
    pub async fn open_paths(cx: Cx<Self>, paths: Vec<PathBuf>) -> Result<()> {
        Self::request(&cx, paths.into_iter().map(Opening::of_path)).await
    }

    #[command]
    async fn close_database(cx: Cx<Self>) -> Result<()> {
        cx.cancel(Self::LOAD);
        Self::close_workspace(&cx).await?;
        cx.update(|shell| {
            shell.show_welcome(&cx);
            shell.services.preferences.change(|preferences| preferences.reopen = false)
        })?
    }

    /// Saves what is being typed and closes the database, which opens again at the next start.
    #[command(internal, parallel)]
    pub async fn shut_down(cx: Cx<Self>) -> Result<()> {
        cx.cancel(Self::LOAD);
        Self::close_workspace(&cx).await
    }

    /// Does the opening and importing that the other commands ask for.
    #[command(internal)]
    async fn load(cx: Cx<Self>, openings: Vec<Opening>) -> Result<()> {
        for opening in openings {
            cx.update(|shell| shell.activity = opening.activity())?;
            match opening {
                Opening::NewDatabase(path) => {
                    Self::show(&cx, Database::create(&path).await?, None).await?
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
            && matches!(cx.execute(Self::LOAD, openings).await, kartei_mvvm::Outcome::Refused(_))
        {
            let activity = cx.read(|shell| shell.activity.clone())?;
            return Err(Error::message(format!(
                "{activity} has not finished. Wait for it or cancel it, then try again."
            )));
        }
        Ok(())
    }

    async fn open(cx: &Cx<Self>, path: PathBuf, at_last_table: bool) -> Result<()> {
        let database = Database::open(&path).await?;
        let recent = cx.read(|shell| shell.services.preferences.load().recent)?;
        let last_table = recent
            .iter()
            .find(|recent| at_last_table && recent.path == database.path())
            .and_then(|recent| recent.table);
        Self::show(cx, database, last_table).await
    }

    async fn import(cx: &Cx<Self>, source: ImportSource) -> Result<()> {
        let import = Import::prepare(source, ImportOptions::default()).await?;
        let progress = cx.clone();
        let monitor =
            Monitor::new(cx.cancellation(), move |fraction| progress.set_progress(fraction));
        let ImportReport { table, warnings, .. } =
            if let Some(workspace) = cx.read(Self::workspace)? {
                let database = workspace.read(Workspace::database);
                let report = import.run(&database, Destination::FreeName, monitor).await?;
                workspace.execute(Workspace::SHOW_TABLE, report.table.id);
                report
            } else {
                let folder = cx.read(|shell| shell.services.home_folder.clone())?;
                ensure_folder(&folder)?;
                let path = free_path(&folder, import.name());
                let (database, report) =
                    import.run_in_new_database(&path, Destination::FreeName, monitor).await?;
                Self::show(cx, database, None).await?;
                report
            };
        if !warnings.is_empty() {
            let (message, details) = (
                format!("Imported “{}”, with remarks", table.name),
                warnings.iter().map(ToString::to_string).collect(),
            );
            cx.read(|shell| {
                shell.notices.update(|notices| notices.show(Tone::Warning, message, details))
            })?;
        }
        Ok(())
    }

    async fn show(cx: &Cx<Self>, database: Database, table: Option<TableId>) -> Result<()> {
        Self::close_workspace(cx).await?;
        let views = database.last_views().await?;
        cx.update(|shell| {
            let preferences = shell.services.preferences.clone();
            shell.page = Some(Page::Workspace(
                cx.create(|cx| Workspace::new(cx, database, views, table, preferences)),
            ));
        })?;
        Ok(())
    }

    async fn close_workspace(cx: &Cx<Self>) -> Result<()> {
        match cx.read(Self::workspace)? {
            Some(workspace) => Workspace::close(&workspace).await,
            None => Ok(()),
        }
    }

    fn workspace(&self) -> Option<Vm<Workspace>> {
        match &self.page {
            Some(Page::Workspace(workspace)) => Some(workspace.clone()),
            _ => None,
        }
    }

    fn show_welcome(&mut self, cx: &Cx<Self>) {
        self.page =
            Some(Page::Welcome(cx.create(|_| Welcome::new(self.services.preferences.clone()))));
    }

    fn theme_changed(&mut self, _: &Theme, &theme: &Theme, cx: &Cx<Self>) {
        let saved = self.services.preferences.change(|preferences| preferences.theme = theme);
        cx.spawn(async |_| saved);
    }
}
