//! Streaming import. Each format's reader turns a file into [rows](row::Row) of text, which are
//! stored as they are while their types are worked out.

mod contents;
mod cover;
mod decode;
mod delimited;
mod evidence;
mod gathering;
mod html;
mod infer;
mod job;
mod json;
mod key_columns;
mod keyed;
mod lines;
mod link_names;
mod linking;
mod load;
mod merge;
mod null_words;
mod options;
mod parts;
mod plan;
mod preview;
mod profile;
mod report;
mod row;
mod source;
mod sqlite;
mod suggest;
mod survey;
mod tabular;
mod tally;
mod unpack;
mod workbook;
mod xml;

use std::sync::Arc;

use tokio::task::spawn_blocking;

use self::contents::Contents;
pub use self::contents::Detected;
pub(crate) use self::gathering::{Gathered, Gathering};
pub use self::job::ImportJob;
pub use self::key_columns::KeyColumn;
pub use self::lines::Lines;
pub use self::null_words::NullWords;
pub use self::options::{ColumnOptions, Destination, ImportOptions, LinkTarget};
use self::parts::Parts;
pub use self::plan::ColumnPlan;
pub use self::preview::ImportPreview;
pub use self::report::{ImportReport, Warning};
use self::row::{Reading, Row};
pub use self::source::ImportSource;
pub use self::suggest::{Previewed, suggest_options};
use crate::error::{ImportError, Result};
use crate::monitor::Monitor;
use crate::text::undecodable;

/// For file dialogs. A file's format is recognised by its content.
pub const IMPORT_FILE_EXTENSIONS: &[&str] = &[
    "csv", "tsv", "tab", "txt", "dat", "xlsx", "xlsm", "xls", "ods", "json", "jsonl", "ndjson",
    "xml", "html", "htm", "mht", "mhtml", "sqlite", "sqlite3", "db", "db3", "gz", "zip",
];

/// A file, or one sheet of it, that has been recognised as a table.
#[derive(Clone)]
pub struct Import {
    /// The files as they were given. Never empty.
    sources: Arc<[ImportSource]>,
    options: ImportOptions,
    parts: Arc<Parts>,
    /// Which of the parts it is.
    part: usize,
}

impl Import {
    /// Finds out how the file is written, or why it is no table. Writes nothing.
    pub async fn prepare(
        source: ImportSource,
        options: ImportOptions,
        monitor: Monitor,
    ) -> Result<Self> {
        Self::prepare_together(vec![source], options, monitor).await
    }

    /// Like [`prepare`](Self::prepare) for several files, whose tables are the sheets of one import.
    /// It fails only if none has a table.
    pub async fn prepare_together(
        sources: Vec<ImportSource>,
        options: ImportOptions,
        monitor: Monitor,
    ) -> Result<Self> {
        spawn_blocking(move || Self::recognise(sources, options, &monitor)).await?
    }

    fn recognise(
        sources: Vec<ImportSource>,
        options: ImportOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let parts = Arc::new(Parts::find(&sources, &options, monitor)?);
        let part = parts.default_part;
        Self { sources: sources.into(), options: ImportOptions::default(), parts, part }
            .with_options(options)
    }

    /// The same file with any other options. Text is looked at again, since they may change what it is.
    pub async fn reread(&self, options: ImportOptions, monitor: Monitor) -> Result<Self> {
        let mut import = self.with_options(options)?;
        if !import.contents().depends_on(&import.options) {
            return Ok(import);
        }
        let recognise_again = move || {
            Arc::make_mut(&mut import.parts).recognise_again(
                import.part,
                &import.options,
                &monitor,
            )?;
            Ok(import)
        };
        spawn_blocking(recognise_again).await?
    }

    /// The same file with another sheet, or other types.
    pub fn with_options(&self, options: ImportOptions) -> Result<Self> {
        // An import from `each_sheet` stays on its sheet, although its options do not name that.
        if options.sheet == self.options.sheet {
            return Ok(Self { options, ..self.clone() });
        }
        let part = self.sources[0]
            .blame(self.parts.position(options.sheet.as_deref()), &Monitor::default())?;
        Ok(Self { options, part, ..self.clone() })
    }

