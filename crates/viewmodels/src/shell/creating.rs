//! Adds templates and live tables, and makes databases from backups and remotes.

use std::path::PathBuf;

use kartei_core::{Backup, Database, Edit, Origin, Remote, Template};
use kartei_mvvm::{Cx, Result, Toast};

use super::model::Shell;
use super::new_files::{create_folder, free_path};
use crate::app_state::StartPage;
use crate::live::SourceChoice;
use crate::routes::DatabaseRoute;
use crate::workspace::create_and_show_table;

impl Shell {
    /// Adds a template's tables to the open database, or else to a new database.
    pub(super) async fn add_template(cx: &Cx<Self>, template: Template) -> Result<()> {
        let edit = Edit::AddTemplate(template);
        if let Some(scope) = cx.read(Self::current_database_scope)? {
            return create_and_show_table(&scope, edit).await;
        }

        let database = Self::create_database(cx, template.name()).await?;
        database.write(Origin::Window, edit).await?;
        Self::show_new_database(cx, database).await
    }

    /// Adds a live table to the open database, or else to a new database.
    pub(super) async fn add_live_table(cx: &Cx<Self>, choice: SourceChoice) -> Result<()> {
        let SourceChoice { name, source, fetched } = choice;
        let window = cx.read(|shell| shell.window.clone())?;
        let consents = cx.read(|shell| shell.app.services.network.consents.clone())?;
        let add_to = async |database: &Database| {
            kartei_core::live::add_source(database, &name, source, fetched, &consents).await
        };

        let report = if let Some(scope) = cx.read(Self::current_database_scope)? {
            let checkpoint = window.activity.checkpoint();
            let (table, report) = add_to(&scope.database).await?;
            // Go to the new table only if the user has done nothing else in the meantime.
            if checkpoint.user_has_been_idle() {
                Self::navigate(cx, scope.route(DatabaseRoute::to(table, None))).await?;
            }
            report
        } else {
            // A table's name may contain characters that a file's name cannot.
            let file_name = name.replace(|character: char| !character.is_alphanumeric(), " ");
            let database = Self::create_database(cx, &file_name).await?;
            let added = add_to(&database).await;
            // The file exists by now, so it is shown even if the table could not be added.
            Self::show_new_database(cx, database).await?;
            let (_table, report) = added?;
            report
        };

        for warning in report.warnings {
            window.toasts.show(Toast::warning(warning));
        }
        Ok(())
    }

    /// Restores a backup as a new file, so that nothing is overwritten, and opens that file.
    pub(super) async fn restore_backup(cx: &Cx<Self>, backup: Backup) -> Result<()> {
        let path = Self::path_for_new_database(cx, &format!("{} (restored)", backup.name))?;
        backup.restore(&path).await?;
        Self::open_path(cx, &path, StartPage::FirstTable).await
    }

    /// Makes an empty database that syncs with `remote`, and opens it.
    pub(super) async fn join_remote(cx: &Cx<Self>, remote: Remote) -> Result<()> {
        let database = Self::create_database(cx, remote.name()).await?;
        kartei_core::sync::connect(&database, remote).await?;
        Self::show_new_database(cx, database).await
    }

    /// Returns an unused path in the default folder for databases. Creates that folder if needed.
    pub(super) fn path_for_new_database(cx: &Cx<Self>, name: &str) -> Result<PathBuf> {
        let home_folder = cx.read(|shell| shell.app.services.home_folder.clone())?;
        create_folder(&home_folder)?;
        Ok(free_path(&home_folder, name))
    }

    async fn create_database(cx: &Cx<Self>, name: &str) -> Result<Database> {
        let path = Self::path_for_new_database(cx, name)?;
        Ok(Database::create(&path).await?)
    }
}
