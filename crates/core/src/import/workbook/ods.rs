//! OpenDocument spreadsheets. They are read with our own XML parser, because calamine would hold
//! all sheets in memory, and provides neither merged cells nor the displayed text of numbers.

use std::collections::HashSet;
use std::io::{BufReader, Read};
use std::ops::Range;

use zip::ZipArchive;

use super::cell::{CellValue, Position, line_of_row};
use super::ods_cell::{self, count_attribute, skip_element};
use super::package::OPEN_DOCUMENT_CONTENT;
use super::{RowAssembler, damaged};
use crate::error::{ImportError, Result};
use crate::import::decode::{Charset, Decoder};
use crate::import::recognise::contents::Sheet;
use crate::import::source::SourceReader;
use crate::import::xml::Parser;
use crate::limits::{MAX_FIELDS, MAX_RECORD_BYTES, MAX_UNPACKED_BYTES};

/// The most cells that a sheet may have. With repeated rows and cells, a few bytes can expand to
/// billions of cells.
const MAX_CELLS: u64 = 200_000_000;

/// A non-empty cell.
struct FilledCell {
    column: u32,
    value: CellValue,
    /// How many rows the cell is merged across, which is at least 1.
    row_span: u32,
    address: Option<String>,
}

/// Lists the non-empty sheets.
pub(super) fn sheets(content: SourceReader) -> Result<Vec<Sheet>> {
    let mut archive = ZipArchive::new(content).map_err(damaged)?;
    let mut parser = open_content(&mut archive)?;

    let mut sheets = Vec::new();
    let mut is_spreadsheet = false;
    let mut current_style = String::new();
    let mut hidden_styles = HashSet::new();
    // The current sheet, until its first value shows that it is not empty.
    let mut pending_sheet = None;
    while let Some(element) = parser.next_element()? {
        let attribute = |name| element.attribute(name).unwrap_or_default();
        match element.name.as_str() {
            "spreadsheet" => is_spreadsheet = true,
            "text" | "presentation" if !is_spreadsheet => {
                return Err(ImportError::OtherFormat("a document without sheets").into());
            }
            "style" => current_style = attribute("name").to_owned(),
            "table-properties" if attribute("display") == "false" => {
                hidden_styles.insert(current_style.clone());
            }
            "table" => {
                let is_hidden = hidden_styles.contains(attribute("style-name"));
                pending_sheet = Some(Sheet::named(attribute("name"), is_hidden));
            }
            "table-cell" if pending_sheet.is_some() => {
                let has_value = !attribute("value-type").is_empty();
                if has_value && let Some(sheet) = pending_sheet.take() {
                    sheets.push(sheet);
                }
            }
            // Controls and drawings on a sheet may have tables of their own.
            "forms" | "shapes" => skip_element(&mut parser)?,
            // Styles have elements with the same names as those of the document's body.
            name if name.ends_with("-style") => skip_element(&mut parser)?,
            _ => {}
        }
    }
    Ok(sheets)
}

/// Adds the cells of one sheet to `rows`.
pub(super) fn read(content: SourceReader, sheet_name: &str, rows: &mut RowAssembler) -> Result<()> {
    let mut archive = ZipArchive::new(content).map_err(damaged)?;
    let mut parser = open_content(&mut archive)?;

    let mut is_within_sheet = false;
    let mut next_row = 0_u32;
    let mut cell_count = 0_u64;
    while let Some(element) = parser.next_element()? {
        match element.name.as_str() {
            // Controls and drawings on a sheet may have tables of their own.
            "forms" | "shapes" => skip_element(&mut parser)?,
            "table" if is_within_sheet => break,
            "table" => is_within_sheet = element.attribute("name") == Some(sheet_name),
            "table-row" if is_within_sheet => {
                let first_row = next_row;
                let cells = read_row(&mut parser, line_of_row(first_row), rows)?;
                let repetitions = count_attribute(&element, "number-rows-repeated");
                next_row = first_row.saturating_add(repetitions);

                cell_count += u64::from(next_row - first_row) * cells.len() as u64;
                if cell_count > MAX_CELLS {
                    return Err(ImportError::WorkbookTooLarge.into());
                }
                add_to_each_row(&cells, first_row..next_row, rows)?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// Opens a parser on `content.xml`, which holds all sheets.
fn open_content(archive: &mut ZipArchive<SourceReader>) -> Result<Parser<'_>> {
    if is_encrypted(archive)? {
        return Err(ImportError::Encrypted.into());
    }
    let part = archive.by_name(OPEN_DOCUMENT_CONTENT).map_err(damaged)?;
    let xml = BufReader::with_capacity(1 << 16, part.take(MAX_UNPACKED_BYTES));
    Ok(Parser::new(Decoder::new(xml, Charset::UTF_8)))
}

fn is_encrypted(archive: &mut ZipArchive<SourceReader>) -> Result<bool> {
    let mut part = archive.by_name("META-INF/manifest.xml").map_err(damaged)?;
    let mut manifest = String::new();
    part.read_to_string(&mut manifest).map_err(damaged)?;
    Ok(manifest.contains("encryption-data"))
}

/// Reads to the end of a row element and returns its non-empty cells. Comments are reported to
/// `rows`, but the cells are not added to it.
fn read_row(parser: &mut Parser, line: u64, rows: &mut RowAssembler) -> Result<Vec<FilledCell>> {
    let mut filled_cells = Vec::new();
    let mut next_column = 0_u32;
    let mut row_bytes = 0;
    while let Some(element) = parser.next_child()? {
        let cell = ods_cell::read(parser, &element)?;
        if cell.has_comment {
            rows.note_comment(line);
        }

        let first_column = next_column;
        let repetitions = count_attribute(&element, "number-columns-repeated");
        next_column = first_column.saturating_add(repetitions);
        if cell.value.text.is_empty() {
            continue;
        }

        let columns = first_column..next_column;
        if next_column as usize > MAX_FIELDS {
            return Err(ImportError::TooManyFields { line }.into());
        }
        row_bytes += cell.value.text.len().saturating_mul(columns.len());
        if row_bytes > MAX_RECORD_BYTES {
            return Err(ImportError::RecordTooLarge { line }.into());
        }

        let row_span = count_attribute(&element, "number-rows-spanned");
        for column in columns {
            let value = cell.value.clone();
            let address = cell.address.clone();
            filled_cells.push(FilledCell { column, value, row_span, address });
        }
    }
    Ok(filled_cells)
}

/// Adds the same `cells` to each of the rows in `row_range`.
fn add_to_each_row(
    cells: &[FilledCell],
    row_range: Range<u32>,
    rows: &mut RowAssembler,
) -> Result<()> {
    // An empty row is often repeated a million times, up to the sheet's end.
    if cells.is_empty() {
        return Ok(());
    }
    for row in row_range {
        for cell in cells {
            let position = Position { row, column: cell.column };
            if let Some(address) = &cell.address {
                rows.add_hyperlink(position, address);
            }
            let last_row = row.saturating_add(cell.row_span - 1);
            rows.add_cell(position, cell.value.clone(), last_row)?;
        }
    }
    Ok(())
}
