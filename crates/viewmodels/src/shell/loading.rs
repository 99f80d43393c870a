//! How a window carries out an [`OpenRequest`].

use std::path::Path;

use kartei_core::{
    Database, Destination, Edit, Import, ImportJob, ImportOptions, ImportSource, Origin, Template,
};
use kartei_mvvm::{Cx, Error, Outcome, Result, Toast};

use super::model::Shell;
use super::new_files::place_in;
use crate::app_state::{OpenRequest, WindowKind};
use crate::database::DatabaseLease;
use crate::helpers::monitor;
use crate::import::{ImportChoice, ImportDialog, import_headline, import_toast, initial_options};
use crate::live::SourceChoice;
use crate::preferences::Preferences;
use crate::routes::{AppRoute, DatabaseRoute, PageUrl};
use crate::table::TablePage;
use crate::window::AnyDialog;
use crate::workspace::create_and_show_table;

impl Shell {
    /// Runs the `load` command. If that is busy opening a page, this waits for its turn; if it is
    /// busy with slow work such as an import, this fails.
    pub(super) async fn request(cx: &Cx<Self>, open_requests: Vec<OpenRequest>) -> Result<()> {
        if open_requests.is_empty() {
            return Ok(());
        }

        let page_lock = cx.read(|shell| shell.page_lock.clone())?;
        let mut page_guard = Some(page_lock.lock_owned().await);
        if !open_requests.iter().all(OpenRequest::leads_to_a_page) {
            page_guard = None;
        }
        let outcome = cx.execute(Self::LOAD, open_requests).await;
        drop(page_guard);

        if matches!(outcome, Outcome::Refused(_)) {
            let activity = cx.read(|shell| shell.activity.clone())?;
            return Err(Error::message(format!(
                "{activity} has not finished. Wait for it or cancel it, then try again."
            )));
        }
        Ok(())
    }

    pub(super) async fn carry_out(cx: &Cx<Self>, open_request: OpenRequest) -> Result<()> {
        match open_request {
            OpenRequest::NewDatabase(path) => {
                Self::show_new(cx, Database::create(&path).await?).await
            }
            OpenRequest::Database { path, at_last_table } => {
                Self::open(cx, &path, at_last_table).await
            }
            OpenRequest::Url(url) => Self::follow_url(cx, PageUrl::parse(&url)?).await,
            OpenRequest::Page { lease, page } => Self::show_here(cx, lease, page).await,
            OpenRequest::Import(sources) => Self::preview(cx, sources).await,
            OpenRequest::Sample => {
                let import =
                    Import::prepare(sample(), ImportOptions::default(), monitor(cx)).await?;
                Self::import(cx, import.name(), import.clone().to(Destination::FreeName)).await
            }
            OpenRequest::Restore(backup) => {
                let path = place_in(
                    &cx.read(Self::app)?.services.home_folder,
                    &format!("{} (restored)", backup.name),
                )?;
                backup.restore(&path).await?;
                Self::open(cx, &path, false).await
            }
            OpenRequest::Template(template) => Self::add_template(cx, template).await,
            OpenRequest::Join(remote) => {
                let database = Self::create_at_home(cx, remote.name()).await?;
                kartei_core::sync::connect(&database, remote).await?;
                Self::show_new(cx, database).await
            }
            OpenRequest::Live(choice) => Self::add_live(cx, *choice).await,
        }
    }

    /// The navigator reports its own failures.
    pub(super) async fn go(cx: &Cx<Self>, route: AppRoute) -> Result<()> {
        cx.read(|shell| shell.window.navigator.go(route))?.await;
        Ok(())
    }

    async fn open(cx: &Cx<Self>, path: &Path, at_last_table: bool) -> Result<()> {
        let app = cx.read(Self::app)?;
        let lease = app.databases.open(path).await?;

        let mut page = None;
        let is_shown = app.windows.showing_database(lease.number).is_some();
        if at_last_table && !is_shown {
            page = last_page_of(&app.preferences.get(), lease.database.path());
        }
        Self::show_in_its_window(cx, lease.clone(), page).await
    }

