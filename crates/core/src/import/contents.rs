//! What kind of file it is. Its content decides; its extension only settles doubts.

use super::decode::{self, Charset, Decoder};
use super::delimited::{self, Dialect};
use super::report::unreadable;
use super::row::{Reading, Visit};
use super::sqlite::{self, SqliteFile};
use super::tabular::comments;
use super::workbook::{Workbook, xml_2003};
use super::{ImportOptions, ImportSource, Warning, html, json, xml};
use crate::error::{ImportError, Result};
use crate::monitor::Monitor;

const SAMPLE_BYTES: u64 = 1 << 16;
/// For a file that starts with comments, which may fill the usual sample.
const COMMENTED_SAMPLE_BYTES: u64 = 1 << 20;

const FOREIGN_SIGNATURES: [(&[u8], &str); 10] = [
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

pub(super) struct Contents {
    pub(super) source: ImportSource,
    /// The options that it was recognised with.
    options: ImportOptions,
    kind: Kind,
    /// The likeliest first. Empty if there can only be one table.
    pub(super) sheets: Vec<Sheet>,
}

enum Kind {
    Workbook(Workbook),
    Sqlite(SqliteFile),
    Text { syntax: Syntax, encoding: Charset, is_guess: bool },
}

enum Syntax {
    Delimited(Dialect),
    Json(json::Layout),
    Xml,
    Html,
    Excel2003,
}

/// A workbook's sheet, or a list of records within JSON or XML.
pub(super) struct Sheet {
    pub(super) name: String,
    /// Where it is within JSON or XML.
    pub(super) path: Vec<String>,
    /// Whether "all sheets" leaves it out.
    pub(super) is_hidden: bool,
}

impl Sheet {
    /// One that is found by its name alone.
    pub(super) fn named(name: &str, is_hidden: bool) -> Self {
        Self { name: name.to_owned(), path: Vec::new(), is_hidden }
    }
}

/// How a file is written, for people to check.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Detected {
    pub format: &'static str,
    pub encoding: Option<&'static str>,
    /// `Some(None)` for delimited text of one column.
    pub delimiter: Option<Option<u8>>,
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
    /// The sheets that are neither hidden nor a cover note.
    pub likely_sheets: Vec<String>,
    /// Whether its sheets are several files or a database's tables, which are usually all wanted.
    pub is_collection: bool,
}

impl Contents {
    pub(super) fn recognise(
        source: &ImportSource,
        options: &ImportOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut start = source.start(SAMPLE_BYTES)?;
        if comments::starts_with_mark(&String::from_utf8_lossy(&start[..start.len().min(2)])) {
            start = source.start(COMMENTED_SAMPLE_BYTES)?;
        }
        let foreign = FOREIGN_SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature));
        let (kind, sheets) = if let Some((_, format)) = foreign {
            return Err(ImportError::OtherFormat(format).into());
        } else if start.starts_with(sqlite::SIGNATURE) {
            if source.is_feed() {
                return Err(ImportError::OtherFormat("a database").into());
            }
            let (file, sheets) = SqliteFile::recognise(&start, source)?;
            (Kind::Sqlite(file), sheets)
        } else if let Some((workbook, sheets)) = Workbook::recognise(&start, source, monitor)? {
            (Kind::Workbook(workbook), sheets)
        } else {
            recognise_text(&start, source, options, monitor)?
        };
        Ok(Self { source: source.clone(), options: options.for_whole_file(), kind, sheets })
    }

    pub(super) fn read(
        &self,
        sheet: usize,
        options: &ImportOptions,
        monitor: &Monitor,
        visit: Visit,
    ) -> Result<Reading> {
        let sheet = self.sheets.get(sheet);
        let name = sheet.map_or("", |sheet| &sheet.name);
        let path = sheet.map_or(&[][..], |sheet| &sheet.path);
        match &self.kind {
            Kind::Workbook(workbook) => workbook.read(options, monitor, name, visit),
            Kind::Sqlite(file) => file.read(name, options, monitor, visit),
            Kind::Text { syntax, encoding, is_guess } => {
                let text = open_text(&self.source, *encoding, options, monitor)?;
                let mut reading = match syntax {
                    Syntax::Delimited(dialect) => delimited::read(text, dialect, options, visit),
                    Syntax::Json(layout) => json::read(text, layout, path, options, visit),
                    Syntax::Xml => xml::read(text, path, visit),
                    Syntax::Html => html::read(text, name, options, visit),
                    Syntax::Excel2003 => xml_2003::read(text, name, options, visit),
                }?;
                if *is_guess {
                    reading.warnings.insert(0, Warning::GuessedEncoding(encoding.name()));
                }
                Ok(reading)
            }
        }
    }

    pub(super) fn is_workbook(&self) -> bool {
        matches!(self.kind, Kind::Workbook(_) | Kind::Text { syntax: Syntax::Excel2003, .. })
    }

    /// About what it has besides its sheets.
    pub(super) fn unread(&self) -> Option<Warning> {
        match &self.kind {
            Kind::Sqlite(file) if !file.views.is_empty() => {
                Some(Warning::Views(file.views.clone()))
            }
            _ => None,
        }
    }

    pub(super) fn is_database(&self) -> bool {
        matches!(self.kind, Kind::Sqlite(_))
    }

    pub(super) fn delimiter(&self) -> Option<Option<u8>> {
        match &self.kind {
            Kind::Text { syntax: Syntax::Delimited(dialect), .. } => Some(dialect.delimiter),
            _ => None,
        }
    }

    /// Whether it has to be recognised again to be read with `options`.
    pub(super) fn depends_on(&self, options: &ImportOptions) -> bool {
        matches!(self.kind, Kind::Text { .. }) && self.options != options.for_whole_file()
    }

    /// Without the sheets, which may be those of several files.
    pub(super) fn describe(&self) -> Detected {
        let mut detected = Detected { delimiter: self.delimiter(), ..Detected::default() };
        detected.format = match &self.kind {
            Kind::Workbook(workbook) => workbook.name(),
            Kind::Sqlite(_) => "SQLite database",
            Kind::Text { syntax, encoding, .. } => {
                detected.encoding = Some(encoding.name());
                syntax.name()
            }
        };
        detected
    }
}

