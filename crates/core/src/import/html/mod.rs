//! The tables of a web page, which many programs save under the name of an xls file.

mod tables;

use std::collections::BTreeMap;

use encoding_rs::Encoding;

use super::contents::Sheet;
use super::decode::Decoder;
use super::row::{Declared, Reading, Visit};
use super::workbook::Cells;
use super::{ImportOptions, ImportSource};
use crate::error::{ImportError, Result};
use crate::value::{Amount, number};

/// The elements that a page, or a piece of one, may start with.
const FIRST_ELEMENTS: [&str; 22] = [
    "table", "head", "meta", "style", "link", "title", "script", "body", "div", "span", "p", "br",
    "b", "font", "center", "form", "h1", "h2", "h3", "h4", "img", "strong",
];

pub(super) fn is_html(sample: &str, source: &ImportSource) -> bool {
    let sample = sample.trim_start().to_ascii_lowercase();
    let tags = sample
        .split('<')
        .skip(1)
        .filter_map(|tag| tag.split([' ', '>', '/', '\t', '\r', '\n']).next());
    let tags: Vec<_> = tags.filter(|name| name.starts_with(char::is_alphabetic)).collect();
    let has_table = tags.contains(&"table") && tags.contains(&"tr");
    if !sample.starts_with('<') {
        // A title may stand before the first tag, but no delimiter, as it would before a cell with markup.
        let before_markup = sample.split('<').next().unwrap_or_default();
        return has_table
            && source.has_extension(&["xls", "htm", "html"])
            && !before_markup.contains(['\t', ',', ';']);
    }
    let first = tags.first().copied().unwrap_or_default();
    let has_cells = has_table && (tags.contains(&"td") || tags.contains(&"th"));
    let has_more_cells = super::xml::has_cells_after_markup(&sample, source);
    first == "html"
        || sample.starts_with("<!doctype html")
        || (has_cells && !has_more_cells && FIRST_ELEMENTS.contains(&first))
}

/// What a `<meta>` element says, unless the bytes show that the page has been saved as UTF-8 since.
pub(super) fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&start[..start.len().min(4_096)]).to_ascii_lowercase();
    let (_, meta) = head.trim_start().strip_prefix('<').and(head.split_once("<meta"))?;
    let value = meta.split_once("charset=")?.1.trim_start_matches(['"', '\'', ' ']);
    let label = value.split(['"', '\'', ' ', '>', '/', ';']).next()?;
    super::decode::believable_encoding(label, start)
}

/// A sheet for each table that has anything in it, the largest first.
pub(super) fn survey(text: Decoder) -> Result<Vec<Sheet>> {
    let mut sizes = BTreeMap::<usize, (u64, u32)>::new();
    tables::visit_cells(text, |cell| {
        let (cells, last_row) = sizes.entry(cell.table).or_default();
        *cells += 1;
        *last_row = cell.row;
        Ok(())
    })?;
    if sizes.is_empty() {
        return Err(ImportError::OtherFormat("a web page without a table").into());
    }
    let mut tables: Vec<_> = sizes.into_iter().collect();
    tables.sort_by_key(|&(_, (cells, last_row))| (last_row == 0, std::cmp::Reverse(cells)));
    // A table of one row only lays out the page.
    let sheet = |(table, (_, last_row))| Sheet::named(&sheet_name(table), last_row == 0);
    Ok(tables.into_iter().map(sheet).collect())
}

pub(super) fn read(
    text: Decoder,
    name: &str,
    options: &ImportOptions,
    visit: Visit,
) -> Result<Reading> {
    let mut cells = Cells::new(options, visit);
    let mut wanted = None;
    tables::visit_cells(text, |cell| {
        if wanted.is_none() && sheet_name(cell.table) == name {
            wanted = Some(cell.table);
        }
        if wanted != Some(cell.table) {
            return Ok(());
        }
        let position = (cell.row, cell.column);
        if let Some(address) = &cell.address {
            cells.add_hyperlink(position, position, address);
        }
        let last_row = cell.last_row;
        cells.put(position, spell(cell), last_row)
    })?;
    cells.finish()
}

/// A spreadsheet writes a number as it is shown, which may be rounded, and its value beside that.
fn spell(cell: tables::Cell) -> (String, Declared) {
    if cell.is_marked_as_text {
        return (cell.text, Declared::Text);
    }
    // A date has such a value too, and so has a code with leading zeros.
    let is_shown_as_number = || Amount::parses_with_some_mark(&cell.text);
    match cell.number.filter(|number| number.is_finite() && is_shown_as_number()) {
        Some(number) => (number::significant(number), Declared::Number),
        None => (cell.text, Declared::Nothing),
    }
}

fn sheet_name(table: usize) -> String {
    format!("Table {}", table + 1)
}
