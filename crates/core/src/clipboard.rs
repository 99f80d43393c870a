//! Cells as spreadsheets put them on the clipboard: tabs between cells, line breaks between rows.

use std::borrow::Cow;

use crate::value::{Notation, Value, csv_injection};
use crate::write::CellBlock;

/// Splits pasted text into rows of cells. There is always at least one row.
pub fn parse(text: &str) -> Vec<Vec<String>> {
    let block = parse_block(text);
    let lines = (0..block.line_count()).map(|index| block.line(index));
    lines.map(|cells| cells.map(str::to_owned).collect()).collect()
}

/// Like [`parse`], but suits text of any size, because it does not allocate per cell or row.
pub fn parse_block(text: &str) -> CellBlock {
    let mut block = CellBlock::default();
    let mut line = Vec::new();
    let mut rest = without_last_line_break(text);
    loop {
        let (cell, after_cell) = split_first_cell(rest);
        line.push(cell);
        if !after_cell.starts_with('\t') {
            block.push_line(line.drain(..));
        }
        match strip_separator(after_cell) {
            Some(next_cells) => rest = next_cells,
            None => return block,
        }
    }
}

/// Formats a value as one cell of a copied range, in quotes if needed. Text that a spreadsheet
/// would run as a formula gets a leading `'`.
pub fn spell(value: Value) -> String {
    spell_in(Notation::default(), value)
}

/// Like [`spell`], but uses `notation`, which should be the notation that parses the text when it
/// is pasted.
pub fn spell_in(notation: Notation, value: Value) -> String {
    let text = csv_injection::guard(value, notation.show_for_editing(value));
    if text.contains(is_separator) || text.starts_with('"') {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into_owned()
    }
}

/// Strips one trailing line break. Spreadsheets end the last row with one, and it does not start a
/// new row.
fn without_last_line_break(text: &str) -> &str {
    if let Some(stripped) = text.strip_suffix("\r\n") {
        return stripped;
    }
    text.strip_suffix(['\n', '\r']).unwrap_or(text)
}

/// Strips the leading tab or line break. Returns `None` if there is none, as at the end of the
/// text.
fn strip_separator(text: &str) -> Option<&str> {
    if let Some(stripped) = text.strip_prefix("\r\n") {
        return Some(stripped);
    }
    text.strip_prefix(is_separator)
}

/// Returns the first cell of `text`, and the text after that cell.
fn split_first_cell(text: &str) -> (Cow<'_, str>, &str) {
    if let Some((cell, after_cell)) = split_quoted_cell(text) {
        return (Cow::Owned(cell), after_cell);
    }
    let end = text.find(is_separator).unwrap_or(text.len());
    (Cow::Borrowed(&text[..end]), &text[end..])
}

/// Returns the unescaped first cell of `text` and the text after it, or `None` if that cell is not
/// quoted.
///
/// Spreadsheets quote only the cells that need it. So the quotes in `"Hello"` are part of the
/// cell's text, and the result is `None`.
fn split_quoted_cell(text: &str) -> Option<(String, &str)> {
    let mut rest = text.strip_prefix('"')?;
    let mut cell = String::new();
    let after_cell = loop {
        let (part, after_quote) = rest.split_once('"')?;
        cell.push_str(part);
        // Two consecutive quotes are an escaped quote.
        let Some(after_second_quote) = after_quote.strip_prefix('"') else { break after_quote };
        cell.push('"');
        rest = after_second_quote;
    };

    let ends_at_quote = after_cell.is_empty() || after_cell.starts_with(is_separator);
    let needs_quotes = cell.contains(|character| is_separator(character) || character == '"');
    (ends_at_quote && needs_quotes).then_some((cell, after_cell))
}

fn is_separator(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r')
}