    async fn follow_url(cx: &Cx<Self>, url: PageUrl) -> Result<()> {
        let app = cx.read(Self::app)?;
        let unknown_database = || {
            Error::message(
                "That link leads into a database that has not been opened here. Open its file once, then try again.",
            )
        };
        let Some(path) = app.preferences.get().known.remove(&url.database) else {
            return Err(unknown_database());
        };
        let lease = app.databases.open(&path).await?;

        // Another database may have taken the place of the one that the URL names.
        let checked = if lease.database.id() == url.database {
            url.page.check(&lease.database)
        } else {
            Err(unknown_database())
        };
        if let Err(error) = checked {
            lease.release().await?;
            return Err(error);
        }
        Self::show_in_its_window(cx, lease, Some(url.page)).await
    }

    /// Each database has a window: the one that shows it already, or else this one if it is free, or
    /// else a new one. Without a `page`, a window that shows the database stays where it is.
    async fn show_in_its_window(
        cx: &Cx<Self>,
        lease: DatabaseLease,
        page: Option<DatabaseRoute>,
    ) -> Result<()> {
        let app = cx.read(Self::app)?;
        let own_key = cx.read(|shell| shell.window.key.clone())?;
        let shown_here = cx.read(Self::open_scope)?.map(|scope| scope.number);
        if shown_here == Some(lease.number) || !app.supports_several_windows() {
            return Self::show_here(cx, lease, page).await;
        }

        match app.windows.showing_database(lease.number) {
            Some(key) if key != own_key => {
                app.open_in_window(&key, vec![OpenRequest::Page { lease, page }]);
                Ok(())
            }
            _ if shown_here.is_none() => Self::show_here(cx, lease, page).await,
            _ => app.open_window(WindowKind::Main, vec![OpenRequest::Page { lease, page }]),
        }
    }

    async fn show_here(
        cx: &Cx<Self>,
        lease: DatabaseLease,
        page: Option<DatabaseRoute>,
    ) -> Result<()> {
        let is_shown = cx.read(Self::open_scope)?.is_some_and(|scope| scope.number == lease.number);
        if let Some(page) = page.or((!is_shown).then_some(DatabaseRoute::Start)) {
            let route = lease.route(page.clone());
            let (is_there, table) = cx.read(|shell| {
                (
                    shell.navigator.read(|navigator| navigator.route() == Some(&route)),
                    shell.table_page(),
                )
            })?;
            match (page, table.filter(|_| is_there)) {
                // The cursor may have moved on since that route was last taken.
                (DatabaseRoute::Table { record: Some(record), .. }, Some(table)) => {
                    drop(table.execute(TablePage::OPEN_RECORD, record))
                }
                _ => Self::go(cx, route).await?,
            }
        }
        lease.release().await
    }

    /// Its page opens it again, as it would when the user comes back to it.
    async fn show_new(cx: &Cx<Self>, database: Database) -> Result<()> {
        database.close().await?;
        Self::open(cx, database.path(), false).await
    }

    async fn preview(cx: &Cx<Self>, sources: Vec<ImportSource>) -> Result<()> {
        let import =
            Import::prepare_together(sources.clone(), initial_options(), monitor(cx)).await?;
        let (dialogs, scope, name) =
            cx.read(|shell| (shell.dialogs.clone(), shell.open_scope(), import.name().to_owned()))?;
        let database = scope.map(|scope| scope.database);
        let notation = cx.read(|shell| shell.app.databases.notation())?;
        let has_several_files = sources.len() > 1;
        let build = |cx: &_, closer| {
            ImportDialog::new(cx, import, has_several_files, database, notation, closer)
        };
        match dialogs.show(cx, AnyDialog::new, build).await {
            Some(ImportChoice::Run(job)) => Self::import_and_announce(cx, &name, job).await,
            Some(ImportChoice::OneAtATime) => {
                for source in sources {
                    Box::pin(Self::preview(cx, vec![source])).await?;
                }
                Ok(())
            }
            None => Ok(()),
        }
    }

