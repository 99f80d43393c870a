//! Unpacks the files in a zip archive that may hold tables.

use std::cmp::Reverse;
use std::collections::HashMap;

use zip::ZipArchive;

use super::{Unpacker, damaged, is_description};
use crate::error::{ImportError, Result};
use crate::import::source::SourceReader;
use crate::import::{IMPORT_FILE_EXTENSIONS, ImportSource};
use crate::monitor::Monitor;

/// An archive with one of these files is a workbook or another document.
const DOCUMENT_PARTS: [&str; 3] =
    ["[content_types].xml", "meta-inf/manifest.xml", "xl/workbook.xml"];

/// A file within the archive.
struct Entry {
    index: usize,
    /// The folders in the path are separated by `/`.
    path: String,
    size: u64,
}

/// The archive's files, the largest first. `None` if the archive is a document, such as a workbook.
pub(super) fn unpack_files(
    source: &ImportSource,
    monitor: &Monitor,
) -> Result<Option<Vec<ImportSource>>> {
    let mut archive = match ZipArchive::new(source.open(monitor)?) {
        Ok(archive) => archive,
        Err(cause) if source.has_extension(&["zip"]) => return Err(damaged(cause)),
        // The file is likely a damaged workbook, which the reader of workbooks will report.
        Err(_) => return Ok(None),
    };
    let Some(mut entries) = list_entries(&archive)? else { return Ok(None) };
    if entries.iter().any(Entry::has_known_extension) {
        entries.retain(Entry::has_known_extension);
    }
    entries.sort_by_key(|entry| Reverse(entry.size));

    let mut counts_by_name = HashMap::<&str, usize>::new();
    for entry in &entries {
        *counts_by_name.entry(entry.file_name()).or_default() += 1;
    }

    let mut unpacker = Unpacker::new(source);
    let mut files = Vec::new();
    for entry in &entries {
        // Files with the same name get their folders as a prefix.
        let name = if counts_by_name[entry.file_name()] > 1 {
            entry.path.replace('/', " ")
        } else {
            entry.file_name().to_owned()
        };
        if archive.by_index_data(entry.index).map_err(damaged)?.encrypted() {
            return Err(ImportError::Encrypted.into());
        }
        let content = archive.by_index(entry.index).map_err(damaged)?;
        files.push(unpacker.unpack(&name, content)?);
    }
    Ok(Some(files))
}

/// The entries that may hold data. `None` if the archive is a document.
fn list_entries(archive: &ZipArchive<SourceReader>) -> Result<Option<Vec<Entry>>> {
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let metadata = archive.by_index_data(index).map_err(damaged)?;
        let path = metadata.name().map_err(damaged)?.replace('\\', "/");
        if DOCUMENT_PARTS.contains(&path.to_lowercase().as_str()) {
            return Ok(None);
        }
        let entry = Entry { index, path, size: metadata.size() };
        if entry.may_hold_data() {
            entries.push(entry);
        }
    }
    Ok(Some(entries))
}

impl Entry {
    /// The name without the folders. It is empty if the entry is itself a folder.
    fn file_name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    fn may_hold_data(&self) -> bool {
        let name = self.file_name();
        // Beside each file, macOS adds a hidden file whose name starts with `._`.
        let is_hidden = name.starts_with('.');
        !name.is_empty() && !is_hidden && !is_description(name)
    }

    fn has_known_extension(&self) -> bool {
        let Some((_, extension)) = self.path.rsplit_once('.') else { return false };
        IMPORT_FILE_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
    }
}
