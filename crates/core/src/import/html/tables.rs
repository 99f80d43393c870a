//! Finds the cells of a page's tables among its tags, without holding the page.
//!
//! End tags are often missing, so a cell also ends where the next cell or row starts.

use html5gum::{DefaultEmitter, IoReader, StartTag, Token, Tokenizer};

use crate::error::{ImportError, Result};
use crate::import::decode::{Decoder, TextStream};
use crate::import::report::unreadable;
use crate::limits::{MAX_CELL_BYTES, MAX_FIELDS, MAX_NESTING};

/// The elements whose start and end break the line within a cell.
const BLOCKS: [&[u8]; 8] = [b"p", b"div", b"li", b"h1", b"h2", b"h3", b"h4", b"pre"];

/// As ordinary digits, a footnote's would become part of the number before it.
const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// The elements within a cell that are known to have an end tag, and so can hide what is up to it.
const HIDEABLE: [&[u8]; 3] = [b"span", b"div", b"font"];

/// The element in which LibreOffice writes a cell's comment, and which its style sheet hides.
const LIBREOFFICE_COMMENT: &[u8] = b"comment";

/// All positions count from 0.
#[derive(Default)]
pub(super) struct Cell {
    /// By the order in which the page's tables start.
    pub(super) table: usize,
    pub(super) row: u32,
    pub(super) column: u32,
    /// The last row that its `rowspan` covers.
    pub(super) last_row: u32,
    pub(super) text: String,
    /// That of its first hyperlink.
    pub(super) address: Option<String>,
    /// Whether a style tells Excel not to read it as a number.
    pub(super) is_marked_as_text: bool,
    /// The value that Excel or LibreOffice has noted in an attribute.
    pub(super) number: Option<f64>,
    is_in_superscript: bool,
    /// The name of the element whose content is hidden, and how many of that name are open.
    hidden_by: Option<(Vec<u8>, usize)>,
}

/// A table that has started and not ended.
#[derive(Default)]
struct OpenTable {
    number: usize,
    rows_started: u32,
    is_in_row: bool,
    next_column: usize,
    /// For each column, the first row that no cell above reaches into.
    free_from: Vec<u32>,
    cell: Option<Cell>,
}

struct Page<V> {
    /// The innermost last.
    open_tables: Vec<OpenTable>,
    tables_started: usize,
    is_in_script: bool,
    visit: V,
}

/// Visits the cells that have text. Those of one table come in their order.
pub(super) fn visit_cells(text: Decoder, visit: impl FnMut(Cell) -> Result<()>) -> Result<()> {
    let (stream, gauge) = TextStream::new(text);
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut page = Page { open_tables: Vec::new(), tables_started: 0, is_in_script: false, visit };
    for token in Tokenizer::new_with_emitter(IoReader::new(stream), emitter) {
        gauge.start_record();
        match token.map_err(unreadable)? {
            Token::StartTag(tag) => page.start(&tag)?,
            Token::EndTag(tag) => page.end(&tag.name)?,
            Token::String(text) => page.add_text(&String::from_utf8_lossy(&text))?,
            Token::Comment(_) | Token::Doctype(_) | Token::Error(_) => {}
        }
    }
    while !page.open_tables.is_empty() {
        page.end(b"table")?;
    }
    Ok(())
}

impl<V: FnMut(Cell) -> Result<()>> Page<V> {
    fn start(&mut self, tag: &StartTag<()>) -> Result<()> {
        match &tag.name[..] {
            b"script" | b"style" => self.is_in_script = true,
            b"table" => self.start_table()?,
            name @ (b"tr" | b"td" | b"th") => {
                self.end_cell()?;
                let Some(table) = self.open_tables.last_mut() else { return Ok(()) };
                if name == b"tr" || !table.is_in_row {
                    table.start_row();
                }
                if name != b"tr" {
                    table.start_cell(tag);
                }
            }
            name => {
                if let Some(cell) = self.cell() {
                    cell.take_tag(name, tag);
                }
            }
        }
        Ok(())
    }

    fn end(&mut self, name: &[u8]) -> Result<()> {
        match name {
            b"script" | b"style" => self.is_in_script = false,
            b"td" | b"th" => self.end_cell()?,
            b"tr" => {
                self.end_cell()?;
                if let Some(table) = self.open_tables.last_mut() {
                    table.is_in_row = false;
                }
            }
            b"table" => {
                self.end_cell()?;
                self.open_tables.pop();
            }
            name => {
                if let Some(cell) = self.cell() {
                    cell.take_end_tag(name);
                }
            }
        }
        Ok(())
    }

    fn start_table(&mut self) -> Result<()> {
        // Outside a cell, a table ends the one before.
        if self.cell().is_none() {
            self.open_tables.pop();
        }
        if self.open_tables.len() == MAX_NESTING {
            return Err(ImportError::Unreadable(format!(
                "its tables are nested more than {MAX_NESTING} deep"
            ))
            .into());
        }
        self.open_tables.push(OpenTable { number: self.tables_started, ..OpenTable::default() });
        self.tables_started += 1;
        Ok(())
    }