    async fn import_and_announce(cx: &Cx<Self>, name: &str, job: ImportJob) -> Result<()> {
        let imported = Self::import(cx, name, job).await;
        if imported.is_err() {
            cx.read(|shell| {
                shell.app.notify_if_in_background(&format!("“{name}” could not be imported"))
            })?;
        }
        imported
    }

    /// If no database is open, it makes one called `name`.
    async fn import(cx: &Cx<Self>, name: &str, job: ImportJob) -> Result<()> {
        let reports = if let Some(scope) = cx.read(Self::open_scope)? {
            let checkpoint = scope.window.activity.checkpoint();
            let reports = job.run(&scope.database, monitor(cx)).await?;
            if checkpoint.user_has_waited() {
                Self::go(cx, scope.route(DatabaseRoute::to(reports[0].table.id, None))).await?;
            }
            reports
        } else {
            let path = place_in(&cx.read(Self::app)?.services.home_folder, name)?;
            let (database, reports) = job.run_in_new_database(&path, monitor(cx)).await?;
            Self::show_new(cx, database).await?;
            reports
        };

        let app = cx.read(Self::app)?;
        let toasts = cx.read(|shell| shell.toasts.clone())?;
        let notation = app.databases.notation();
        toasts.show(import_toast(&reports, notation));
        app.notify_if_in_background(&import_headline(&reports, notation));
        Ok(())
    }

    async fn add_template(cx: &Cx<Self>, template: Template) -> Result<()> {
        if let Some(scope) = cx.read(Self::open_scope)? {
            return create_and_show_table(&scope, Edit::AddTemplate(template)).await;
        }
        let database = Self::create_at_home(cx, template.name()).await?;
        database.write(Origin::Window, Edit::AddTemplate(template)).await?;
        Self::show_new(cx, database).await
    }

    async fn add_live(
        cx: &Cx<Self>,
        SourceChoice { name, source, fetched }: SourceChoice,
    ) -> Result<()> {
        let (scope, consents, toasts) = cx.read(|shell| {
            (shell.open_scope(), shell.app.services.network.consents.clone(), shell.toasts.clone())
        })?;
        let database = match &scope {
            Some(scope) => scope.database.clone(),
            // The name may be none that a file can have.
            None => {
                Self::create_at_home(cx, &name.replace(|c: char| !c.is_alphanumeric(), " ")).await?
            }
        };
        let checkpoint = cx.read(|shell| shell.window.activity.checkpoint())?;
        let added =
            kartei_core::live::add_source(&database, &name, source, fetched, &consents).await;
        match (scope, &added) {
            (Some(scope), Ok((table, _))) if checkpoint.user_has_waited() => {
                Self::go(cx, scope.route(DatabaseRoute::to(*table, None))).await?
            }
            (Some(_), _) => {}
            (None, _) => Self::show_new(cx, database).await?,
        }
        added?.1.warnings.into_iter().for_each(|warning| toasts.show(Toast::warning(warning)));
        Ok(())
    }

    async fn create_at_home(cx: &Cx<Self>, name: &str) -> Result<Database> {
        Ok(Database::create(&place_in(&cx.read(Self::app)?.services.home_folder, name)?).await?)
    }
}

/// The table or view that was last shown of the database at `path`, if it is among the recent ones.
fn last_page_of(preferences: &Preferences, path: &Path) -> Option<DatabaseRoute> {
    let recent = preferences.recent.iter().find(|recent| recent.path == path)?;
    Some(DatabaseRoute::to(recent.table?, recent.view))
}

fn sample() -> ImportSource {
    ImportSource::in_memory("Plant nursery.csv", include_str!("../../assets/plant-nursery.csv"))
}
