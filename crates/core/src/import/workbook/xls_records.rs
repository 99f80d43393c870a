//! Reads from an xls file what calamine leaves out: number formats, hyperlinks and comments.
//!
//! An xls file has one stream of binary records, each with a type, a length and data. The records
//! for the whole workbook come first, followed by the records of each sheet. [MS-XLS] is the
//! reference.

use std::collections::HashMap;
use std::io::Read;

use memchr::memmem;

use super::cell::Position;
use super::number_format::NumberFormat;
use super::{RowAssembler, damaged};
use crate::error::{ImportError, Result};
use crate::import::source::SourceReader;
use crate::limits::MAX_HELD_BYTES;

// The types of records, with their names from [MS-XLS] 2.3.
/// A cell with a formula.
const FORMULA: u16 = 0x0006;
/// The end of the records about the workbook, or of those of a sheet.
const EOF: u16 = 0x000a;
/// A comment.
const NOTE: u16 = 0x001c;
/// Says where in the stream a sheet's records start.
const BOUND_SHEET: u16 = 0x0085;
/// Several cells in a row, each with a compressed number.
const MUL_RK: u16 = 0x00bd;
/// A style, which refers to a number format.
const XF: u16 = 0x00e0;
/// A cell with a string.
const LABEL_SST: u16 = 0x00fd;
/// A hyperlink.
const HLINK: u16 = 0x01b8;
/// A cell with a number.
const NUMBER: u16 = 0x0203;
/// A cell with a compressed number.
const RK: u16 = 0x027e;
/// A number format with a code.
const FORMAT: u16 = 0x041e;

/// The version of the files from Excel 97 on, which have their strings in Unicode.
const BIFF8_VERSION: u16 = 0x0600;
/// The size of each cell in a `MUL_RK` record. The record's row, first column and last column
/// together have the same size.
const MUL_RK_CELL_BYTES: usize = 6;
/// Marks a hyperlink whose target is a URL, from [MS-OSHARED] 2.3.7.2.
const URL_MONIKER: [u8; 16] = *b"\xe0\xc9\xea\x79\xf9\xba\xce\x11\x8c\x82\x00\xaa\x00\x4b\xa9\x0b";

/// All records of a workbook.
pub(super) struct WorkbookStream {
    bytes: Vec<u8>,
}

struct Record<'a> {
    kind: u16,
    data: &'a [u8],
}

/// The number formats of one sheet's cells.
pub(super) struct CellFormats {
    formats_by_style: Vec<NumberFormat>,
    styles_by_cell: HashMap<Position, u16>,
}

impl CellFormats {
    pub(super) fn at(&self, position: Position) -> &NumberFormat {
        let Some(&style) = self.styles_by_cell.get(&position) else {
            return &NumberFormat::GENERAL;
        };
        self.formats_by_style.get(usize::from(style)).unwrap_or(&NumberFormat::GENERAL)
    }
}

impl WorkbookStream {
    /// Reads the workbook stream from the compound file `content`.
    pub(super) fn read(content: &mut SourceReader) -> Result<Self> {
        if content.get_ref().size > MAX_HELD_BYTES {
            return Err(ImportError::WorkbookTooLarge.into());
        }
        let mut file = cfb::CompoundFile::open(content).map_err(damaged)?;
        // An xlsx file with a password is wrapped in a compound file too.
        if file.is_stream("EncryptedPackage") {
            return Err(ImportError::Encrypted.into());
        }
        let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
            return Err(ImportError::OtherFormat("an Office document without sheets").into());
        };

