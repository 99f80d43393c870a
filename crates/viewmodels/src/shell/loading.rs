//! How a window carries out an [`Opening`].

use std::path::Path;

use kartei_core::{
    Database, Destination, Edit, Import, ImportJob, ImportOptions, ImportSource, Origin, Template,
};
use kartei_mvvm::{Cx, Error, Outcome, Result, Toast};

use super::opening::{place_in, sample};
use super::{Opening, Shell};
use crate::desk::{Address, Lease};
use crate::dialogs::AppDialog;
use crate::import::{ImportChoice, ImportDialog, first_options, headline, summary};
use crate::live::SourceChoice;
use crate::routes::{AppRoute, DatabaseRoute};
use crate::scope::{Scope, monitor};
use crate::services::WindowServices;
use crate::sidebar::make_table;
use crate::table::TablePage;
use crate::workspace::Workspace;

impl Shell {
    pub(super) async fn request(
        cx: &Cx<Self>,
        openings: impl IntoIterator<Item = Opening>,
    ) -> Result<()> {
        let openings: Vec<_> = openings.into_iter().collect();
        if openings.is_empty() {
            return Ok(());
        }
        let turn = cx.read(|shell| shell.page_turn.clone())?.lock_owned().await;
        let _turn = openings.iter().all(Opening::leads_to_a_page).then_some(turn);
        if matches!(cx.execute(Self::LOAD, openings).await, Outcome::Refused(_)) {
            let activity = cx.read(|shell| shell.activity.clone())?;
            return Err(Error::message(format!(
                "{activity} has not finished. Wait for it or cancel it, then try again."
            )));
        }
        Ok(())
    }

    pub(super) async fn carry_out(cx: &Cx<Self>, opening: Opening) -> Result<()> {
        match opening {
            Opening::NewDatabase(path) => Self::show_new(cx, Database::create(&path).await?).await,
            Opening::Database { path, at_last_table } => Self::open(cx, &path, at_last_table).await,
            Opening::Link(link) => Self::follow(cx, Address::parse(&link)?).await,
            Opening::Page { lease, page } => Self::show_here(cx, lease, page).await,
            Opening::Import(sources) => Self::preview(cx, sources).await,
            Opening::Sample => {
                let import =
                    Import::prepare(sample(), ImportOptions::default(), monitor(cx)).await?;
                Self::import(cx, import.name(), import.clone().to(Destination::FreeName)).await
            }
            Opening::Restore(backup) => {
                let path = place_in(
                    &cx.read(Self::services)?.home_folder,
                    &format!("{} (restored)", backup.name),
                )?;
                backup.restore(&path).await?;
                Self::open(cx, &path, false).await
            }
            Opening::Template(template) => Self::add_template(cx, template).await,
            Opening::Join(remote) => {
                let database = Self::create_at_home(cx, remote.name()).await?;
                database.link(remote).await?;
                Self::show_new(cx, database).await
            }
            Opening::Live(choice) => Self::add_live(cx, *choice).await,
        }
    }

    /// The navigator reports its own failures.
    pub(super) async fn go(cx: &Cx<Self>, route: AppRoute) -> Result<()> {
        cx.read(|shell| shell.window.navigator.go(route))?.await;
        Ok(())
    }

    async fn open(cx: &Cx<Self>, path: &Path, at_last_table: bool) -> Result<()> {
        let desk = cx.read(|shell| shell.window.desk.clone())?;
        let lease = desk.library.open(path).await?;
        let recent = desk.preferences().borrow().recent.clone();
        let last =
            recent.iter().find(|recent| at_last_table && recent.path == lease.database.path());
        let page = last.and_then(|last| Some(DatabaseRoute::to(last.table?, last.view)));
        Self::reach(cx, lease.clone(), page.filter(|_| desk.window_with(lease.number).is_none()))
            .await
    }

    async fn follow(cx: &Cx<Self>, Address { database, page }: Address) -> Result<()> {
        let desk = cx.read(|shell| shell.window.desk.clone())?;
        let path = desk.preferences().borrow().known.get(&database).cloned();
        let unknown = || {
            Error::message(
                "That link leads into a database that has not been opened here. Open its file once, then try again.",
            )
        };
        let lease = desk.library.open(&path.ok_or_else(unknown)?).await?;
        let checked = if lease.database.id() == database {
            page.check(&lease.database)
        } else {
            Err(unknown())
        };
        match checked {
            Ok(()) => Self::reach(cx, lease, Some(page)).await,
            Err(stale) => lease.release().await.and(Err(stale)),
        }
    }

