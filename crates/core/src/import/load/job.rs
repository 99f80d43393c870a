//! Runs imports, and reports what they have done.

use std::path::Path;

use tokio::runtime::Handle;
use tokio::task::spawn_blocking;

use super::new_tables;
use crate::database::Database;
use crate::error::Result;
use crate::import::{Destination, Import, ImportReport, Warning, merge};
use crate::monitor::Monitor;
use crate::schema::{Catalogue, free_name, is_same_name};

/// Imports that succeed or fail together, and are one step for undo.
pub struct ImportJob {
    /// Never empty. If there are several imports, each makes a new table.
    imports: Vec<Import>,
    destination: Destination,
}

impl ImportJob {
    pub(in crate::import) fn new(imports: Vec<Import>, destination: Destination) -> Self {
        Self { imports, destination }
    }

    /// Imports everything or, on an error or when cancelled, nothing. There is a report for each
    /// table.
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
        // A separate task cleans up even if the caller drops this future.
        let task = tokio::spawn(async move {
            let database = Database::create(&path).await?;
            match self.run(&database, monitor).await {
                Ok(reports) => Ok((database, reports)),
                Err(error) => {
                    database.discard().await?;
                    Err(error)
                }
            }
        });
        task.await?
    }

    fn run_blocking(self, database: &Database, monitor: &Monitor) -> Result<Vec<ImportReport>> {
        let catalogue = database.catalogue();
        let first = &self.imports[0];
        let mut reports = match &self.destination {
            Destination::FreeName => {
                let names = self.free_table_names(&catalogue);
                new_tables::import_all(&self.imports, &names, database, monitor)?
            }
            Destination::NewTable(name) => {
                catalogue.check_table_name(name, None)?;
                let names = [name.trim().to_owned()];
                new_tables::import_all(&self.imports, &names, database, monitor)?
            }
            Destination::Append(table) => {
                vec![merge::into_table(first, database, *table, None, monitor)?]
            }
            Destination::Update { table, key } => {
                vec![merge::into_table(first, database, *table, Some(*key), monitor)?]
            }
        };
        reports[0].warnings.extend(self.warnings_about_other_tables());
        Ok(reports)
    }

    /// The warnings about the files and sheets that are not imported. A user who has named a sheet
    /// is not told about the other sheets.
    fn warnings_about_other_tables(&self) -> Vec<Warning> {
        let first = &self.imports[0];
        let mut warnings = first.unread().to_vec();
        if first.options.sheet.is_some() {
            return warnings;
        }

        let mut other_sheets = Vec::new();
        for (position, table) in first.found.tables.iter().enumerate() {
            if self.imports.iter().any(|import| import.position == position) {
                continue;
            }
            let Some(name) = table.name.clone() else { continue };
            // The first sheet is the default, so it is skipped only if it was detected as a cover
            // sheet.
            if position == 0 {
                warnings.push(Warning::CoverSheet(name));
            } else {
                other_sheets.push(name);
            }
        }
        if !other_sheets.is_empty() {
            warnings.push(Warning::OtherSheets(other_sheets));
        }
        warnings
    }

    /// Returns an unused table name for each import. The name comes from the sheet if several
    /// sheets are imported or the source is a collection, and otherwise from the file.
    fn free_table_names(&self, catalogue: &Catalogue) -> Vec<String> {
        let uses_sheet_names = self.imports.len() > 1 || self.imports[0].found.is_collection;
        let mut names: Vec<String> = Vec::new();
        for import in &self.imports {
            let wanted = match import.sheet_name().map(str::trim) {
                Some(sheet_name) if uses_sheet_names && !sheet_name.is_empty() => sheet_name,
                _ => import.name(),
            };
            let is_taken = |name: &str| {
                catalogue.table_named(name).is_ok()
                    || names.iter().any(|other| is_same_name(other, name))
            };
            names.push(free_name(wanted, is_taken));
        }
        names
    }
}

/// Blocks until a write has ended. The caller has to be on one of the runtime's blocking threads.
pub(crate) fn wait_for<T>(write: impl Future<Output = T>) -> T {
    Handle::current().block_on(write)
}
