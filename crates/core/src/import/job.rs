//! Runs imports, and puts their records into a database.

use std::path::Path;

use tokio::runtime::Handle;
use tokio::task::spawn_blocking;

use super::{Destination, Import, ImportReport, Warning, load, merge};
use crate::database::Database;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::schema::{Catalogue, free_name, is_same_name};

/// Imports that succeed or fail together, and are one step for undo.
pub struct ImportJob {
    /// Never empty. If there are several, each makes a new table.
    pub(super) imports: Vec<Import>,
    pub(super) destination: Destination,
}

impl ImportJob {
    /// Imports everything or, on an error or when cancelled, nothing. There is a report for each table.
    pub fn run(
        self,
        database: &Database,
        monitor: Monitor,
    ) -> impl Future<Output = Result<Vec<ImportReport>>> + use<> {
        let database = database.clone();
        async { spawn_blocking(move || self.run_blocking(&database, &monitor)).await? }
    }

    /// Imports into a new database, which exists afterwards only if the import succeeded.
    pub async fn run_in_new_database(
        self,
        path: &Path,
        monitor: Monitor,
    ) -> Result<(Database, Vec<ImportReport>)> {
        let path = path.to_owned();
        // A task of its own cleans up even if the caller has stopped waiting.
        let task = tokio::spawn(async move {
            let database = Database::create(&path).await?;
            match self.run(&database, monitor).await {
                Ok(reports) => Ok((database, reports)),
                Err(error) => database.discard().await.and(Err(error)),
            }
        });
        task.await?
    }

    fn run_blocking(self, database: &Database, monitor: &Monitor) -> Result<Vec<ImportReport>> {
        let (catalogue, first) = (database.catalogue(), &self.imports[0]);
        let merge = |table, key| Ok(vec![merge::into_table(first, database, table, key, monitor)?]);
        let mut reports = match &self.destination {
            Destination::FreeName => {
                load::new_tables(&self.imports, self.free_names(&catalogue), database, monitor)
            }
            Destination::NewTable(name) => {
                catalogue.check_table_name(name, None)?;
                load::new_tables(&self.imports, vec![name.trim().to_owned()], database, monitor)
            }
            Destination::Append(table) => merge(*table, None),
            Destination::Update { table, key } => merge(*table, Some(*key)),
        }?;
        reports[0].warnings.extend(self.left_out());
        Ok(reports)
    }

    /// About the sheets and files that make no table, unless the user has chosen them so.
    fn left_out(&self) -> Vec<Warning> {
        let first = &self.imports[0];
        let mut warnings = first.parts.unread.clone();
        if first.options.sheet.is_some() {
            return warnings;
        }
        let is_imported = |position| self.imports.iter().any(|import| import.part == position);
        if !is_imported(0) {
            warnings.extend(first.parts.all[0].name.clone().map(Warning::CoverSheet));
        }
        let others = (1..first.parts.all.len()).filter(|&position| !is_imported(position));
        let others: Vec<_> =
            others.filter_map(|position| first.parts.all[position].name.clone()).collect();
        if !others.is_empty() {
            warnings.push(Warning::OtherSheets(others));
        }
        warnings
    }

    fn free_names(&self, catalogue: &Catalogue) -> Vec<String> {
        let goes_by_sheets = self.imports.len() > 1 || self.imports[0].parts.is_collection;
        let mut names: Vec<String> = Vec::new();
        for import in &self.imports {
            let sheet = import
                .sheet_name()
                .map(str::trim)
                .filter(|name| goes_by_sheets && !name.is_empty());
            let is_taken = |name: &str| {
                catalogue.table_named(name).is_ok()
                    || names.iter().any(|other| is_same_name(other, name))
            };
            names.push(free_name(sheet.unwrap_or(import.name()), is_taken));
        }
        names
    }
}

/// Waits for a write from one of the runtime's blocking threads.
pub(super) fn wait_for<T>(write: impl Future<Output = T>) -> T {
    Handle::current().block_on(write)
}
