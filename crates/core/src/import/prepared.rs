//! An [`Import`]: a table that has been found in a file, and the options for reading it.

use std::sync::Arc;

use tokio::task::spawn_blocking;

use super::recognise::contents::RecognisedFile;
use super::recognise::{FoundTable, FoundTables};
use super::row::{Row, TableSummary};
use super::{Destination, Detected, ImportJob, ImportOptions, ImportSource, Lines, Warning};
use crate::error::{ImportError, Result};
use crate::monitor::Monitor;
use crate::text::undecodable;

/// A file, or one sheet of it, that has been recognised as a table.
#[derive(Clone)]
pub struct Import {
    /// The files that the caller passed in. Never empty.
    sources: Arc<[ImportSource]>,
    pub(super) options: ImportOptions,
    /// All tables in the files.
    pub(super) found: Arc<FoundTables>,
    /// The position in `found` of the table that this import reads.
    pub(super) position: usize,
}

impl Import {
    /// Detects the file's format and lists its tables. Fails if the file has no table. Writes
    /// nothing to the database.
    pub async fn prepare(
        source: ImportSource,
        options: ImportOptions,
        monitor: Monitor,
    ) -> Result<Self> {
        Self::prepare_together(vec![source], options, monitor).await
    }

    /// Like [`prepare`](Self::prepare) for several files, whose tables are the sheets of one
    /// import. Fails only if no file has a table.
    pub async fn prepare_together(
        sources: Vec<ImportSource>,
        options: ImportOptions,
        monitor: Monitor,
    ) -> Result<Self> {
        spawn_blocking(move || Self::prepare_blocking(sources, options, &monitor)).await?
    }

    pub(super) fn prepare_blocking(
        sources: Vec<ImportSource>,
        options: ImportOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let found = FoundTables::find(&sources, &options, monitor)?;
        let default_import = Self {
            sources: sources.into(),
            options: ImportOptions::default(),
            position: found.default_position,
            found: Arc::new(found),
        };
        default_import.with_options(options)
    }

    /// Returns an import of the same file with different options. A text file is recognised again,
    /// since options such as the encoding or the delimiter can change its format.
    pub async fn reread(&self, options: ImportOptions, monitor: Monitor) -> Result<Self> {
        let mut import = self.with_options(options)?;
        if !import.contents().must_be_recognised_again(&import.options) {
            return Ok(import);
        }
        let recognise_again = move || {
            let found = Arc::make_mut(&mut import.found);
            found.recognise_again(import.position, &import.options, &monitor)?;
            Ok(import)
        };
        spawn_blocking(recognise_again).await?
    }

    /// Returns an import of the same file with another sheet or other types. Does not read the file
    /// again.
    pub fn with_options(&self, options: ImportOptions) -> Result<Self> {
        // An import from `each_sheet` stays on its sheet, although its options name no sheet.
        if options.sheet == self.options.sheet {
            return Ok(Self { options, ..self.clone() });
        }
        let position = self.found.position(options.sheet.as_deref());
        let position = self.sources[0].name_file_in_error(position, &Monitor::default())?;
        Ok(Self { options, position, ..self.clone() })
    }

    /// The file's name without its extension. For several files, the name of their folder.
    pub fn name(&self) -> &str {
        let first = &self.sources[0];
        match first.folder_name() {
            Some(folder) if self.sources.len() > 1 => folder,
            _ => first.stem(),
        }
    }

    /// The file's name. For several files, a count such as `3 files`.
    pub fn file_name(&self) -> String {
        match &self.sources[..] {
            [only] => only.file_name(),
            several => format!("{} files", several.len()),
        }
    }

    /// Warnings about content of the files that cannot be imported, such as an image in an archive.
    pub fn unread(&self) -> &[Warning] {
        &self.found.unread
    }

    pub fn options(&self) -> &ImportOptions {
        &self.options
    }

    pub fn detected(&self) -> Detected {
        Detected {
            sheets: self.found.names(),
            sheet: self.sheet_name().map(str::to_owned),
            likely_sheets: self.found.likely_names(),
            is_collection: self.found.is_collection,
            ..self.contents().describe()
        }
    }

    /// Returns a job that imports this table into `destination`.
    pub fn to(self, destination: Destination) -> ImportJob {
        ImportJob::new(vec![self], destination)
    }