    /// The file's name without its extension. For several files, their folder's.
    pub fn name(&self) -> &str {
        let folder = self.sources[0].folder_name().filter(|_| self.sources.len() > 1);
        folder.unwrap_or(self.sources[0].stem())
    }

    /// For several files, their count.
    pub fn file_name(&self) -> String {
        match &self.sources[..] {
            [only] => only.file_name(),
            several => format!("{} files", several.len()),
        }
    }

    /// Warnings about what came with it and cannot be imported, such as an image in an archive.
    pub fn unread(&self) -> &[Warning] {
        &self.parts.unread
    }

    pub fn options(&self) -> &ImportOptions {
        &self.options
    }

    pub fn detected(&self) -> Detected {
        let likely =
            self.parts.all[self.parts.default_part..].iter().filter(|part| !part.is_hidden());
        Detected {
            sheets: self.parts.names(),
            sheet: self.sheet_name().map(str::to_owned),
            likely_sheets: likely.filter_map(|part| part.name.clone()).collect(),
            is_collection: self.parts.is_collection,
            ..self.contents().describe()
        }
    }

    pub fn to(self, destination: Destination) -> ImportJob {
        ImportJob { imports: vec![self], destination }
    }

    /// Makes a table of this sheet and of each of `others`, under their names. They have to come from
    /// one [prepared](Self::prepare) import, within which their links lead.
    pub fn together_with(self, others: impl IntoIterator<Item = Self>) -> ImportJob {
        ImportJob {
            imports: [self].into_iter().chain(others).collect(),
            destination: Destination::FreeName,
        }
    }

    /// Makes a table of each sheet that is not hidden, under its name. `options` gets that name.
    pub fn all_sheets(&self, options: impl Fn(&str) -> ImportOptions) -> ImportJob {
        ImportJob { imports: self.each_sheet(options), destination: Destination::FreeName }
    }

    /// One import for each sheet that is not hidden; at least one. `options` gets the sheet's name.
    pub fn each_sheet(&self, options: impl Fn(&str) -> ImportOptions) -> Vec<Self> {
        let mut imports = Vec::new();
        for (position, part) in self.parts.all.iter().enumerate() {
            if let Some(name) = part.name.as_ref().filter(|_| !part.is_hidden()) {
                imports.push(Self { options: options(name), part: position, ..self.clone() });
            }
        }
        if imports.is_empty() {
            imports.push(self.clone());
        }
        imports
    }

    fn sheet_name(&self) -> Option<&str> {
        self.parts.all[self.part].name.as_deref()
    }

    fn sheet_or_file_name(&self) -> &str {
        self.sheet_name().unwrap_or(self.name())
    }

    /// The position of the sheet that has this name within the same file. SQL ignores the case of names.
    fn sibling_named(&self, name: &str) -> Option<usize> {
        let own = &self.parts.all[self.part].contents;
        self.parts.all.iter().position(|part| {
            Arc::ptr_eq(&part.contents, own)
                && own.sheets[part.sheet].name.eq_ignore_ascii_case(name)
        })
    }

    /// Names the file in an error about its content.
    fn blame<T>(&self, result: Result<T, ImportError>) -> Result<T> {
        self.contents().source.blame(result.map_err(Into::into), &Monitor::default())
    }

    fn contents(&self) -> &Contents {
        &self.parts.all[self.part].contents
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
        let reading = self
            .contents()
            .read(self.parts.all[self.part].sheet, &self.options, monitor, &mut checked)
            .and_then(|mut reading| {
                reading.warnings.extend(with_bad_bytes.any().map(Warning::BadBytes));
                if reading.columns().next().is_some() {
                    Ok(reading)
                } else {
                    Err(ImportError::Empty.into())
                }
            });
        self.contents().source.blame(reading, monitor)
    }
}
