//! Checks a zipped workbook before it is parsed, because the parser would trust every size and
//! length in it. A zipped workbook is a *package*, and the files within it are its *parts*.

use std::io::{BufRead, BufReader, Read};

use memchr::{memchr, memmem, memrchr};
use zip::ZipArchive;

use super::damaged;
use crate::error::{ImportError, Result};
use crate::import::source::SourceReader;
use crate::limits::{MAX_HELD_BYTES, MAX_RECORD_BYTES, MAX_UNPACKED_BYTES};

/// The part of an OpenDocument file that has all its sheets.
pub(super) const OPEN_DOCUMENT_CONTENT: &str = "content.xml";
/// Each chunk is searched together with this many bytes of the previous chunk, in case a tag spans
/// both.
const OVERLAP_BYTES: usize = 16;

/// The features that a zipped workbook may use. Formulas, merged cells, hyperlinks and comments
/// each need an extra pass over a sheet. These flags let most workbooks skip those passes.
#[derive(Default)]
pub(super) struct Package {
    pub(super) is_open_document: bool,
    pub(super) has_formulas: bool,
    pub(super) has_merged_cells: bool,
    pub(super) has_hyperlinks: bool,
    pub(super) has_hyperlink_formulas: bool,
    pub(super) has_comments: bool,
}

struct Part {
    index: usize,
    /// The path within the archive, in lower case.
    name: String,
    /// The unpacked size that the archive's directory gives.
    declared_size: u64,
}

impl Package {
    /// Scans the archive for its features. Fails if it is not a supported workbook, or is too
    /// large.
    pub(super) fn inspect(content: SourceReader) -> Result<Self> {
        let mut archive = ZipArchive::new(content).map_err(damaged)?;
        let parts = list_parts(&mut archive)?;
        let has_part = |name_end: &str| parts.iter().any(|part| part.name.ends_with(name_end));

        let is_open_document = has_part(OPEN_DOCUMENT_CONTENT) && has_part("manifest.xml");
        if has_part("workbook.bin") {
            return Err(ImportError::OtherFormat("a binary Excel workbook").into());
        }
        if !is_open_document && !has_part("workbook.xml") {
            let format = "a ZIP archive or a document without sheets";
            return Err(ImportError::OtherFormat(format).into());
        }
        check_declared_sizes(&archive)?;

        let has_comments = parts.iter().any(|part| part.name.contains("comments"));
        let mut package = Self { is_open_document, has_comments, ..Self::default() };
        for part in parts {
            // An OpenDocument's content is only ever streamed, by our own parser, which has limits.
            if is_xml_part(&part.name) && part.name != OPEN_DOCUMENT_CONTENT {
                let xml = archive.by_index(part.index).map_err(damaged)?;
                package.scan_part(xml, part.declared_size)?;
            }
        }
        Ok(package)
    }

    /// Records the features that a part uses. Fails if the part is longer than `declared_size`, or
    /// if the text between two tags exceeds the record size limit.
    fn scan_part(&mut self, xml: impl Read, declared_size: u64) -> Result<()> {
        let mut xml = BufReader::with_capacity(1 << 20, xml);
        let mut bytes_read = 0;
        let mut bytes_since_last_tag = 0;
        let mut window = Vec::new();
        loop {
            let chunk = xml.fill_buf().map_err(damaged)?;
            let chunk_length = chunk.len();

            bytes_read += chunk_length as u64;
            if bytes_read > declared_size {
                return Err(damaged("a part is longer than it says"));
            }
            bytes_since_last_tag += memchr(b'<', chunk).unwrap_or(chunk_length);
            if bytes_since_last_tag > MAX_RECORD_BYTES {
                return Err(ImportError::WorkbookTooLarge.into());
            }
            if chunk_length == 0 {
                return Ok(());
            }
            if let Some(last_tag) = memrchr(b'<', chunk) {
                bytes_since_last_tag = chunk_length - last_tag;
            }

            window.drain(..window.len().saturating_sub(OVERLAP_BYTES));
            window.extend_from_slice(chunk);
            self.note_features(&window);
            xml.consume(chunk_length);
        }
    }

    fn note_features(&mut self, xml: &[u8]) {
        let contains = |text: &str| memmem::find(xml, text.as_bytes()).is_some();
        // A formula's element is `f`, which may have a namespace's prefix.
        self.has_formulas |= contains("</f>") || contains(":f>");
        self.has_merged_cells |= contains("mergeCell");
        self.has_hyperlinks |= contains("hyperlinks>");
        self.has_hyperlink_formulas |= contains("HYPERLINK(");
    }
}

fn list_parts(archive: &mut ZipArchive<SourceReader>) -> Result<Vec<Part>> {
    let mut parts = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(entry.name_raw()).to_lowercase();
        parts.push(Part { index, name, declared_size: entry.size() });
    }
    Ok(parts)
}

pub(super) fn is_xml_part(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.ends_with(".xml") || name.ends_with(".rels")
}

/// Fails if the XML parts are too large, according to the sizes in the archive's directory. Parts
/// that a parser holds in memory have a lower limit than streamed parts.
pub(super) fn check_declared_sizes(archive: &ZipArchive<SourceReader>) -> Result<()> {
    let mut total_bytes = 0_u64;
    let mut held_bytes = 0_u64;
    for index in 0..archive.len() {
        let entry = archive.by_index_data(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(entry.name_raw()).to_lowercase();
        if !is_xml_part(&name) {
            continue;
        }

        total_bytes = total_bytes.saturating_add(entry.size());
        let is_streamed = name.contains("worksheets")
            || name.contains("pivotcache")
            || name == OPEN_DOCUMENT_CONTENT;
        if !is_streamed {
            held_bytes = held_bytes.saturating_add(entry.size());
        }
    }

    if total_bytes > MAX_UNPACKED_BYTES || held_bytes > MAX_HELD_BYTES {
        return Err(ImportError::WorkbookTooLarge.into());
    }
    Ok(())
}
