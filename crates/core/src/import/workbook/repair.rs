//! Zipped workbooks that Excel opens, but that the libraries here refuse: those whose parts are
//! UTF-16, and those whose archive says different things about a part in its two headers.

use std::io::{self, BufRead, BufReader, Read, Write};

use encoding_rs::{Encoding, UTF_8};
use zip::read::ZipReadOptions;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::archive::{self, is_markup};
use super::damaged;
use crate::error::{ImportError, Result};
use crate::import::ImportSource;
use crate::import::decode::{self, Charset, Decoder};
use crate::import::source::Content;
use crate::limits::MAX_UNPACKED_BYTES;
use crate::monitor::Monitor;

/// Enough of a part to show its encoding.
const START_BYTES: u64 = 64;

/// The workbook itself if it is in order, and otherwise a copy that is.
pub(super) fn repaired(source: &ImportSource, monitor: &Monitor) -> Result<ImportSource> {
    let mut archive = ZipArchive::new(source.open(monitor)?).map_err(damaged)?;
    if is_in_order(&mut archive) {
        return Ok(source.clone());
    }
    archive::check_size(&archive)?;
    source.temporary(source.file_name(), |file| {
        let mut copy = ZipWriter::new(file);
        let mut room = MAX_UNPACKED_BYTES;
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(damaged)?;
            let name = String::from_utf8_lossy(part.name_raw()).into_owned();
            if !is_markup(&name) && !name.ends_with("workbook.bin") {
                continue;
            }
            let options =
                SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
            copy.start_file(name, options).map_err(damaged)?;
            let mut part = BufReader::new(part.take(room));
            copy_as_utf8(&mut part, &mut copy).map_err(damaged)?;
            room = part.into_inner().limit();
            if room == 0 {
                return Err(ImportError::WorkbookTooLarge.into());
            }
        }
        copy.finish().map(drop).map_err(damaged)
    })
}

fn is_in_order(archive: &mut ZipArchive<Content>) -> bool {
    (0..archive.len()).all(|index| {
        let as_strict_as_calamine = ZipReadOptions::new().enforce_header_consistency(true);
        let Ok(part) = archive.by_index_with_options(index, as_strict_as_calamine) else {
            return false;
        };
        if !is_markup(&String::from_utf8_lossy(part.name_raw())) {
            return true;
        }
        let mut start = Vec::new();
        part.take(START_BYTES).read_to_end(&mut start).is_ok() && utf16_of(&start).is_none()
    })
}

fn utf16_of(start: &[u8]) -> Option<&'static Encoding> {
    decode::marked_encoding(start).filter(|&encoding| encoding != UTF_8)
}

fn copy_as_utf8(part: &mut impl BufRead, copy: &mut impl Write) -> io::Result<()> {
    let Some(encoding) = utf16_of(part.fill_buf()?) else { return io::copy(part, copy).map(drop) };
    let mut decoder = Decoder::new(part, Charset::Web(encoding));
    let mut text = String::new();
    decoder.read_into(&mut text)?;
    // The declaration would still say UTF-16.
    if let Some(end) = text.find("?>").filter(|_| text.starts_with("<?xml")) {
        text.drain(..end + "?>".len());
    }
    while !decoder.is_finished {
        copy.write_all(text.as_bytes())?;
        text.clear();
        decoder.read_into(&mut text)?;
    }
    copy.write_all(text.as_bytes())
}
