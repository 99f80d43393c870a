//! Looks through a zipped workbook before a parser does, which would believe all that it says.

use std::io::{BufRead, BufReader, Read};

use memchr::{memchr, memmem, memrchr};
use zip::ZipArchive;

use super::damaged;
use crate::error::{ImportError, Result};
use crate::import::source::Content;
use crate::limits::{MAX_HELD_BYTES, MAX_RECORD_BYTES, MAX_UNPACKED_BYTES};

#[derive(Default)]
pub(in crate::import) struct Package {
    pub(super) is_open_document: bool,
    /// Finding any of these takes another pass over a sheet, which most can be spared.
    pub(super) has_formulas: bool,
    pub(super) has_merges: bool,
    pub(super) has_hyperlinks: bool,
    pub(super) has_hyperlink_formulas: bool,
    pub(super) has_comments: bool,
}

impl Package {
    pub(super) fn inspect(content: Content) -> Result<Self> {
        let mut archive = ZipArchive::new(content).map_err(damaged)?;
        let mut parts = Vec::new();
        for index in 0..archive.len() {
            let part = archive.by_index_raw(index).map_err(damaged)?;
            parts.push((
                index,
                String::from_utf8_lossy(part.name_raw()).to_lowercase(),
                part.size(),
            ));
        }
        let has = |end: &str| parts.iter().any(|(_, name, _)| name.ends_with(end));
        let mut package = Self {
            is_open_document: has("content.xml") && has("manifest.xml"),
            has_comments: parts.iter().any(|(_, name, _)| name.contains("comments")),
            ..Self::default()
        };
        if has("workbook.bin") {
            return Err(ImportError::OtherFormat("a binary Excel workbook").into());
        } else if !package.is_open_document && !has("workbook.xml") {
            return Err(
                ImportError::OtherFormat("a ZIP archive or a document without sheets").into()
            );
        }

        parts.retain(|(_, name, _)| is_markup(name));
        check_size(&archive)?;
        for (index, name, size) in parts {
            // This one is only ever streamed, by a parser of our own that has its limits.
            if name != "content.xml" {
                package.scan(archive.by_index(index).map_err(damaged)?, size)?;
            }
        }
        Ok(package)
    }

    fn scan(&mut self, part: impl Read, declared_size: u64) -> Result<()> {
        let (mut part, mut size, mut text_length) = (BufReader::with_capacity(1 << 20, part), 0, 0);
        let mut window = Vec::new();
        loop {
            let chunk = part.fill_buf().map_err(damaged)?;
            let length = chunk.len();
            size += length as u64;
            text_length += memchr(b'<', chunk).unwrap_or(length);
            if size > declared_size {
                return Err(damaged("a part is longer than it says"));
            } else if text_length > MAX_RECORD_BYTES {
                return Err(ImportError::WorkbookTooLarge.into());
            } else if length == 0 {
                return Ok(());
            }
            text_length = memrchr(b'<', chunk).map_or(text_length, |last| length - last);
            // With the end of the chunk before, in case a tag lies across both.
            window.drain(..window.len().saturating_sub(16));
            window.extend_from_slice(chunk);
            self.has_formulas |=
                [&b"</f>"[..], b":f>"].iter().any(|tag| memmem::find(&window, tag).is_some());
            self.has_merges |= memmem::find(&window, b"mergeCell").is_some();
            self.has_hyperlinks |= memmem::find(&window, b"hyperlinks>").is_some();
            self.has_hyperlink_formulas |= memmem::find(&window, b"HYPERLINK(").is_some();
            part.consume(length);
        }
    }
}

/// Whether the part of this name is XML.
pub(super) fn is_markup(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.ends_with(".xml") || name.ends_with(".rels")
}

/// By the sizes that the archive's directory gives.
pub(super) fn check_size(archive: &ZipArchive<Content>) -> Result<()> {
    let (mut all, mut held) = (0_u64, 0_u64);
    for index in 0..archive.len() {
        let part = archive.by_index_data(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        if !is_markup(&name) {
            continue;
        }
        all = all.saturating_add(part.size());
        let is_streamed =
            name.contains("worksheets") || name.contains("pivotcache") || name == "content.xml";
        if !is_streamed {
            held = held.saturating_add(part.size());
        }
    }
    if all > MAX_UNPACKED_BYTES || held > MAX_HELD_BYTES {
        return Err(ImportError::WorkbookTooLarge.into());
    }
    Ok(())
}
