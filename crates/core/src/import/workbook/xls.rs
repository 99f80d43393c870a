//! Excel 97–2003. calamine reads the values. It keeps no number formats, hyperlinks or comments, so
//! those come from [`WorkbookStream`].

use std::io::Seek;

use calamine::{Reader, Xls, XlsError};

use super::calamine_cells::{self, MergedRanges};
use super::cell::Position;
use super::serial_date::DateSystem;
use super::xls_records::WorkbookStream;
use super::{RowAssembler, damaged};
use crate::error::{ImportError, Result};
use crate::import::recognise::contents::Sheet;
use crate::import::source::SourceReader;

/// Lists the non-empty sheets.
pub(super) fn sheets(mut content: SourceReader) -> Result<Vec<Sheet>> {
    // Reject files that are too large, encrypted or not workbooks before calamine sees them.
    WorkbookStream::read(&mut content)?;

    let mut workbook = open(content)?;
    let all_metadata = workbook.sheets_metadata().to_vec();
    let mut sheets = Vec::new();
    for metadata in &all_metadata {
        let range = workbook.worksheet_range(&metadata.name).map_err(damaged)?;
        if range.used_cells().next().is_some() {
            sheets.push(calamine_cells::to_sheet(metadata));
        }
    }
    Ok(sheets)
}

/// Adds the cells of one sheet to `rows`.
pub(super) fn read(
    mut content: SourceReader,
    sheet_name: &str,
    rows: &mut RowAssembler,
) -> Result<()> {
    let stream = WorkbookStream::read(&mut content)?;
    let mut workbook = open(content)?;
    let date_system = DateSystem::new(workbook.has_1904_epoch());

    let sheet_names = workbook.sheet_names();
    let sheet_index = sheet_names.iter().position(|name| name == sheet_name).unwrap_or(0);
    let formats = stream.cell_formats(sheet_index);
    stream.add_hyperlinks_and_comments(sheet_index, rows);
    let merged_ranges =
        MergedRanges::new(workbook.merge_cells_by_sheet_name(sheet_name).map_err(damaged)?);

    let range = workbook.worksheet_range(sheet_name).map_err(damaged)?;
    let (first_row, first_column) = range.start().unwrap_or_default();
    for (row_offset, column_offset, data) in range.used_cells() {
        let position = Position {
            row: first_row + row_offset as u32,
            column: first_column + column_offset as u32,
        };
        let data = calamine_cells::borrow(data);
        let value = calamine_cells::to_value(&data, formats.at(position), date_system);
        rows.add_cell(position, value, merged_ranges.last_row_of(position))?;
    }
    Ok(())
}

fn open(mut content: SourceReader) -> Result<Xls<SourceReader>> {
    content.rewind().map_err(damaged)?;
    Xls::new(content).map_err(|error| match error {
        XlsError::Password => ImportError::Encrypted.into(),
        other => damaged(other),
    })
}
