//! Cells as spreadsheets put them on the clipboard: tabs between cells, line breaks between rows.

use crate::value::{Notation, Value, csv_injection};

/// The rows of cells in pasted text. There is always at least one.
pub fn parse(text: &str) -> Vec<Vec<String>> {
    // Spreadsheets end the last row with a line break too.
    let text =
        text.strip_suffix("\r\n").or_else(|| text.strip_suffix(['\n', '\r'])).unwrap_or(text);
    let (mut rows, mut row, mut rest) = (Vec::new(), Vec::new(), text);
    loop {
        let (cell, tail) = quoted(rest).unwrap_or_else(|| {
            let (cell, tail) = rest.split_at(rest.find(is_separator).unwrap_or(rest.len()));
            (cell.to_owned(), tail)
        });
        row.push(cell);
        if !tail.starts_with('\t') {
            rows.push(std::mem::take(&mut row));
        }
        match tail.strip_prefix("\r\n").or_else(|| tail.strip_prefix(is_separator)) {
            Some(next) => rest = next,
            None => return rows,
        }
    }
}

/// A value as one of several cells. Text that a spreadsheet would run as a formula gets a leading `'`.
pub fn spell(value: Value) -> String {
    spell_in(Notation::default(), value)
}

/// Like [`spell`], in the notation by which the text will be read when it is pasted.
pub fn spell_in(notation: Notation, value: Value) -> String {
    let text = csv_injection::guard(value, notation.show_for_editing(value));
    if text.contains(is_separator) || text.starts_with('"') {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into_owned()
    }
}

/// A cell in quotes, and what follows it. Spreadsheets quote only what needs it, so the quotes of
/// `"Hello"` are its own.
fn quoted(text: &str) -> Option<(String, &str)> {
    let (mut cell, mut rest) = (String::new(), text.strip_prefix('"')?);
    loop {
        let (part, tail) = rest.split_once('"')?;
        cell.push_str(part);
        let Some(after_doubled) = tail.strip_prefix('"') else {
            let is_whole = tail.is_empty() || tail.starts_with(is_separator);
            let needs_quotes = cell.contains(|c| is_separator(c) || c == '"');
            return (is_whole && needs_quotes).then_some((cell, tail));
        };
        cell.push('"');
        rest = after_doubled;
    }
}

fn is_separator(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r')
}
