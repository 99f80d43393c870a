//! Excel 97–2003. calamine reads the values, but keeps no number formats; those are read here.

use std::collections::HashMap;
use std::io::{Read, Seek};

use calamine::{Data, DataRef, Reader, SheetVisible, Xls, XlsError};

use super::cells::Cells;
use super::number_format::NumberFormat;
use super::{damaged, xlsx};
use crate::error::{ImportError, Result};
use crate::import::contents::Sheet;
use crate::import::source::Content;
use crate::limits::MAX_HELD_BYTES;

// Record types, from [MS-XLS] 2.3.
const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000a;
const NOTE: u16 = 0x001c;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00bd;
const XF: u16 = 0x00e0;
const LABEL_SST: u16 = 0x00fd;
const HLINK: u16 = 0x01b8;
const NUMBER: u16 = 0x0203;
const RK: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
/// The class of a hyperlink that leads to a URL, from [MS-OSHARED] 2.3.7.2.
const URL_MONIKER: [u8; 16] = *b"\xe0\xc9\xea\x79\xf9\xba\xce\x11\x8c\x82\x00\xaa\x00\x4b\xa9\x0b";

pub(super) fn sheets(mut content: Content) -> Result<Vec<Sheet>> {
    workbook_stream(&mut content)?;
    let (mut workbook, mut sheets) = (open(content)?, Vec::new());
    for about in workbook.sheets_metadata().to_vec() {
        if workbook.worksheet_range(&about.name).map_err(damaged)?.used_cells().next().is_some() {
            sheets.push(Sheet::named(&about.name, about.visible != SheetVisible::Visible));
        }
    }
    Ok(sheets)
}

pub(super) fn read(mut content: Content, name: &str, cells: &mut Cells) -> Result<()> {
    let stream = workbook_stream(&mut content)?;
    let mut workbook = open(content)?;
    let index = workbook.sheet_names().iter().position(|other| other == name).unwrap_or(0);
    let (formats, styles) = formats(&stream, index);
    note_annotations(&stream, index, cells);
    let merges = xlsx::last_rows(workbook.merge_cells_by_sheet_name(name).map_err(damaged)?);
    let range = workbook.worksheet_range(name).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        let position = (top + row as u32, left + column as u32);
        let format = styles.get(&position).and_then(|&style| formats.get(usize::from(style)));
        let cell = xlsx::spell(
            &borrowed(value),
            format.unwrap_or(&NumberFormat::GENERAL),
            workbook.has_1904_epoch(),
        );
        cells.put(position, cell, merges.get(&position).copied().unwrap_or(0))?;
    }
    Ok(())
}

fn open(mut content: Content) -> Result<Xls<Content>> {
    content.rewind().map_err(damaged)?;
    Xls::new(content).map_err(|error| match error {
        XlsError::Password => ImportError::Encrypted.into(),
        other => damaged(other),
    })
}

fn workbook_stream(content: &mut Content) -> Result<Vec<u8>> {
    if content.get_ref().size > MAX_HELD_BYTES {
        return Err(ImportError::WorkbookTooLarge.into());
    }
    let (mut file, mut stream) = (cfb::CompoundFile::open(content).map_err(damaged)?, Vec::new());
    // An xlsx with a password is wrapped in the older format.
    if file.is_stream("EncryptedPackage") {
        return Err(ImportError::Encrypted.into());
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let name = name.ok_or(ImportError::OtherFormat("an Office document without sheets"))?;
    file.open_stream(name)
        .and_then(|part| part.take(MAX_HELD_BYTES).read_to_end(&mut stream))
        .map_err(damaged)?;
    Ok(stream)
}

/// The number format of each style, and the style of each cell in the sheet at `index`.
fn formats(stream: &[u8], index: usize) -> (Vec<NumberFormat>, HashMap<(u32, u32), u16>) {
    let (mut codes, mut ids) = (HashMap::new(), Vec::new());
    let is_unicode = word(stream, 4) == Some(0x0600);
    for (kind, data) in records(stream) {
        match kind {
            FORMAT => codes.extend(word(data, 0).zip(format_code(data, is_unicode))),
            XF => ids.push(word(data, 2).unwrap_or(0)),
            _ => {}
        }
    }
    let mut styles = HashMap::new();
    for (kind, data) in sheet_records(stream, index) {
        let count = match kind {
            NUMBER | RK | FORMULA | LABEL_SST => 1,
            MUL_RK => data.len().saturating_sub(6) / 6,
            _ => 0,
        };
        styles.extend((0..count).filter_map(|cell| {
            let position = (u32::from(word(data, 0)?), u32::from(word(data, 2)?) + cell as u32);
            Some((position, word(data, 4 + 6 * cell)?))
        }));
    }
    (
        ids.into_iter()
            .map(|id| NumberFormat::new(id.into(), codes.get(&id).map(String::as_str)))
            .collect(),
        styles,
    )
}

/// Tells `cells` of the hyperlinks and comments in the sheet at `index`.
fn note_annotations(stream: &[u8], index: usize, cells: &mut Cells) {
    for (kind, data) in sheet_records(stream, index) {
        let [first_row, last_row, first_column, last_column] =
            [0, 2, 4, 6].map(|at| u32::from(word(data, at).unwrap_or(0)));
        if kind == NOTE {
            cells.commented.note(u64::from(first_row) + 1);
        } else if kind == HLINK
            && let Some(address) = url_in(data)
        {
            cells.add_hyperlink((first_row, first_column), (last_row, last_column), &address);
        }
    }
}

/// After the moniker come a length of four bytes, and UTF-16 that ends with a zero.
fn url_in(hyperlink: &[u8]) -> Option<String> {
    let start = memchr::memmem::find(hyperlink, &URL_MONIKER)? + URL_MONIKER.len() + 4;
    let units = (start..).step_by(2).map_while(|at| word(hyperlink, at));
    String::from_utf16(&units.take_while(|&unit| unit != 0).collect::<Vec<_>>()).ok()
}

fn sheet_records(stream: &[u8], index: usize) -> impl Iterator<Item = (u16, &[u8])> {
    let sheet = records(stream).filter(|&(kind, _)| kind == BOUND_SHEET).nth(index);
    let start =
        sheet.and_then(|(_, data)| data.first_chunk()).map(|&start| u32::from_le_bytes(start));
    records(start.and_then(|start| stream.get(start as usize..)).unwrap_or_default())
}

fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (word(stream, 0).filter(|&kind| kind != EOF)?, word(stream, 2)?);
        let (data, rest) = stream[4..].split_at_checked(length.into())?;
        stream = rest;
        Some((kind, data))
    })
}

fn format_code(data: &[u8], is_unicode: bool) -> Option<String> {
    let is_wide = is_unicode && data.get(4)? & 1 == 1;
    let text = data.get(if is_unicode { 5 } else { 3 }..)?;
    Some(if is_wide {
        encoding_rs::UTF_16LE.decode_without_bom_handling(text).0.into_owned()
    } else {
        text.iter().copied().map(char::from).collect()
    })
}

fn word(data: &[u8], at: usize) -> Option<u16> {
    data.get(at..)?.first_chunk().map(|&bytes| u16::from_le_bytes(bytes))
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Empty => DataRef::Empty,
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            DataRef::SharedString(text)
        }
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::Bool(flag) => DataRef::Bool(*flag),
        Data::DateTime(serial) => DataRef::DateTime(*serial),
        Data::Error(error) => DataRef::Error(error.clone()),
    }
}
