//! Files that hold other files, each of which is then imported like a file of its own.
//!
//! - gzip holds a single file, and is unpacked here.
//! - `zip_archive` chooses and unpacks the files of a zip archive.
//! - `mime` finds the pages within a web page that was saved as one file.

mod mime;
mod zip_archive;

use std::fmt::Display;
use std::io::{self, BufWriter, Read, Write};

use flate2::read::MultiGzDecoder;

use super::ImportSource;
use super::workbook::ZIP_SIGNATURE;
use crate::error::{Error, ImportError, Result};
use crate::limits::MAX_UNPACKED_BYTES;
use crate::monitor::Monitor;

const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";
/// This much of a file's start is enough for the headers of a MIME message.
const START_BYTES: u64 = 4_096;
/// File stems of documentation and other files without data. In a web page from Excel, `tabstrip`
/// holds the sheet tabs.
const DESCRIPTION_NAMES: [&str; 4] = ["readme", "license", "licence", "tabstrip"];
const PROSE_EXTENSIONS: [&str; 5] = ["", "txt", "md", "htm", "html"];

/// Returns the files within `source`, the largest first, or `None` if `source` is not a container.
pub(super) fn files_within(
    source: &ImportSource,
    monitor: &Monitor,
) -> Result<Option<Vec<ImportSource>>> {
    let start = source.start(START_BYTES)?;
    if start.starts_with(GZIP_SIGNATURE) {
        Ok(Some(vec![unpack_gzip(source, monitor)?]))
    } else if start.starts_with(ZIP_SIGNATURE) {
        zip_archive::unpack_files(source, monitor)
    } else if mime::is_message(&start) {
        Ok(Some(mime::unpack_pages(source, monitor)?))
    } else {
        Ok(None)
    }
}

fn unpack_gzip(source: &ImportSource, monitor: &Monitor) -> Result<ImportSource> {
    let packed_name = source.file_name();
    let name = match packed_name.rsplit_once('.') {
        Some((without_extension, _)) if source.has_extension(&["gz"]) => without_extension,
        _ => &packed_name,
    };
    let content = MultiGzDecoder::new(source.open(monitor)?);
    Unpacker::new(source).unpack(name, content)
}

/// Writes an archive's files to temporary files, up to a limit on their total size. An archive of a
/// few kilobytes can expand to terabytes.
struct Unpacker<'a> {
    archive: &'a ImportSource,
    bytes_left: u64,
}

impl<'a> Unpacker<'a> {
    fn new(archive: &'a ImportSource) -> Self {
        Self { archive, bytes_left: MAX_UNPACKED_BYTES }
    }

    fn unpack(&mut self, name: &str, content: impl Read) -> Result<ImportSource> {
        self.archive.temporary(name.to_owned(), |file| {
            let mut writer = BufWriter::with_capacity(1 << 18, file);
            let mut limited_content = content.take(self.bytes_left);
            let size = io::copy(&mut limited_content, &mut writer).map_err(unpacking_error)?;
            writer.flush().map_err(unpacking_error)?;

            self.bytes_left -= size;
            if self.bytes_left == 0 {
                return Err(ImportError::ArchiveTooLarge.into());
            }
            Ok(())
        })
    }
}

/// Whether the file of this name only describes the other files, as `README.txt` does.
fn is_description(file_name: &str) -> bool {
    let (stem, extension) = file_name.split_once('.').unwrap_or((file_name, ""));
    let is_prose = PROSE_EXTENSIONS.iter().any(|prose| extension.eq_ignore_ascii_case(prose));
    is_prose && DESCRIPTION_NAMES.iter().any(|name| stem.eq_ignore_ascii_case(name))
}

fn unpacking_error(cause: io::Error) -> Error {
    if cause.kind() == io::ErrorKind::StorageFull {
        return ImportError::Unreadable("the disk has no room to unpack it".to_owned()).into();
    }
    damaged(cause)
}

fn damaged(cause: impl Display) -> Error {
    ImportError::DamagedArchive(cause.to_string()).into()
}
