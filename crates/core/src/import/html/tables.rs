//! Finds the cells of a page's tables, without holding the page in memory.
//!
//! End tags are often missing, so a cell also ends where the next cell or row starts.

use html5gum::{DefaultEmitter, IoReader, StartTag, Token, Tokenizer};

use super::attribute;
use super::cell::CellContent;
use crate::error::{ImportError, Result};
use crate::import::decode::{Decoder, TextStream};
use crate::import::report::unreadable;
use crate::import::workbook::Position;
use crate::limits::{MAX_CELL_BYTES, MAX_FIELDS, MAX_NESTING};

pub(super) struct Cell {
    /// The table's zero-based index. Tables are numbered in the order of their start tags.
    pub(super) table: usize,
    pub(super) position: Position,
    /// The last row that the cell's `rowspan` covers.
    pub(super) last_row: u32,
    pub(super) content: CellContent,
}

/// Calls `visit` for each cell that has text. The cells of one table are visited in order. The
/// cells of a nested table are visited before the cell that contains it.
pub(super) fn visit_cells(text: Decoder, visit: impl FnMut(Cell) -> Result<()>) -> Result<()> {
    let stream = TextStream::new(text);
    let size_limit = stream.size_limit();
    let mut emitter = DefaultEmitter::default();
    // This keeps the tokenizer from finding tags within scripts and style sheets.
    emitter.naively_switch_states(true);

    let mut page = Page { open_tables: Vec::new(), tables_started: 0, is_in_script: false, visit };
    for token in Tokenizer::new_with_emitter(IoReader::new(stream), emitter) {
        size_limit.start_record();
        match token.map_err(unreadable)? {
            Token::StartTag(tag) => page.handle_start_tag(&tag)?,
            Token::EndTag(tag) => page.handle_end_tag(&tag.name)?,
            Token::String(text) => page.add_text(&String::from_utf8_lossy(&text))?,
            Token::Comment(_) | Token::Doctype(_) | Token::Error(_) => {}
        }
    }
    while !page.open_tables.is_empty() {
        page.end_table()?;
    }
    Ok(())
}

/// The parser's state within a page.
struct Page<V> {
    /// The innermost table is the last.
    open_tables: Vec<OpenTable>,
    tables_started: usize,
    /// Whether the parser is within a script or a style sheet.
    is_in_script: bool,
    visit: V,
}

impl<V: FnMut(Cell) -> Result<()>> Page<V> {
    fn handle_start_tag(&mut self, tag: &StartTag<()>) -> Result<()> {
        match &tag.name[..] {
            b"script" | b"style" => self.is_in_script = true,
            b"table" => self.start_table()?,
            b"tr" => {
                self.end_cell()?;
                if let Some(table) = self.open_tables.last_mut() {
                    table.start_row();
                }
            }
            b"td" | b"th" => {
                self.end_cell()?;
                if let Some(table) = self.open_tables.last_mut() {
                    table.start_cell(tag);
                }
            }
            _ => {
                if let Some(cell) = self.open_cell() {
                    cell.content.handle_start_tag(tag);
                }
            }
        }
        Ok(())
    }

    fn handle_end_tag(&mut self, name: &[u8]) -> Result<()> {
        match name {
            b"script" | b"style" => self.is_in_script = false,
            b"table" => self.end_table()?,
            b"tr" => {
                self.end_cell()?;
                if let Some(table) = self.open_tables.last_mut() {
                    table.is_in_row = false;
                }
            }
            b"td" | b"th" => self.end_cell()?,
            _ => {
                if let Some(cell) = self.open_cell() {
                    cell.content.handle_end_tag(name);
                }
            }
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) -> Result<()> {
        if self.is_in_script {
            return Ok(());
        }
        let Some(cell) = self.open_cell() else { return Ok(()) };
        if cell.content.is_within_hidden_element() {
            return Ok(());
        }

        cell.content.add_text(text);
        if cell.content.text().len() > MAX_CELL_BYTES {
            return Err(ImportError::CellTooLarge { line: cell.position.line() }.into());
        }
        Ok(())
    }

    fn start_table(&mut self) -> Result<()> {
        // A table that starts outside any cell ends the table before it.
        if self.open_cell().is_none() {
            self.open_tables.pop();
        }
        if self.open_tables.len() == MAX_NESTING {
            let cause = format!("its tables are nested more than {MAX_NESTING} deep");
            return Err(ImportError::Unreadable(cause).into());
        }
        self.open_tables.push(OpenTable { number: self.tables_started, ..OpenTable::default() });
        self.tables_started += 1;
        Ok(())
    }

    fn end_table(&mut self) -> Result<()> {
        self.end_cell()?;
        self.open_tables.pop();
        Ok(())
    }

    /// Visits the open cell, if there is one and it has text.
    fn end_cell(&mut self) -> Result<()> {
        let Some(table) = self.open_tables.last_mut() else { return Ok(()) };
        let Some(mut cell) = table.open_cell.take() else { return Ok(()) };
        cell.content.trim();
        if cell.content.text().is_empty() {
            return Ok(());
        }

        // A table within a cell is part of that cell's text, as well as a table of its own.
        if let [.., outer_table, _] = &mut self.open_tables[..]
            && let Some(outer_cell) = &mut outer_table.open_cell
        {
            outer_cell.content.add_inner_cell(cell.content.text());
        }
        (self.visit)(cell)
    }

    fn open_cell(&mut self) -> Option<&mut Cell> {
        self.open_tables.last_mut()?.open_cell.as_mut()
    }
}

/// A table that has started and not ended.
#[derive(Default)]
struct OpenTable {
    number: usize,
    rows_started: u32,
    is_in_row: bool,
    next_column: usize,
    /// For each column, the first row that is not covered by an earlier cell and its `rowspan`.
    first_free_rows: Vec<u32>,
    open_cell: Option<Cell>,
}

impl OpenTable {
    fn start_row(&mut self) {
        self.rows_started = self.rows_started.saturating_add(1);
        self.is_in_row = true;
        self.next_column = 0;
    }

    fn start_cell(&mut self, tag: &StartTag<()>) {
        if !self.is_in_row {
            self.start_row();
        }
        let row = self.rows_started - 1;
        let column = self.next_free_column(row);
        let last_row = row.saturating_add(span(tag, "rowspan") - 1);

        // A cell with text beyond `MAX_FIELDS` is an error, so its exact column does not matter.
        self.next_column = column.saturating_add(span(tag, "colspan") as usize).min(MAX_FIELDS);
        if self.next_column > self.first_free_rows.len() {
            self.first_free_rows.resize(self.next_column, 0);
        }
        self.first_free_rows[column..self.next_column].fill(last_row.saturating_add(1));

        self.open_cell = Some(Cell {
            table: self.number,
            position: Position { row, column: column as u32 },
            last_row,
            content: CellContent::new(tag),
        });
    }

    /// The next column of `row` that is not covered by the `rowspan` of a cell above.
    fn next_free_column(&self, row: u32) -> usize {
        let mut column = self.next_column;
        while self.first_free_rows.get(column).is_some_and(|&first_free| first_free > row) {
            column += 1;
        }
        column
    }
}

/// The value of a cell's `rowspan` or `colspan`, which is at least 1.
fn span(tag: &StartTag<()>, name: &str) -> u32 {
    let Some(text) = attribute(tag, name) else { return 1 };
    text.trim().parse().unwrap_or(1).max(1)
}
