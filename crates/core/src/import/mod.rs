//! Streaming import. Each format's reader turns a file into [rows](row::Row) of text, which are
//! stored as they are while their types are worked out.

mod contents;
mod decode;
mod delimited;
mod gathering;
mod infer;
mod json;
mod keyed;
mod keys;
mod lines;
mod load;
mod merge;
mod null_words;
mod options;
mod preview;
mod report;
mod row;
mod source;
mod tabular;
mod tally;
mod workbook;
mod xml;

use std::path::Path;
use std::sync::Arc;

use tokio::runtime::Handle;
use tokio::task::spawn_blocking;

use self::contents::Contents;
pub use self::contents::Detected;
pub(crate) use self::gathering::{Gathered, Gathering};
pub use self::lines::Lines;
pub use self::options::{ColumnOptions, Destination, ImportOptions};
pub use self::preview::{ColumnPlan, ImportPreview};
pub use self::report::{ImportError, ImportReport, Warning};
use self::row::{Reading, Row};
pub use self::source::ImportSource;
use crate::schema::MAX_FIELDS;
use crate::{Database, Monitor, Result, undecodable};

/// For file dialogs. A file's format is recognised by its content.
pub const IMPORT_EXTENSIONS: [&str; 11] =
    ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "json", "jsonl", "ndjson", "xml"];

const MAX_CELL_BYTES: usize = 16 << 20;
const MAX_RECORD_BYTES: usize = 64 << 20;
const MAX_NESTING: usize = 64;

/// A file, or one sheet of it, that has been recognised as a table.
#[derive(Clone)]
pub struct Import {
    source: ImportSource,
    options: ImportOptions,
    contents: Arc<Contents>,
    /// Which of the contents' sheets it is.
    sheet: usize,
}

/// Imports that succeed or fail together, and are one step for undo.
pub struct ImportJob {
    imports: Vec<Import>,
    destination: Destination,
}

impl Import {
    /// Finds out how the file is written, or why it is no table. Writes nothing.
    pub async fn prepare(
        source: ImportSource,
        options: ImportOptions,
        monitor: Monitor,
    ) -> Result<Self> {
        spawn_blocking(move || Self::recognise(source, options, &monitor)).await?
    }

    fn recognise(source: ImportSource, options: ImportOptions, monitor: &Monitor) -> Result<Self> {
        let contents =
            Arc::new(source.blame(Contents::recognise(&source, &options, monitor), monitor)?);
        Self { source, options: ImportOptions::default(), contents, sheet: 0 }.with_options(options)
    }

    /// The same file with any other options. Text is looked at again, since they may change what it is.
    pub async fn reread(&self, options: ImportOptions, monitor: Monitor) -> Result<Self> {
        let is_as_before = options.encoding == self.options.encoding
            && options.is_by_columns == self.options.is_by_columns
            && options.keeps_bad_bytes == self.options.keeps_bad_bytes
            && self.contents.delimiter().is_none();
        if is_as_before {
            self.with_options(options)
        } else {
            Self::prepare(self.source.clone(), options, monitor).await
        }
    }

    /// The same file with another sheet, or other types.
    pub fn with_options(&self, options: ImportOptions) -> Result<Self> {
        let sheet = self
            .source
            .blame(self.contents.find_sheet(options.sheet.as_deref()), &Monitor::default())?;
        Ok(Self { options, sheet, ..self.clone() })
    }

    /// The file's name without its extension.
    pub fn name(&self) -> &str {
        self.source.stem()
    }

    pub fn file_name(&self) -> String {
        self.source.file_name()
    }

    pub fn detected(&self) -> Detected {
        self.contents.describe(self.sheet)
    }

    pub fn to(self, destination: Destination) -> ImportJob {
        ImportJob { imports: vec![self], destination }
    }

    /// Makes a table of each sheet that is not hidden, under its name. `options` gets that name.
    pub fn all_sheets(&self, options: impl Fn(&str) -> ImportOptions) -> ImportJob {
        let sheets = self.contents.sheets.iter().enumerate().filter(|(_, sheet)| !sheet.is_hidden);
        let imports: Vec<_> = sheets
            .map(|(sheet, about)| Self { options: options(&about.name), sheet, ..self.clone() })
            .collect();
        match imports.len() {
            0 => self.clone().to(Destination::FreeName),
            _ => ImportJob { imports, destination: Destination::FreeName },
        }
    }

    fn sheet_name(&self) -> Option<&str> {
        self.contents.sheets.get(self.sheet).map(|sheet| sheet.name.as_str())
    }

    /// Hands each record to `visit`.
    fn read(
        &self,
        monitor: &Monitor,
        mut visit: impl FnMut(&mut Row) -> Result<()>,
    ) -> Result<Reading> {
        let mut with_bad_bytes = Lines::default();
        let mut checked = |row: &mut Row| {
            monitor.check()?;
            row.check()?;
            if self.options.keeps_bad_bytes && undecodable::is_in(row.cells.as_slice()) {
                let cell = row.cells.iter().find(|cell| undecodable::is_in(cell));
                with_bad_bytes.note_value(row.line, cell.unwrap_or_default());
            }
            let nulls = &self.options.nulls;
            if !nulls.is_empty() {
                row.respell(|cell| if nulls.iter().any(|null| null == cell) { "" } else { cell });
            }
            visit(row)
        };
        let reading = self.contents.read(self, monitor, &mut checked).and_then(|mut reading| {
            reading.warnings.extend(with_bad_bytes.any().map(Warning::BadBytes));
            if reading.columns().next().is_some() {
                Ok(reading)
            } else {
                Err(ImportError::Empty.into())
            }
        });
        self.source.blame(reading, monitor)
    }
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
        let sheets = first.contents.sheets.iter().enumerate();
        let others =
            sheets.filter(|(index, _)| self.imports.iter().all(|import| import.sheet != *index));
        let others: Vec<_> = others.map(|(_, sheet)| sheet.name.clone()).collect();
        if !others.is_empty() && first.options.sheet.is_none() {
            reports[0].warnings.push(Warning::OtherSheets(others));
        }
        Ok(reports)
    }

    fn free_names(&self, catalogue: &crate::Catalogue) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for import in &self.imports {
            let sheet = import
                .sheet_name()
                .map(str::trim)
                .filter(|name| self.imports.len() > 1 && !name.is_empty());
            let is_taken = |name: &str| {
                catalogue.table_named(name).is_ok()
                    || names.iter().any(|other| crate::schema::is_same_name(other, name))
            };
            names.push(crate::free_name(sheet.unwrap_or(import.name()), is_taken));
        }
        names
    }
}

/// Waits for a write from one of the runtime's blocking threads.
fn wait_for<T>(write: impl Future<Output = T>) -> T {
    Handle::current().block_on(write)
}