    /// Each database has a window. Without a page, one that shows it already stays where it is.
    async fn reach(cx: &Cx<Self>, lease: Lease, page: Option<DatabaseRoute>) -> Result<()> {
        let (WindowServices { desk, key, .. }, scope) =
            cx.read(|shell| (shell.window.clone(), shell.open_scope()))?;
        let is_here = scope.as_ref().is_some_and(|scope| scope.number == lease.number)
            || !desk.has_many_windows();
        match desk.window_with(lease.number).filter(|other| *other != key && !is_here) {
            Some(other) => desk.hand_over(&other, vec![Opening::Page { lease, page }]),
            None if is_here || scope.is_none() => Self::show_here(cx, lease, page).await?,
            None => desk.open_window(false, vec![Opening::Page { lease, page }])?,
        }
        Ok(())
    }

    async fn show_here(cx: &Cx<Self>, lease: Lease, page: Option<DatabaseRoute>) -> Result<()> {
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
            Import::prepare_together(sources.clone(), first_options(), monitor(cx)).await?;
        let (dialogs, scope, name) =
            cx.read(|shell| (shell.dialogs.clone(), shell.open_scope(), import.name().to_owned()))?;
        let database = scope.map(|scope| scope.database);
        let notation = cx.read(|shell| shell.window.desk.notation())?;
        let has_several_files = sources.len() > 1;
        let build = |cx: &_, closer| {
            ImportDialog::new(cx, import, has_several_files, database, notation, closer)
        };
        match dialogs.show(cx, AppDialog::Import, build).await {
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
                shell.window.desk.announce(&format!("“{name}” could not be imported"))
            })?;
        }
        imported
    }

    /// If no database is open, it makes one called `name`.
    async fn import(cx: &Cx<Self>, name: &str, job: ImportJob) -> Result<()> {
        let reports = if let Some(scope) = cx.read(Self::open_scope)? {
            let wait = scope.window.attention.wait();
            let reports = job.run(&scope.database, monitor(cx)).await?;
            if wait.is_unbroken() {
                Self::go(cx, scope.route(DatabaseRoute::to(reports[0].table.id, None))).await?;
            }
            reports
        } else {
            let path = place_in(&cx.read(Self::services)?.home_folder, name)?;
            let (database, reports) = job.run_in_new_database(&path, monitor(cx)).await?;
            Self::show_new(cx, database).await?;
            reports
        };
        let window = cx.read(|shell| shell.window.clone())?;
        window.toasts.show(summary(&reports, window.desk.notation()));
        window.desk.announce(&headline(&reports, window.desk.notation()));
        Ok(())
    }

    async fn add_template(cx: &Cx<Self>, template: Template) -> Result<()> {
        if let Some(scope) = cx.read(Self::open_scope)? {
            return make_table(&scope, Edit::AddTemplate(template)).await;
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
            (shell.open_scope(), shell.services().network.consents, shell.toasts.clone())
        })?;
        let database = match &scope {
            Some(scope) => scope.database.clone(),
            // The name may be none that a file can have.
            None => {
                Self::create_at_home(cx, &name.replace(|c: char| !c.is_alphanumeric(), " ")).await?
            }
        };
        let wait = cx.read(|shell| shell.window.attention.wait())?;
        let added = database.add_source(&name, source, fetched, &consents).await;
        match (scope, &added) {
            (Some(scope), Ok((table, _))) if wait.is_unbroken() => {
                Self::go(cx, scope.route(DatabaseRoute::to(*table, None))).await?
            }
            (Some(_), _) => {}
            (None, _) => Self::show_new(cx, database).await?,
        }
        added?.1.warnings.into_iter().for_each(|warning| toasts.show(Toast::warning(warning)));
        Ok(())
    }

    async fn create_at_home(cx: &Cx<Self>, name: &str) -> Result<Database> {
        Ok(Database::create(&place_in(&cx.read(Self::services)?.home_folder, name)?).await?)
    }

    pub(super) fn open_scope(&self) -> Option<Scope> {
        Some(self.workspace()?.read(Workspace::scope))
    }
}