    /// Returns a job that creates one table for this sheet and one for each of `others`, named
    /// after the sheets. All must come from the same [prepared](Self::prepare) import, because
    /// links identify their target sheet by its position.
    pub fn together_with(self, others: impl IntoIterator<Item = Self>) -> ImportJob {
        let mut imports = vec![self];
        imports.extend(others);
        ImportJob::new(imports, Destination::FreeName)
    }

    /// Returns a job that creates a table for each visible sheet. `options` is called with each
    /// sheet's name.
    pub fn all_sheets(&self, options: impl Fn(&str) -> ImportOptions) -> ImportJob {
        ImportJob::new(self.each_sheet(options), Destination::FreeName)
    }

    /// Returns one import for each visible sheet, or a copy of this import if there is no such
    /// sheet. `options` is called with each sheet's name.
    pub fn each_sheet(&self, options: impl Fn(&str) -> ImportOptions) -> Vec<Self> {
        let mut imports = Vec::new();
        for (position, table) in self.found.tables.iter().enumerate() {
            if let Some(name) = &table.name
                && !table.is_hidden()
            {
                imports.push(Self { options: options(name), position, ..self.clone() });
            }
        }
        if imports.is_empty() {
            imports.push(self.clone());
        }
        imports
    }

    fn table(&self) -> &FoundTable {
        &self.found.tables[self.position]
    }

    /// The file that this table is in.
    pub(super) fn contents(&self) -> &RecognisedFile {
        &self.table().contents
    }

    pub(super) fn sheet_name(&self) -> Option<&str> {
        self.table().name.as_deref()
    }

    pub(super) fn sheet_or_file_name(&self) -> &str {
        self.sheet_name().unwrap_or(self.name())
    }

    /// Returns the position of the table called `name` in the same file. Ignores ASCII case, as SQL
    /// does.
    pub(super) fn position_in_same_file(&self, name: &str) -> Option<usize> {
        let own_file = &self.table().contents;
        self.found.tables.iter().position(|table| {
            Arc::ptr_eq(&table.contents, own_file)
                && own_file.sheets[table.sheet].name.eq_ignore_ascii_case(name)
        })
    }

    /// Adds the file's name to the error, if there is one.
    pub(super) fn name_file_in_error<T>(&self, result: Result<T, ImportError>) -> Result<T> {
        self.contents().source.name_file_in_error(result.map_err(Into::into), &Monitor::default())
    }

    /// Reads the whole table, and passes each record to `visit`.
    pub(super) fn read(
        &self,
        monitor: &Monitor,
        visit: impl FnMut(&mut Row) -> Result<()>,
    ) -> Result<TableSummary> {
        let summary = self.read_checked_rows(monitor, visit);
        self.contents().source.name_file_in_error(summary, monitor)
    }

    /// Runs the format's reader and adds the steps that all formats share: checks the limits,
    /// records the lines with undecodable bytes, and blanks the cells listed in `options.nulls`.
    fn read_checked_rows(
        &self,
        monitor: &Monitor,
        mut visit: impl FnMut(&mut Row) -> Result<()>,
    ) -> Result<TableSummary> {
        let nulls = &self.options.nulls;
        let mut lines_with_bad_bytes = Lines::default();
        let mut check_and_visit = |row: &mut Row| {
            monitor.check()?;
            row.check()?;
            if self.options.keeps_bad_bytes && undecodable::is_in(row.cells.as_slice()) {
                let cell = row.cells.iter().find(|cell| undecodable::is_in(cell));
                lines_with_bad_bytes.note_value(row.line, cell.unwrap_or_default());
            }
            if !nulls.is_empty() {
                row.respell(|cell| if nulls.iter().any(|null| null == cell) { "" } else { cell });
            }
            visit(row)
        };
        let sheet = self.table().sheet;
        let mut summary =
            self.contents().read(sheet, &self.options, monitor, &mut check_and_visit)?;

        if summary.columns().next().is_none() {
            return Err(ImportError::Empty.into());
        }
        if let Some(lines) = lines_with_bad_bytes.non_empty() {
            summary.warnings.push(Warning::BadBytes(lines));
        }
        Ok(summary)
    }
}
