//! Imports the tables of a web page. Many programs save such a page with the extension `.xls`. Each
//! table is a sheet, and is read like the sheet of a workbook.
//!
//! - `recognise` detects a web page and its encoding from the start of a file.
//! - `tables` finds the page's table cells and their positions.
//! - `cell` gathers the text of one cell, as a browser would show it.

mod cell;
mod recognise;
mod tables;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use html5gum::StartTag;

pub(super) use self::recognise::{declared_encoding, is_html};
use super::ImportOptions;
use super::decode::Decoder;
use super::recognise::contents::Sheet;
use super::row::{TableSummary, Visit};
use super::workbook::RowAssembler;
use crate::error::{ImportError, Result};

#[derive(Default)]
struct TableSize {
    cell_count: u64,
    has_single_row: bool,
}

/// Returns a sheet for each non-empty table, the largest first. A table with a single row is
/// assumed to be page layout, so it is hidden and comes last.
pub(super) fn survey(text: Decoder) -> Result<Vec<Sheet>> {
    let mut sizes_by_table = BTreeMap::<usize, TableSize>::new();
    tables::visit_cells(text, |cell| {
        let size = sizes_by_table.entry(cell.table).or_default();
        size.cell_count += 1;
        // Cells are visited in row order, so the table's last cell decides this.
        size.has_single_row = cell.position.row == 0;
        Ok(())
    })?;
    if sizes_by_table.is_empty() {
        return Err(ImportError::web_page_without_table().into());
    }

    let mut tables: Vec<_> = sizes_by_table.into_iter().collect();
    tables.sort_by_key(|(_, size)| (size.has_single_row, Reverse(size.cell_count)));
    let sheets =
        tables.iter().map(|(table, size)| Sheet::named(&name_of(*table), size.has_single_row));
    Ok(sheets.collect())
}

/// Calls `visit` for each record of the table named `sheet_name`.
pub(super) fn read(
    text: Decoder,
    sheet_name: &str,
    options: &ImportOptions,
    visit: Visit,
) -> Result<TableSummary> {
    let mut rows = RowAssembler::new(options, visit);
    let mut wanted_table = None;
    tables::visit_cells(text, |cell| {
        if wanted_table.is_none() && name_of(cell.table) == sheet_name {
            wanted_table = Some(cell.table);
        }
        if wanted_table != Some(cell.table) {
            return Ok(());
        }

        if let Some(address) = cell.content.address() {
            rows.add_hyperlink(cell.position, address);
        }
        rows.add_cell(cell.position, cell.content.into_value(), cell.last_row)
    })?;
    rows.finish()
}

/// The sheet name for the table at the zero-based index `table`.
fn name_of(table: usize) -> String {
    format!("Table {}", table + 1)
}

fn attribute(tag: &StartTag<()>, name: &str) -> Option<String> {
    let value = tag.attributes.get(name.as_bytes())?;
    Some(String::from_utf8_lossy(value).into_owned())
}
