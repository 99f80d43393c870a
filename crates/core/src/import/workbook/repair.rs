//! Repairs zipped workbooks that Excel opens but our libraries refuse: workbooks with UTF-16 parts,
//! and workbooks in which a part's two zip headers disagree.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};

use encoding_rs::{Encoding, UTF_8};
use zip::read::ZipReadOptions;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::damaged;
use super::package::{check_declared_sizes, is_xml_part};
use crate::error::{ImportError, Result};
use crate::import::ImportSource;
use crate::import::decode::{self, Charset, Decoder};
use crate::import::source::SourceReader;
use crate::limits::MAX_UNPACKED_BYTES;
use crate::monitor::Monitor;

/// This much of a part's start is enough to show its encoding.
const START_BYTES: u64 = 64;

/// Returns `source` if it needs no repair, and otherwise a repaired temporary copy.
pub(super) fn repaired(source: &ImportSource, monitor: &Monitor) -> Result<ImportSource> {
    let mut archive = ZipArchive::new(source.open(monitor)?).map_err(damaged)?;
    let needs_repair = (0..archive.len()).any(|index| part_needs_repair(&mut archive, index));
    if !needs_repair {
        return Ok(source.clone());
    }
    check_declared_sizes(&archive)?;
    source.temporary(source.file_name(), |file| write_repaired_copy(&mut archive, file))
}

fn part_needs_repair(archive: &mut ZipArchive<SourceReader>, index: usize) -> bool {
    let as_strict_as_calamine = ZipReadOptions::new().enforce_header_consistency(true);
    let Ok(part) = archive.by_index_with_options(index, as_strict_as_calamine) else { return true };
    if !is_xml_part(&String::from_utf8_lossy(part.name_raw())) {
        return false;
    }

    let mut start = Vec::new();
    let is_readable = part.take(START_BYTES).read_to_end(&mut start).is_ok();
    !is_readable || utf16_encoding(&start).is_some()
}

/// Writes a new archive with the XML parts, all in UTF-8.
fn write_repaired_copy(archive: &mut ZipArchive<SourceReader>, file: &mut File) -> Result<()> {
    let uncompressed = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut copy = ZipWriter::new(file);
    let mut bytes_left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        // Keep `workbook.bin`, so that a binary workbook is still recognised and refused as such.
        if !is_xml_part(&name) && !name.ends_with("workbook.bin") {
            continue;
        }

        copy.start_file(name, uncompressed).map_err(damaged)?;
        let mut limited_part = BufReader::new(part.take(bytes_left));
        copy_as_utf8(&mut limited_part, &mut copy).map_err(damaged)?;
        bytes_left = limited_part.into_inner().limit();
        if bytes_left == 0 {
            return Err(ImportError::WorkbookTooLarge.into());
        }
    }
    copy.finish().map_err(damaged)?;
    Ok(())
}

fn copy_as_utf8(part: &mut impl BufRead, copy: &mut impl Write) -> io::Result<()> {
    let Some(encoding) = utf16_encoding(part.fill_buf()?) else {
        io::copy(part, copy)?;
        return Ok(());
    };

    let mut decoder = Decoder::new(part, Charset::Web(encoding));
    let mut text = String::new();
    decoder.read_into(&mut text)?;
    copy.write_all(without_declaration(&text).as_bytes())?;
    while !decoder.is_finished() {
        text.clear();
        decoder.read_into(&mut text)?;
        copy.write_all(text.as_bytes())?;
    }
    Ok(())
}

/// Leaves out the XML declaration, which would still say UTF-16.
fn without_declaration(xml: &str) -> &str {
    match xml.split_once("?>") {
        Some((_, rest)) if xml.starts_with("<?xml") => rest,
        _ => xml,
    }
}

/// Returns UTF-16LE or UTF-16BE, or `None` if the part is not UTF-16.
fn utf16_encoding(start: &[u8]) -> Option<&'static Encoding> {
    decode::encoding_from_first_bytes(start).filter(|&encoding| encoding != UTF_8)
}
