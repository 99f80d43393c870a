//! The tables that one import has to choose from: a workbook's sheets, an archive's files, or
//! several files that were given together. To the user, all of them are sheets.

use std::collections::HashSet;
use std::sync::Arc;

use super::contents::RecognisedFile;
use super::cover_sheet::is_cover_sheet;
use crate::error::{Error, ImportError, Result};
use crate::import::{ImportOptions, ImportSource, Warning, unpack};
use crate::monitor::Monitor;
use crate::schema::{free_name, is_same_name};

/// How many archives may be nested. Two allow a workbook that is gzipped within a zip archive.
const MAX_PACKING_DEPTH: usize = 2;

/// All tables in the files of one import.
#[derive(Clone)]
pub(crate) struct FoundTables {
    /// Never empty.
    pub(crate) tables: Vec<FoundTable>,
    /// The position of the table to read if the user names none.
    pub(crate) default_position: usize,
    /// The warnings about files that have no table, and about a database's views.
    pub(crate) unread: Vec<Warning>,
    /// Whether the tables are several files, or the tables of a database.
    pub(crate) is_collection: bool,
}

#[derive(Clone)]
pub(crate) struct FoundTable {
    /// None if the only file has a format without sheets, such as CSV.
    pub(crate) name: Option<String>,
    /// The file that the table is in.
    pub(crate) contents: Arc<RecognisedFile>,
    /// The table's position among the file's sheets.
    pub(crate) sheet: usize,
}

impl FoundTables {
    /// Fails only if no file has a table. The other files' errors become warnings.
    pub(crate) fn find(
        sources: &[ImportSource],
        options: &ImportOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut search = FileSearch { options, monitor, files: Vec::new(), failures: Vec::new() };
        for source in sources {
            search.add(source, 0);
        }
        monitor.check()?;
        let FileSearch { files, failures, .. } = search;
        let Some(first_file) = files.first() else {
            let first_failure = failures.into_iter().next();
            return Err(first_failure.unwrap_or(ImportError::Empty.into()));
        };

        let mut unread = Vec::new();
        for failure in failures {
            match failure {
                Error::Import { file, cause } => unread.push(Warning::UnreadFile { file, cause }),
                other => return Err(other),
            }
        }
        unread.extend(files.iter().filter_map(|file| file.views_warning()));

        let has_several_files = files.len() > 1 || sources.len() > 1;
        let tables = if has_several_files {
            tables_of_several_files(&files)
        } else {
            tables_of_file(first_file)
        };
        let default_position = match options.sheet {
            None => first_sheet_after_covers(first_file, monitor)?,
            Some(_) => 0,
        };
        let is_collection = has_several_files || first_file.is_database();
        Ok(Self { tables, default_position, unread, is_collection })
    }

    /// The position of the table that the user means by `name`: an exact match, or else a match
    /// that ignores case and surrounding spaces, or else the first table in a file of that name.
    pub(crate) fn position(&self, name: Option<&str>) -> Result<usize> {
        let Some(name) = name else { return Ok(self.default_position) };
        let has_exact_name = |table: &FoundTable| table.name.as_deref() == Some(name);
        let has_similar_name = |table: &FoundTable| {
            table.name.as_ref().is_some_and(|other| is_same_name(other.trim(), name.trim()))
        };
        let has_file_name = |table: &FoundTable| table.contents.source.file_name() == name;

        let matchers: [&dyn Fn(&FoundTable) -> bool; 3] =
            [&has_exact_name, &has_similar_name, &has_file_name];
        for is_match in matchers {
            if let Some(position) = self.tables.iter().position(is_match) {
                return Ok(position);
            }
        }
        Err(ImportError::UnknownSheet { name: name.to_owned(), known: self.names() }.into())
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.tables.iter().filter_map(|table| table.name.clone()).collect()
    }

    /// The names of the tables that are neither hidden nor cover sheets.
    pub(crate) fn likely_names(&self) -> Vec<String> {
        let after_covers = &self.tables[self.default_position..];
        let visible = after_covers.iter().filter(|table| !table.is_hidden());
        visible.filter_map(|table| table.name.clone()).collect()
    }

