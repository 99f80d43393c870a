//! What kind of file it is. Its content decides; its extension only settles doubts.

use super::decode::{self, Charset, Decoder};
use super::delimited::{self, Dialect};
use super::report::unreadable;
use super::row::{Reading, Visit};
use super::workbook::Workbook;
use super::{Import, ImportError, ImportOptions, ImportSource, Warning, json, xml};
use crate::{Monitor, Result};

const SAMPLE_BYTES: u64 = 1 << 16;
/// For a file that starts with comments, which may fill the usual sample.
const COMMENTED_SAMPLE_BYTES: u64 = 1 << 20;

const FOREIGN_SIGNATURES: [(&[u8], &str); 6] = [
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
    (b"GIF8", "an image"),
    (b"\x1f\x8b", "a compressed archive"),
    (b"SQLite format 3\0", "a database"),
];

pub(super) struct Contents {
    kind: Kind,
    /// The likeliest first. Empty if there can only be one table.
    pub(super) sheets: Vec<Sheet>,
}

enum Kind {
    Workbook(Workbook),
    Text { syntax: Syntax, encoding: Charset, is_guess: bool },
}

enum Syntax {
    Delimited(Dialect),
    Json(json::Layout),
    Xml,
}

/// A workbook's sheet, or a list of records within JSON or XML.
pub(super) struct Sheet {
    pub(super) name: String,
    /// Where it is within JSON or XML.
    pub(super) path: Vec<String>,
    /// Whether "all sheets" leaves it out.
    pub(super) is_hidden: bool,
}

/// How a file is written, for people to check.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Detected {
    pub format: &'static str,
    pub encoding: Option<&'static str>,
    /// `Some(None)` for delimited text of one column.
    pub delimiter: Option<Option<u8>>,
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
    /// Whether JSON is read by columns, if it could be read either way.
    pub is_by_columns: Option<bool>,
}

impl Contents {
    pub(super) fn recognise(
        source: &ImportSource,
        options: &ImportOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut start = source.start(SAMPLE_BYTES)?;
        if start.starts_with(b"#") {
            start = source.start(COMMENTED_SAMPLE_BYTES)?;
        }
        if let Some((_, format)) =
            FOREIGN_SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature))
        {
            return Err(ImportError::OtherFormat(format).into());
        } else if let Some((workbook, sheets)) = Workbook::recognise(&start, source, monitor)? {
            return Ok(Self { kind: Kind::Workbook(workbook), sheets });
        }

        let known = match &options.encoding {
            Some(label) => Some(Charset::named(label)?),
            None => decode::marked_encoding(&start)
                .or_else(|| xml::declared_encoding(&start))
                .map(Charset::Web),
        };
        let encoding = known.map_or_else(
            || decode::guess_encoding(source.open(monitor)?).map_err(unreadable),
            Ok,
        )?;
        let sample = encoding.decode(&start);
        let decoder = || {
            Ok(Decoder::new(source.open(monitor)?, encoding)
                .keeping_bad_bytes(options.keeps_bad_bytes))
        };
        let (syntax, sheets) = if sample.trim().is_empty() && (start.len() as u64) < SAMPLE_BYTES {
            return Err(ImportError::Empty.into());
        } else if sample.starts_with("```") {
            return Err(ImportError::Fenced.into());
        } else if is_binary(&sample) {
            return Err(ImportError::OtherFormat("binary data").into());
        } else if options.delimiter.is_none() && json::is_json(&sample, source) {
            let (layout, sheets) = json::survey(decoder, source, options)?;
            (Syntax::Json(layout), sheets)
        } else if options.delimiter.is_none() && xml::is_xml(&sample, source)? {
            (Syntax::Xml, xml::survey(decoder()?)?)
        } else {
            let has_mark = start.starts_with(b"\xef\xbb\xbf");
            (Syntax::Delimited(Dialect::detect(&sample, has_mark, options)?), Vec::new())
        };
        Ok(Self {
            kind: Kind::Text {
                syntax,
                encoding,
                is_guess: known.is_none() && encoding != Charset::UTF_8,
            },
            sheets,
        })
    }

    pub(super) fn find_sheet(&self, name: Option<&str>) -> Result<usize> {
        let Some(name) = name else { return Ok(0) };
        let names = || self.sheets.iter().map(|sheet| &sheet.name);
        let alike =
            || names().position(|other| crate::schema::is_same_name(other.trim(), name.trim()));
        let unknown = || ImportError::UnknownSheet {
            name: name.to_owned(),
            known: names().cloned().collect(),
        };
        Ok(names().position(|other| other == name).or_else(alike).ok_or_else(unknown)?)
    }

    pub(super) fn read(&self, import: &Import, monitor: &Monitor, visit: Visit) -> Result<Reading> {
        let (content, sheet, options) =
            (import.source.open(monitor)?, self.sheets.get(import.sheet), &import.options);
        match &self.kind {
            Kind::Workbook(workbook) => {
                workbook.read(import, monitor, sheet.map_or("", |sheet| &sheet.name), visit)
            }
            &Kind::Text { ref syntax, encoding, is_guess } => {
                let text =
                    Decoder::new(content, encoding).keeping_bad_bytes(options.keeps_bad_bytes);
                let path = sheet.map_or(&[][..], |sheet| &sheet.path);
                let mut reading = match syntax {
                    Syntax::Delimited(dialect) => delimited::read(text, dialect, options, visit),
                    Syntax::Json(layout) => json::read(text, layout, path, options, visit),
                    Syntax::Xml => xml::read(text, path, visit),
                }?;
                reading
                    .warnings
                    .splice(..0, is_guess.then(|| Warning::GuessedEncoding(encoding.name())));
                Ok(reading)
            }
        }
    }

    pub(super) fn delimiter(&self) -> Option<Option<u8>> {
        match &self.kind {
            Kind::Text { syntax: Syntax::Delimited(dialect), .. } => Some(dialect.delimiter),
            _ => None,
        }
    }

    pub(super) fn describe(&self, sheet: usize) -> Detected {
        let (format, encoding) = match &self.kind {
            Kind::Workbook(workbook) => (workbook.name(), None),
            Kind::Text { syntax: Syntax::Delimited(_), encoding, .. } => {
                ("Delimited text", Some(encoding.name()))
            }
            Kind::Text { syntax: Syntax::Json(_), encoding, .. } => ("JSON", Some(encoding.name())),
            Kind::Text { syntax: Syntax::Xml, encoding, .. } => ("XML", Some(encoding.name())),
        };
        let sheets: Vec<_> = self.sheets.iter().map(|sheet| sheet.name.clone()).collect();
        let is_by_columns = match &self.kind {
            Kind::Text { syntax: Syntax::Json(layout), .. } => layout.is_by_columns(),
            _ => None,
        };
        Detected {
            is_by_columns,
            format,
            encoding,
            delimiter: self.delimiter(),
            sheet: sheets.get(sheet).cloned(),
            sheets,
        }
    }
}

fn is_binary(sample: &str) -> bool {
    // FileMaker writes a vertical tab for a line break, and ASCII's separators between repeated values.
    let is_in_text = |c: &char| c.is_ascii_whitespace() || matches!(c, '\x0b' | '\x1c'..='\x1f');
    let controls = sample.chars().filter(|c| c.is_ascii_control() && !is_in_text(c)).count();
    controls > 2 && controls * 20 > sample.len() || controls > 0 && controls == sample.len()
}