        let stream = file.open_stream(name).map_err(damaged)?;
        let mut bytes = Vec::new();
        stream.take(MAX_HELD_BYTES).read_to_end(&mut bytes).map_err(damaged)?;
        Ok(Self { bytes })
    }

    pub(super) fn cell_formats(&self, sheet_index: usize) -> CellFormats {
        CellFormats {
            formats_by_style: self.formats_by_style(),
            styles_by_cell: self.styles_by_cell(sheet_index),
        }
    }

    /// Reports a sheet's hyperlinks and comments to `rows`.
    pub(super) fn add_hyperlinks_and_comments(&self, sheet_index: usize, rows: &mut RowAssembler) {
        for Record { kind, data } in self.sheet_records(sheet_index) {
            let number_at = |offset| u32::from(u16_at(data, offset).unwrap_or(0));
            if kind == NOTE {
                let position = Position { row: number_at(0), column: number_at(2) };
                rows.note_comment(position.line());
            } else if kind == HLINK
                && let Some(address) = url_in_hyperlink(data)
            {
                // The record starts with the first row, last row, first column and last column.
                let first = Position { row: number_at(0), column: number_at(4) };
                let last = Position { row: number_at(2), column: number_at(6) };
                rows.add_hyperlink_to_range(first, last, &address);
            }
        }
    }

    fn formats_by_style(&self) -> Vec<NumberFormat> {
        // The version is at the start of the first record's data.
        let is_biff8 = u16_at(&self.bytes, 4) == Some(BIFF8_VERSION);

        let mut codes_by_format_id = HashMap::new();
        let mut format_ids_by_style = Vec::new();
        for Record { kind, data } in records_from(&self.bytes) {
            if kind == XF {
                // An `XF` record starts with a font index, followed by the format id.
                format_ids_by_style.push(u16_at(data, 2).unwrap_or(0));
            } else if kind == FORMAT {
                let code = if is_biff8 { biff8_format_code(data) } else { older_format_code(data) };
                if let Some(code) = code
                    && let Some(format_id) = u16_at(data, 0)
                {
                    codes_by_format_id.insert(format_id, code);
                }
            }
        }

        let format_with_id = |format_id: u16| match codes_by_format_id.get(&format_id) {
            Some(code) => NumberFormat::from_code(code),
            None => NumberFormat::built_in(format_id.into()),
        };
        format_ids_by_style.into_iter().map(format_with_id).collect()
    }

    fn styles_by_cell(&self, sheet_index: usize) -> HashMap<Position, u16> {
        let mut styles = HashMap::new();
        for Record { kind, data } in self.sheet_records(sheet_index) {
            let cell_count = match kind {
                NUMBER | RK | FORMULA | LABEL_SST => 1,
                MUL_RK => data.len().saturating_sub(MUL_RK_CELL_BYTES) / MUL_RK_CELL_BYTES,
                _ => continue,
            };

            // Each of these records starts with a row, a column, and the style of its first cell.
            let Some(row) = u16_at(data, 0) else { continue };
            let Some(first_column) = u16_at(data, 2) else { continue };
            for cell in 0..cell_count {
                if let Some(style) = u16_at(data, 4 + cell * MUL_RK_CELL_BYTES) {
                    let column = u32::from(first_column) + cell as u32;
                    styles.insert(Position { row: row.into(), column }, style);
                }
            }
        }
        styles
    }

    /// A sheet's records. There are none if the file does not say where they start.
    fn sheet_records(&self, sheet_index: usize) -> impl Iterator<Item = Record<'_>> {
        records_from(self.bytes_from_sheet(sheet_index).unwrap_or_default())
    }

    fn bytes_from_sheet(&self, sheet_index: usize) -> Option<&[u8]> {
        let mut sheets = records_from(&self.bytes).filter(|record| record.kind == BOUND_SHEET);
        let sheet = sheets.nth(sheet_index)?;
        let offset = u32::from_le_bytes(*sheet.data.first_chunk()?);
        self.bytes.get(offset as usize..)
    }
}

/// The records at the start of `bytes`, up to the next `EOF` record.
fn records_from(mut bytes: &[u8]) -> impl Iterator<Item = Record<'_>> {
    std::iter::from_fn(move || {
        let kind = u16_at(bytes, 0)?;
        if kind == EOF {
            return None;
        }
        let length = u16_at(bytes, 2)?;
        let (data, rest) = bytes[4..].split_at_checked(length.into())?;
        bytes = rest;
        Some(Record { kind, data })
    })
}

/// Reads the code from a BIFF8 `FORMAT` record. The record has an id and a length of two bytes
/// each, a one-byte flag for UTF-16, and then the code.
fn biff8_format_code(data: &[u8]) -> Option<String> {
    let is_utf16 = data.get(4)? & 1 == 1;
    let code = data.get(5..)?;
    if is_utf16 {
        let (text, _had_errors) = encoding_rs::UTF_16LE.decode_without_bom_handling(code);
        Some(text.into_owned())
    } else {
        Some(decode_latin1(code))
    }
}

/// Reads the code from a `FORMAT` record before BIFF8. The record has a two-byte id, a one-byte
/// length, and then the code.
fn older_format_code(data: &[u8]) -> Option<String> {
    Some(decode_latin1(data.get(3..)?))
}

fn decode_latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// Reads the URL from an `HLINK` record. The moniker is followed by a four-byte length and the
/// zero-terminated URL in UTF-16.
fn url_in_hyperlink(data: &[u8]) -> Option<String> {
    let url_start = memmem::find(data, &URL_MONIKER)? + URL_MONIKER.len() + 4;
    let code_units: Vec<_> = (url_start..)
        .step_by(2)
        .map_while(|offset| u16_at(data, offset))
        .take_while(|&code_unit| code_unit != 0)
        .collect();
    String::from_utf16(&code_units).ok()
}

fn u16_at(data: &[u8], offset: usize) -> Option<u16> {
    let bytes = data.get(offset..)?.first_chunk()?;
    Some(u16::from_le_bytes(*bytes))
}
