//! Previews files, and imports them into the open database or into a new one.

use kartei_core::{Destination, Import, ImportJob, ImportOptions, ImportReport, ImportSource};
use kartei_mvvm::{Cx, Result};

use super::model::Shell;
use crate::helpers::monitor;
use crate::import::{ImportChoice, ImportDialog, import_headline, import_toast, initial_options};
use crate::routes::DatabaseRoute;
use crate::window::{AnyDialog, DatabaseScope};

const SAMPLE_CSV: &str = include_str!("../../assets/plant-nursery.csv");

impl Shell {
    /// Shows one preview for all the files, and runs the import if the user accepts it.
    pub(super) async fn preview_and_import(
        cx: &Cx<Self>,
        sources: Vec<ImportSource>,
    ) -> Result<()> {
        let import =
            Import::prepare_together(sources.clone(), initial_options(), monitor(cx)).await?;
        let name = import.name().to_owned();

        let app = cx.read(Self::app)?;
        let dialogs = cx.read(|shell| shell.dialogs.clone())?;
        let database = cx.read(Self::current_database_scope)?.map(|scope| scope.database);
        let notation = app.databases.notation();
        let has_several_files = sources.len() > 1;
        let build = |cx: &_, closer| {
            ImportDialog::new(cx, import, has_several_files, database, notation, closer)
        };
        let Some(choice) = dialogs.show(cx, AnyDialog::new, build).await else { return Ok(()) };

        match choice {
            ImportChoice::Run(job) => {
                let result = Self::run_import(cx, &name, job).await;
                if result.is_err() {
                    app.notify_if_in_background(&format!("“{name}” could not be imported"));
                }
                result
            }
            ImportChoice::OneAtATime => {
                for source in sources {
                    Box::pin(Self::preview_and_import(cx, vec![source])).await?;
                }
                Ok(())
            }
        }
    }

    pub(super) async fn add_sample(cx: &Cx<Self>) -> Result<()> {
        let source = ImportSource::in_memory("Plant nursery.csv", SAMPLE_CSV);
        let import = Import::prepare(source, ImportOptions::default(), monitor(cx)).await?;
        let name = import.name().to_owned();
        Self::run_import(cx, &name, import.to(Destination::FreeName)).await
    }

    /// Runs an import and reports the outcome. If the window has no database, the import goes into
    /// a new database called `name`.
    async fn run_import(cx: &Cx<Self>, name: &str, job: ImportJob) -> Result<()> {
        let reports = match cx.read(Self::current_database_scope)? {
            Some(scope) => Self::import_into_open_database(cx, &scope, job).await?,
            None => Self::import_into_new_database(cx, name, job).await?,
        };

        let app = cx.read(Self::app)?;
        let toasts = cx.read(|shell| shell.toasts.clone())?;
        let notation = app.databases.notation();
        toasts.show(import_toast(&reports, notation));
        app.notify_if_in_background(&import_headline(&reports, notation));
        Ok(())
    }

    async fn import_into_open_database(
        cx: &Cx<Self>,
        scope: &DatabaseScope,
        job: ImportJob,
    ) -> Result<Vec<ImportReport>> {
        let checkpoint = scope.window.activity.checkpoint();
        let reports = job.run(&scope.database, monitor(cx)).await?;

        // Go to the imported table only if the user has done nothing else in the meantime.
        if checkpoint.user_has_been_idle()
            && let Some(first) = reports.first()
        {
            let page = DatabaseRoute::to(first.table.id, None);
            Self::navigate(cx, scope.route(page)).await?;
        }
        Ok(reports)
    }

    async fn import_into_new_database(
        cx: &Cx<Self>,
        name: &str,
        job: ImportJob,
    ) -> Result<Vec<ImportReport>> {
        let path = Self::path_for_new_database(cx, name)?;
        let (database, reports) = job.run_in_new_database(&path, monitor(cx)).await?;
        Self::show_new_database(cx, database).await?;
        Ok(reports)
    }
}