impl Syntax {
    fn name(&self) -> &'static str {
        match self {
            Self::Delimited(_) => "Delimited text",
            Self::Json(_) => "JSON",
            Self::Xml => "XML",
            Self::Html => "Web page",
            Self::Excel2003 => "Excel 2003 XML workbook",
        }
    }
}

fn recognise_text(
    start: &[u8],
    source: &ImportSource,
    options: &ImportOptions,
    monitor: &Monitor,
) -> Result<(Kind, Vec<Sheet>)> {
    let known = match &options.encoding {
        Some(label) => Some(Charset::named(label)?),
        None => decode::marked_encoding(start)
            .or_else(|| xml::declared_encoding(start))
            .or_else(|| html::declared_encoding(start))
            .map(Charset::Web),
    };
    let encoding = match known {
        Some(encoding) => encoding,
        None => decode::guess_encoding(source.open(monitor)?).map_err(unreadable)?,
    };
    let sample = encoding.decode(start);
    if sample.trim().is_empty() && (start.len() as u64) < SAMPLE_BYTES {
        return Err(ImportError::Empty.into());
    } else if sample.starts_with("```") {
        return Err(ImportError::Fenced.into());
    } else if is_binary(&sample) {
        return Err(ImportError::OtherFormat("binary data").into());
    }

    let text = || open_text(source, encoding, options, monitor);
    let may_have_structure = options.delimiter.is_none();
    let is_markup = may_have_structure && xml::is_markup(&sample, source);
    let (syntax, sheets) = if may_have_structure && json::is_json(&sample, source) {
        let (layout, sheets) = json::survey(text, source, options)?;
        (Syntax::Json(layout), sheets)
    } else if is_markup && xml_2003::is_workbook(&sample) {
        (Syntax::Excel2003, xml_2003::sheets(text()?)?)
    } else if may_have_structure && html::is_html(&sample, source) {
        if source.is_feed() {
            return Err(ImportError::OtherFormat("a web page").into());
        }
        (Syntax::Html, html::survey(text()?)?)
    } else if is_markup && xml::is_flat_open_document(&sample) {
        return Err(ImportError::OtherFormat("a flat OpenDocument file").into());
    } else if is_markup {
        (Syntax::Xml, xml::survey(text()?)?)
    } else {
        let has_mark = start.starts_with(b"\xef\xbb\xbf");
        (Syntax::Delimited(Dialect::detect(&sample, has_mark, options)?), Vec::new())
    };
    let is_guess = known.is_none() && encoding != Charset::UTF_8;
    Ok((Kind::Text { syntax, encoding, is_guess }, sheets))
}

fn open_text(
    source: &ImportSource,
    encoding: Charset,
    options: &ImportOptions,
    monitor: &Monitor,
) -> Result<Decoder<'static>> {
    Ok(Decoder::new(source.open(monitor)?, encoding).keeping_bad_bytes(options.keeps_bad_bytes))
}

fn is_binary(sample: &str) -> bool {
    // FileMaker writes a vertical tab for a line break, and ASCII's separators between repeated values.
    let is_in_text = |c: &char| c.is_ascii_whitespace() || matches!(c, '\x0b' | '\x1c'..='\x1f');
    let controls = sample.chars().filter(|c| c.is_ascii_control() && !is_in_text(c)).count();
    controls > 2 && controls * 20 > sample.len() || controls > 0 && controls == sample.len()
}
