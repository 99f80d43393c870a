//! Reads one cell of an OpenDocument spreadsheet. The cell's value is in its attributes, and its
//! displayed text is in paragraphs:
//!
//! ```xml
//! <table:table-cell office:value-type="float" office:value="742"><text:p>00742</text:p></table:table-cell>
//! ```

use jiff::SignedDuration;

use super::cell::{CellValue, address_in_formula};
use super::serial_date::{SECONDS_PER_DAY, format_duration};
use crate::error::Result;
use crate::import::xml::{Element, Parser, Token};
use crate::limits::MAX_CELL_BYTES;
use crate::value::number::significant;

/// Repeated spaces are expanded only up to this text length. A cell this long is refused anyway.
const MAX_BYTES_WITH_SPACES: usize = 2 * MAX_CELL_BYTES;

pub(super) struct Cell {
    pub(super) value: CellValue,
    /// The address of the cell's first hyperlink.
    pub(super) address: Option<String>,
    pub(super) has_comment: bool,
}

/// Reads up to the end of the cell that `element` starts.
pub(super) fn read(parser: &mut Parser, element: &Element) -> Result<Cell> {
    let mut paragraphs = Paragraphs::default();
    let mut has_comment = false;
    while let Some(child) = parser.next_child()? {
        if child.name == "p" {
            paragraphs.read_element(parser, &child)?;
        } else {
            // Comments and drawings are within the cell, but are no part of its value.
            has_comment |= child.name == "annotation";
            skip_element(parser)?;
        }
    }

    let shown_text = paragraphs.text.strip_prefix('\n').unwrap_or_default();
    let value = value_of(element, shown_text);
    let mut address = paragraphs.address;
    if address.is_none()
        && let Some(formula) = element.attribute("formula")
    {
        address = address_in_formula(formula).map(str::to_owned);
    }
    Ok(Cell { value, address, has_comment })
}

/// Reads up to the end of the element that has just started.
pub(super) fn skip_element(parser: &mut Parser) -> Result<()> {
    while parser.next_child()?.is_some() {
        skip_element(parser)?;
    }
    Ok(())
}

/// The value of an attribute that counts repetitions or spanned rows. It is at least 1.
pub(super) fn count_attribute(element: &Element, name: &str) -> u32 {
    let Some(text) = element.attribute(name) else { return 1 };
    text.parse().unwrap_or(1).max(1)
}

/// The content of a cell's paragraphs.
#[derive(Default)]
struct Paragraphs {
    /// The text, with a line break before each paragraph.
    text: String,
    /// The address of the first hyperlink.
    address: Option<String>,
}

impl Paragraphs {
    /// Reads up to the end of `element`, which is a paragraph or within one.
    fn read_element(&mut self, parser: &mut Parser, element: &Element) -> Result<()> {
        match element.name.as_str() {
            "p" | "line-break" => self.text.push('\n'),
            "tab" => self.text.push('\t'),
            // `<text:s text:c="3"/>` means three spaces.
            "s" => self.add_spaces(count_attribute(element, "c") as usize),
            "a" if self.address.is_none() => {
                self.address = element.attribute("href").map(str::to_owned);
            }
            _ => {}
        }

        while let Some(token) = parser.next()? {
            match token {
                Token::Text(piece) => self.text.push_str(&piece),
                Token::Start(child) => self.read_element(parser, &child)?,
                Token::End => break,
            }
        }
        Ok(())
    }

    fn add_spaces(&mut self, count: usize) {
        let bytes_left = MAX_BYTES_WITH_SPACES.saturating_sub(self.text.len());
        self.text.extend(std::iter::repeat_n(' ', count.min(bytes_left)));
    }
}

fn value_of(cell: &Element, shown_text: &str) -> CellValue {
    if cell.attribute("value-type") == Some("string") {
        let text = match cell.attribute("string-value") {
            None | Some("") => shown_text,
            Some(text) => text,
        };
        return CellValue::untyped(text.to_owned());
    }
    match cell.attribute("formula") {
        Some("of:=TRUE()") => return CellValue::boolean(true),
        Some("of:=FALSE()") => return CellValue::boolean(false),
        _ => {}
    }

    if let Some(value) = cell.attribute("value")
        && let Ok(number) = value.parse()
    {
        let digits = significant(number);
        if is_shown_as_code(shown_text, &digits) {
            return CellValue::text(shown_text.to_owned());
        }
        return CellValue::number(digits);
    }
    if let Some(value) = cell.attribute("time-value")
        && let Ok(duration) = value.parse::<SignedDuration>()
    {
        return CellValue::text(format_duration(duration.as_secs_f64() / SECONDS_PER_DAY));
    }

    let date_or_boolean = cell.attribute("date-value").or(cell.attribute("boolean-value"));
    CellValue::untyped(date_or_boolean.unwrap_or(shown_text).to_owned())
}

/// Whether a whole number is shown with zeros before it or dashes within it, as in `00742` or
/// `555-0100`. `digits` is the number's standard spelling.
fn is_shown_as_code(shown_text: &str, digits: &str) -> bool {
    if shown_text.contains(['.', ',']) {
        return false;
    }
    let shown_digits: String = shown_text.chars().filter(char::is_ascii_digit).collect();
    let is_same_number = shown_digits.trim_start_matches('0') == digits.trim_start_matches('0');
    let has_leading_zeros = shown_digits.len() > digits.len();
    let first_to_last_digit =
        shown_text.trim_matches(|character: char| !character.is_ascii_digit());
    is_same_number && (has_leading_zeros || first_to_last_digit.contains('-'))
}