    /// White space counts as one space, as it does in a browser.
    fn add_text(&mut self, text: &str) -> Result<()> {
        let is_in_script = self.is_in_script;
        let Some(cell) = self.cell().filter(|cell| !is_in_script && cell.hidden_by.is_none())
        else {
            return Ok(());
        };
        for character in text.chars() {
            if cell.is_in_superscript
                && let Some(digit) = character.to_digit(10)
            {
                cell.text.push(SUPERSCRIPT_DIGITS[digit as usize]);
            } else if !character.is_ascii_whitespace() {
                cell.text.push(character);
            } else if !cell.text.ends_with([' ', '\n']) {
                cell.text.push(' ');
            }
        }
        if cell.text.len() > MAX_CELL_BYTES {
            return Err(ImportError::CellTooLarge { line: u64::from(cell.row) + 1 }.into());
        }
        Ok(())
    }

    fn end_cell(&mut self) -> Result<()> {
        let Some(mut cell) = self.open_tables.last_mut().and_then(|table| table.cell.take()) else {
            return Ok(());
        };
        // This also empties a cell that has only `&nbsp;`.
        cell.text = cell.text.trim().to_owned();
        if cell.text.is_empty() {
            return Ok(());
        }
        self.add_to_outer_cell(&cell.text);
        (self.visit)(cell)
    }

    /// A small table within a cell is part of that cell's text, as well as a table of its own.
    fn add_to_outer_cell(&mut self, text: &str) {
        const MAX_BYTES: usize = 1 << 16;
        if let [.., outer, _] = &mut self.open_tables[..]
            && let Some(cell) = outer.cell.as_mut().filter(|cell| cell.text.len() < MAX_BYTES)
        {
            cell.end_line();
            cell.text.push_str(text);
        }
    }

    fn cell(&mut self) -> Option<&mut Cell> {
        self.open_tables.last_mut()?.cell.as_mut()
    }
}

impl OpenTable {
    fn start_row(&mut self) {
        self.rows_started = self.rows_started.saturating_add(1);
        self.is_in_row = true;
        self.next_column = 0;
    }

    fn start_cell(&mut self, tag: &StartTag<()>) {
        let row = self.rows_started - 1;
        while self.free_from.get(self.next_column).is_some_and(|&free_from| free_from > row) {
            self.next_column += 1;
        }
        let span = |name| {
            attribute(tag, name).and_then(|span| span.trim().parse().ok()).unwrap_or(1_u32).max(1)
        };
        let last_row = row.saturating_add(span("rowspan") - 1);
        let column = self.next_column;
        // Any cell with text from the limit on is an error, so it need not be placed exactly.
        self.next_column = column.saturating_add(span("colspan") as usize).min(MAX_FIELDS);
        self.free_from.resize(self.free_from.len().max(self.next_column), 0);
        self.free_from[column..self.next_column].fill(last_row.saturating_add(1));

        let style = attribute(tag, "style").unwrap_or_default();
        let number_format = style.split(';').find(|property| property.contains("number-format"));
        let is_marked_as_text = number_format.is_some_and(|format| format.contains('@'));
        self.cell = Some(Cell {
            table: self.number,
            row,
            column: column as u32,
            last_row,
            is_marked_as_text,
            number: attribute(tag, "x:num")
                .or_else(|| attribute(tag, "sdval"))
                .and_then(|number| number.parse().ok()),
            ..Cell::default()
        });
    }
}

impl Cell {
    fn take_tag(&mut self, name: &[u8], tag: &StartTag<()>) {
        if let Some((hider, open)) = &mut self.hidden_by {
            *open += usize::from(hider == name);
        } else if name == LIBREOFFICE_COMMENT || (HIDEABLE.contains(&name) && is_hidden(tag)) {
            self.hidden_by = Some((name.to_owned(), 1));
        } else if name == b"sup" {
            self.is_in_superscript = true;
        } else if name == b"br" {
            self.text.truncate(self.text.trim_end_matches(' ').len());
            self.text.push('\n');
        } else if BLOCKS.contains(&name) {
            self.end_line();
        } else if name == b"a" && self.address.is_none() {
            self.address =
                attribute(tag, "href").filter(|address| !address.starts_with("javascript:"));
        }
    }

    fn take_end_tag(&mut self, name: &[u8]) {
        if let Some((hider, open)) = &mut self.hidden_by {
            *open -= usize::from(hider == name);
            self.hidden_by.take_if(|(_, open)| *open == 0);
        } else if name == b"sup" {
            self.is_in_superscript = false;
        } else if BLOCKS.contains(&name) {
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        self.text.truncate(self.text.trim_ascii_end().len());
        self.text.push('\n');
    }
}

fn is_hidden(tag: &StartTag<()>) -> bool {
    let style = attribute(tag, "style").unwrap_or_default();
    style.replace(' ', "").contains("display:none") || attribute(tag, "hidden").is_some()
}

fn attribute(tag: &StartTag<()>, name: &str) -> Option<String> {
    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value).into_owned())
}
