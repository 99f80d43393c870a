//! One recognised file: its format, its sheets, and the reader that goes with them.

use super::text::{SAMPLE_BYTES, Syntax, TextFormat};
use crate::error::{ImportError, Result};
use crate::import::row::{TableSummary, Visit};
use crate::import::sqlite::{self, SqliteFile};
use crate::import::tabular::comments;
use crate::import::workbook::Workbook;
use crate::import::{ImportOptions, ImportSource, Warning};
use crate::monitor::Monitor;

/// The size of the sample for a file that starts with comments, which may fill the usual sample.
const COMMENTED_SAMPLE_BYTES: u64 = 1 << 20;

/// The first bytes of formats that cannot be imported, each with its description for the error
/// message.
const UNSUPPORTED_SIGNATURES: [(&[u8], &str); 10] = [
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
    (b"GIF8", "an image"),
    (b"\x1f\x8b", "a compressed archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"PAR1\x15", "a Parquet file"),
];

/// A file whose format is known.
pub(crate) struct RecognisedFile {
    pub(crate) source: ImportSource,
    /// The options that the file was recognised with.
    options: ImportOptions,
    format: FileFormat,
    /// The likeliest sheet comes first. Empty in a format that can have only one table.
    pub(crate) sheets: Vec<Sheet>,
}

enum FileFormat {
    Workbook(Workbook),
    Sqlite(SqliteFile),
    Text(TextFormat),
}

/// One table within a file: a workbook's sheet, a table of a database or a web page, or a list of
/// records within JSON or XML.
pub(crate) struct Sheet {
    pub(crate) name: String,
    /// The path of keys or elements to the list, within JSON or XML.
    pub(crate) path: Vec<String>,
    /// Whether "all sheets" leaves this sheet out.
    pub(crate) is_hidden: bool,
}

impl Sheet {
    /// A sheet that its reader finds by name, and that therefore has no path.
    pub(crate) fn named(name: &str, is_hidden: bool) -> Self {
        Self { name: name.to_owned(), path: Vec::new(), is_hidden }
    }
}

/// What was detected about a file, for the user to check.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Detected {
    pub format: &'static str,
    /// None unless the file is text.
    pub encoding: Option<&'static str>,
    /// None unless the file is delimited text. `Some(None)` if the file has only one column.
    pub delimiter: Option<Option<u8>>,
    pub sheets: Vec<String>,
    /// The sheet that the import reads.
    pub sheet: Option<String>,
    /// The sheets that are neither hidden nor a cover note.
    pub likely_sheets: Vec<String>,
    /// Whether the sheets are several files or a database's tables, which are usually all wanted.
    pub is_collection: bool,
    pub sheet_kind: SheetKind,
}

/// What the sheets of an import are in their file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SheetKind {
    /// The sheets of a workbook.
    #[default]
    Sheet,
    /// The tables of a web page.
    Table,
    /// The lists within JSON or XML.
    List,
}

impl RecognisedFile {
    pub(super) fn recognise(
        source: &ImportSource,
        options: &ImportOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let start = read_sample(source)?;
        for (signature, description) in UNSUPPORTED_SIGNATURES {
            if start.starts_with(signature) {
                return Err(ImportError::OtherFormat(description).into());
            }
        }

        let (format, sheets) = if start.starts_with(sqlite::SIGNATURE) {
            if source.is_feed() {
                return Err(ImportError::OtherFormat("a database").into());
            }
            let (file, sheets) = SqliteFile::recognise(&start, source)?;
            (FileFormat::Sqlite(file), sheets)
        } else if let Some((workbook, sheets)) = Workbook::recognise(&start, source, monitor)? {
            (FileFormat::Workbook(workbook), sheets)
        } else {
            let (text, sheets) = TextFormat::recognise(&start, source, options, monitor)?;
            (FileFormat::Text(text), sheets)
        };
        Ok(Self { source: source.clone(), options: options.for_recognition(), format, sheets })
    }

    /// Passes each record of the sheet at position `sheet` to `visit`.
    pub(crate) fn read(
        &self,
        sheet: usize,
        options: &ImportOptions,
        monitor: &Monitor,
        visit: Visit,
    ) -> Result<TableSummary> {
        let unnamed = Sheet { name: String::new(), path: Vec::new(), is_hidden: false };
        let sheet = self.sheets.get(sheet).unwrap_or(&unnamed);
        match &self.format {
            FileFormat::Workbook(workbook) => workbook.read(options, monitor, &sheet.name, visit),
            FileFormat::Sqlite(file) => file.read(&sheet.name, options, monitor, visit),
            FileFormat::Text(text) => text.read(&self.source, sheet, options, monitor, visit),
        }
    }

    pub(super) fn is_workbook(&self) -> bool {
        match &self.format {
            FileFormat::Workbook(_) => true,
            FileFormat::Sqlite(_) => false,
            FileFormat::Text(text) => matches!(text.syntax, Syntax::Excel2003),
        }
    }

    pub(crate) fn is_database(&self) -> bool {
        matches!(self.format, FileFormat::Sqlite(_))
    }

    /// The warning that a database's views are not imported, if the file has any.
    pub(super) fn views_warning(&self) -> Option<Warning> {
        match &self.format {
            FileFormat::Sqlite(file) if !file.views.is_empty() => {
                Some(Warning::Views(file.views.clone()))
            }
            _ => None,
        }
    }

    pub(crate) fn is_delimited_text(&self) -> bool {
        matches!(self.format, FileFormat::Text(TextFormat { syntax: Syntax::Delimited(_), .. }))
    }

    /// None unless the file is delimited text with several columns.
    pub(crate) fn delimiter(&self) -> Option<u8> {
        match &self.format {
            FileFormat::Text(TextFormat { syntax: Syntax::Delimited(dialect), .. }) => {
                dialect.delimiter
            }
            _ => None,
        }
    }

    /// Whether `options` could change the file's detected format.
    pub(crate) fn must_be_recognised_again(&self, options: &ImportOptions) -> bool {
        matches!(self.format, FileFormat::Text(_)) && self.options != options.for_recognition()
    }

    /// The file's format, encoding and delimiter. The caller adds the sheets, which may come from
    /// several files.
    pub(crate) fn describe(&self) -> Detected {
        let mut detected = Detected::default();
        match &self.format {
            FileFormat::Workbook(workbook) => detected.format = workbook.name(),
            FileFormat::Sqlite(_) => detected.format = "SQLite database",
            FileFormat::Text(text) => {
                detected.format = text.syntax.name();
                detected.sheet_kind = text.syntax.sheet_kind();
                detected.encoding = Some(text.encoding.name());
            }
        }
        if self.is_delimited_text() {
            detected.delimiter = Some(self.delimiter());
        }
        detected
    }
}

/// Reads the start of the file for format detection.
fn read_sample(source: &ImportSource) -> Result<Vec<u8>> {
    let start = source.start(SAMPLE_BYTES)?;
    let first_two_bytes = String::from_utf8_lossy(&start[..start.len().min(2)]);
    if comments::starts_with_mark(&first_two_bytes) {
        return source.start(COMMENTED_SAMPLE_BYTES);
    }
    Ok(start)
}
