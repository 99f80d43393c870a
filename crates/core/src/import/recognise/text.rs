//! Finds the encoding and the syntax of a text file, and reads the file with the matching reader.

use super::contents::Sheet;
use super::contents::SheetKind;
use crate::error::{ImportError, Result};
use crate::import::decode::{self, Charset, Decoder};
use crate::import::delimited::{self, Dialect};
use crate::import::report::unreadable;
use crate::import::row::{TableSummary, Visit};
use crate::import::workbook::xml_2003;
use crate::import::{ImportOptions, ImportSource, Warning, html, json, xml};
use crate::monitor::Monitor;

/// How much of a file's start is looked at to recognise the file.
pub(super) const SAMPLE_BYTES: u64 = 1 << 16;
const UTF_8_BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// How a text file is written.
pub(super) struct TextFormat {
    pub(super) syntax: Syntax,
    pub(super) encoding: Charset,
    /// Whether the encoding was guessed from the content and is not UTF-8. The user then gets a
    /// warning.
    is_encoding_guessed: bool,
}

pub(super) enum Syntax {
    Delimited(Dialect),
    Json(json::Layout),
    Xml,
    Html,
    Excel2003,
}

impl TextFormat {
    /// Detects the format and lists the file's sheets. `start` is the file's first bytes.
    pub(super) fn recognise(
        start: &[u8],
        source: &ImportSource,
        options: &ImportOptions,
        monitor: &Monitor,
    ) -> Result<(Self, Vec<Sheet>)> {
        let named_encoding = named_encoding(start, options)?;
        let encoding = match named_encoding {
            Some(encoding) => encoding,
            None => decode::guess_encoding(source.open(monitor)?).map_err(unreadable)?,
        };
        let is_encoding_guessed = named_encoding.is_none() && encoding != Charset::UTF_8;

        let sample = encoding.decode(start);
        let is_whole_file = (start.len() as u64) < SAMPLE_BYTES;
        if is_whole_file && sample.trim().is_empty() {
            return Err(ImportError::Empty.into());
        }
        if sample.starts_with("```") {
            return Err(ImportError::Fenced.into());
        }
        if is_binary(&sample) {
            return Err(ImportError::OtherFormat("binary data").into());
        }

        // A user who names a delimiter has said that the file is delimited text.
        if options.delimiter.is_none() {
            let open = || open_text(source, encoding, options, monitor);
            if let Some((syntax, sheets)) = recognise_structure(&sample, open, source, options)? {
                return Ok((Self { syntax, encoding, is_encoding_guessed }, sheets));
            }
        }
        let has_byte_order_mark = start.starts_with(UTF_8_BYTE_ORDER_MARK);
        let syntax = Syntax::Delimited(Dialect::detect(&sample, has_byte_order_mark, options)?);
        Ok((Self { syntax, encoding, is_encoding_guessed }, Vec::new()))
    }

    pub(super) fn read(
        &self,
        source: &ImportSource,
        sheet: &Sheet,
        options: &ImportOptions,
        monitor: &Monitor,
        visit: Visit,
    ) -> Result<TableSummary> {
        let text = open_text(source, self.encoding, options, monitor)?;
        let mut summary = match &self.syntax {
            Syntax::Delimited(dialect) => delimited::read(text, dialect, options, visit)?,
            Syntax::Json(layout) => json::read(text, layout, &sheet.path, options, visit)?,
            Syntax::Xml => xml::read(text, &sheet.path, visit)?,
            Syntax::Html => html::read(text, &sheet.name, options, visit)?,
            Syntax::Excel2003 => xml_2003::read(text, &sheet.name, options, visit)?,
        };
        if self.is_encoding_guessed {
            summary.warnings.insert(0, Warning::GuessedEncoding(self.encoding.name()));
        }
        Ok(summary)
    }
}

impl Syntax {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Delimited(_) => "Delimited text",
            Self::Json(_) => "JSON",
            Self::Xml => "XML",
            Self::Html => "Web page",
            Self::Excel2003 => "Excel 2003 XML workbook",
        }
    }

    pub(super) fn sheet_kind(&self) -> SheetKind {
        match self {
            Self::Html => SheetKind::Table,
            Self::Json(_) | Self::Xml => SheetKind::List,
            Self::Delimited(_) | Self::Excel2003 => SheetKind::Sheet,
        }
    }
}

/// Returns the encoding specified by the user, a byte order mark or a declaration in the file.
fn named_encoding(start: &[u8], options: &ImportOptions) -> Result<Option<Charset>> {
    if let Some(label) = &options.encoding {
        return Ok(Some(Charset::named(label)?));
    }
    let in_file = decode::encoding_from_first_bytes(start)
        .or_else(|| xml::declared_encoding(start))
        .or_else(|| html::declared_encoding(start));
    Ok(in_file.map(Charset::Web))
}

/// Detects JSON, XML or HTML, and returns the syntax and the sheets. Returns `None` for any other
/// text. Each call of `open` returns a new decoder at the start of the file.
fn recognise_structure(
    sample: &str,
    open: impl Fn() -> Result<Decoder<'static>>,
    source: &ImportSource,
    options: &ImportOptions,
) -> Result<Option<(Syntax, Vec<Sheet>)>> {
    if json::is_json(sample, source) {
        let (layout, sheets) = json::survey(open, source, options)?;
        return Ok(Some((Syntax::Json(layout), sheets)));
    }
    let is_markup = xml::is_markup(sample, source);
    if is_markup && xml_2003::is_workbook(sample) {
        return Ok(Some((Syntax::Excel2003, xml_2003::sheets(open()?)?)));
    }
    if html::is_html(sample, source) {
        if source.is_feed() {
            return Err(ImportError::web_page().into());
        }
        return Ok(Some((Syntax::Html, html::survey(open()?)?)));
    }
    if !is_markup {
        return Ok(None);
    }
    if xml::is_flat_open_document(sample) {
        return Err(ImportError::OtherFormat("a flat OpenDocument file").into());
    }
    Ok(Some((Syntax::Xml, xml::survey(open()?)?)))
}

fn open_text(
    source: &ImportSource,
    encoding: Charset,
    options: &ImportOptions,
    monitor: &Monitor,
) -> Result<Decoder<'static>> {
    let decoder = Decoder::new(source.open(monitor)?, encoding);
    Ok(decoder.keeping_bad_bytes(options.keeps_bad_bytes))
}

/// Whether the sample has more control characters than text would: over one in twenty, or nothing
/// else.
fn is_binary(sample: &str) -> bool {
    // FileMaker writes a vertical tab for a line break, and ASCII's separators between repeated
    // values.
    let is_normal_in_text =
        |c: &char| c.is_ascii_whitespace() || matches!(c, '\x0b' | '\x1c'..='\x1f');
    let controls = sample.chars().filter(|c| c.is_ascii_control() && !is_normal_in_text(c)).count();

    let has_many_controls = controls > 2 && controls * 20 > sample.len();
    let has_only_controls = controls > 0 && controls == sample.len();
    has_many_controls || has_only_controls
}
