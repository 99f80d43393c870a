//! Collects the content of a table cell: its text as a browser would show it, and a hyperlink.

use html5gum::StartTag;

use super::attribute;
use crate::import::workbook::CellValue;
use crate::value::{Amount, number};

/// The elements whose start and end break the line within a cell.
const BLOCK_ELEMENTS: [&[u8]; 8] = [b"p", b"div", b"li", b"h1", b"h2", b"h3", b"h4", b"pre"];
/// Elements whose content is skipped when they are hidden. Only these are sure to have an end tag,
/// which marks the end of the hidden content.
const HIDEABLE_ELEMENTS: [&[u8]; 3] = [b"span", b"div", b"font"];
/// LibreOffice writes a cell's comment in this element, and hides it with a style sheet.
const LIBREOFFICE_COMMENT: &[u8] = b"comment";
/// Replacements for the digits within `<sup>`. With ordinary digits, a footnote's number would
/// become part of the number before it.
const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// Once a cell's text has this length, the text of nested tables is no longer appended to it.
const MAX_BYTES_FROM_INNER_TABLES: usize = 1 << 16;

#[derive(Default)]
pub(super) struct CellContent {
    text: String,
    /// The address of the cell's first hyperlink.
    address: Option<String>,
    /// Whether a style tells Excel not to read the cell as a number.
    is_marked_as_text: bool,
    /// The unrounded value, which Excel writes in `x:num` and LibreOffice in `sdval`.
    exact_number: Option<f64>,
    is_in_superscript: bool,
    /// The open hidden element, if the parser is inside one.
    hidden_element: Option<HiddenElement>,
}

struct HiddenElement {
    name: Vec<u8>,
    /// How many elements of that name are open, the hidden element included.
    open_count: usize,
}

impl CellContent {
    /// `tag` is the cell's `<td>` or `<th>`.
    pub(super) fn new(tag: &StartTag<()>) -> Self {
        let style = attribute(tag, "style").unwrap_or_default();
        let number_format = style.split(';').find(|property| property.contains("number-format"));
        let exact_value = attribute(tag, "x:num").or_else(|| attribute(tag, "sdval"));
        Self {
            // `@` is Excel's format code for text.
            is_marked_as_text: number_format.is_some_and(|format| format.contains('@')),
            exact_number: exact_value.and_then(|value| value.parse().ok()),
            ..Self::default()
        }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn address(&self) -> Option<&str> {
        self.address.as_deref()
    }

    /// Whether the parser is within an element that a browser would not show.
    pub(super) fn is_within_hidden_element(&self) -> bool {
        self.hidden_element.is_some()
    }

    pub(super) fn handle_start_tag(&mut self, tag: &StartTag<()>) {
        let name = &tag.name[..];
        if let Some(hidden) = &mut self.hidden_element {
            if hidden.name == name {
                hidden.open_count += 1;
            }
        } else if is_hidden(tag) {
            self.hidden_element = Some(HiddenElement { name: name.to_owned(), open_count: 1 });
        } else if name == b"sup" {
            self.is_in_superscript = true;
        } else if name == b"br" {
            self.text.truncate(self.text.trim_end_matches(' ').len());
            self.text.push('\n');
        } else if BLOCK_ELEMENTS.contains(&name) {
            self.end_line();
        } else if name == b"a" && self.address.is_none() {
            self.address =
                attribute(tag, "href").filter(|address| !address.starts_with("javascript:"));
        }
    }

    pub(super) fn handle_end_tag(&mut self, name: &[u8]) {
        if let Some(hidden) = &mut self.hidden_element {
            if hidden.name == name {
                hidden.open_count -= 1;
            }
            if hidden.open_count == 0 {
                self.hidden_element = None;
            }
        } else if name == b"sup" {
            self.is_in_superscript = false;
        } else if BLOCK_ELEMENTS.contains(&name) {
            self.end_line();
        }
    }

    /// Appends text. A run of white space counts as one space, as it does in a browser.
    pub(super) fn add_text(&mut self, text: &str) {
        for character in text.chars() {
            if self.is_in_superscript
                && let Some(digit) = character.to_digit(10)
            {
                self.text.push(SUPERSCRIPT_DIGITS[digit as usize]);
            } else if !character.is_ascii_whitespace() {
                self.text.push(character);
            } else if !self.text.ends_with([' ', '\n']) {
                self.text.push(' ');
            }
        }
    }

    /// Appends the text of a cell from a table within this cell, on a line of its own.
    pub(super) fn add_inner_cell(&mut self, text: &str) {
        if self.text.len() < MAX_BYTES_FROM_INNER_TABLES {
            self.end_line();
            self.text.push_str(text);
        }
    }

    /// Removes the white space around the text. This also empties a cell that has only `&nbsp;`.
    pub(super) fn trim(&mut self) {
        self.text = self.text.trim().to_owned();
    }

    /// Converts the content to a cell value. Spreadsheets write a number's displayed text, which
    /// may be rounded, and put the exact value in an attribute. The exact value is preferred.
    pub(super) fn into_value(self) -> CellValue {
        if self.is_marked_as_text {
            return CellValue::text(self.text);
        }
        // Dates and codes with leading zeros also have an exact value, but keep their text.
        if let Some(exact_number) = self.exact_number
            && exact_number.is_finite()
            && Amount::parses_with_some_mark(&self.text)
        {
            return CellValue::number(number::significant(exact_number));
        }
        CellValue::untyped(self.text)
    }

    fn end_line(&mut self) {
        self.text.truncate(self.text.trim_ascii_end().len());
        self.text.push('\n');
    }
}

/// Whether `tag` starts an element whose content is to be left out.
fn is_hidden(tag: &StartTag<()>) -> bool {
    let name = &tag.name[..];
    if name == LIBREOFFICE_COMMENT {
        return true;
    }
    if !HIDEABLE_ELEMENTS.contains(&name) {
        return false;
    }
    let style = attribute(tag, "style").unwrap_or_default();
    style.replace(' ', "").contains("display:none") || attribute(tag, "hidden").is_some()
}