    /// Recognises the file of the table at `position` again, with other options.
    pub(crate) fn recognise_again(
        &mut self,
        position: usize,
        options: &ImportOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        let table = &mut self.tables[position];
        let source = &table.contents.source;
        let contents = source
            .name_file_in_error(RecognisedFile::recognise(source, options, monitor), monitor)?;

        let last_sheet = contents.sheets.len().saturating_sub(1);
        table.sheet = table.sheet.min(last_sheet);
        table.contents = Arc::new(contents);
        Ok(())
    }
}

impl FoundTable {
    /// Whether "all sheets" leaves this table out.
    pub(crate) fn is_hidden(&self) -> bool {
        self.contents.sheets.get(self.sheet).is_some_and(|sheet| sheet.is_hidden)
    }
}

/// Recognises files, and the files within archives.
struct FileSearch<'a> {
    options: &'a ImportOptions,
    monitor: &'a Monitor,
    files: Vec<Arc<RecognisedFile>>,
    /// An error for each file that could not be recognised.
    failures: Vec<Error>,
}

impl FileSearch<'_> {
    /// `depth` is the number of archives that `source` is within.
    fn add(&mut self, source: &ImportSource, depth: usize) {
        let outcome = self.try_to_add(source, depth);
        if let Err(error) = source.name_file_in_error(outcome, self.monitor) {
            self.failures.push(error);
        }
    }

    fn try_to_add(&mut self, source: &ImportSource, depth: usize) -> Result<()> {
        let may_unpack = depth < MAX_PACKING_DEPTH && !source.is_feed();
        if may_unpack && let Some(packed_files) = unpack::files_within(source, self.monitor)? {
            if packed_files.is_empty() {
                return Err(ImportError::Empty.into());
            }
            for file in packed_files {
                self.add(&file, depth + 1);
            }
            return Ok(());
        }
        let contents = RecognisedFile::recognise(source, self.options, self.monitor)?;
        self.files.push(Arc::new(contents));
        Ok(())
    }
}

/// A table for each of the file's sheets, under the sheet's name. A file without sheets is one
/// table.
fn tables_of_file(contents: &Arc<RecognisedFile>) -> Vec<FoundTable> {
    let mut tables = Vec::new();
    for position in 0..contents.sheets.len().max(1) {
        let name = contents.sheets.get(position).map(|sheet| sheet.name.clone());
        tables.push(FoundTable { name, contents: contents.clone(), sheet: position });
    }
    tables
}

/// Returns the tables of all files, each with a unique name.
fn tables_of_several_files(files: &[Arc<RecognisedFile>]) -> Vec<FoundTable> {
    let mut tables = Vec::new();
    let mut lower_case_names = HashSet::new();
    for contents in files {
        // A file's name says more than the `Sheet1` of its only sheet.
        let uses_sheet_names = contents.sheets.len() > 1 || contents.is_database();
        for table in tables_of_file(contents) {
            let wanted = match &table.name {
                Some(sheet_name) if uses_sheet_names => sheet_name,
                _ => contents.source.stem(),
            };
            let name = free_name(wanted, |name| lower_case_names.contains(&name.to_lowercase()));
            lower_case_names.insert(name.to_lowercase());
            tables.push(FoundTable { name: Some(name), ..table });
        }
    }
    tables
}

/// The position of the first sheet that is not a cover sheet, or 0 if all are.
fn first_sheet_after_covers(contents: &RecognisedFile, monitor: &Monitor) -> Result<usize> {
    let visible_count = contents.sheets.iter().take_while(|sheet| !sheet.is_hidden).count();
    if contents.is_workbook() && visible_count > 1 && !contents.source.is_feed() {
        for sheet in 0..visible_count {
            if !is_cover_sheet(contents, sheet, monitor)? {
                return Ok(sheet);
            }
        }
    }
    Ok(0)
}
