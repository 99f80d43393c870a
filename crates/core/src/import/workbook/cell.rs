//! The position and value of a cell, shared by all workbook formats.

use crate::import::row::DeclaredType;

/// Where a cell is in its sheet. Rows and columns count from 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::import) struct Position {
    pub(in crate::import) row: u32,
    pub(in crate::import) column: u32,
}

impl Position {
    /// The row's number as the user sees it.
    pub(in crate::import) fn line(self) -> u64 {
        line_of_row(self.row)
    }
}

/// calamine gives positions as pairs, with the row first.
impl From<(u32, u32)> for Position {
    fn from((row, column): (u32, u32)) -> Self {
        Self { row, column }
    }
}

/// Converts a zero-based row to the one-based number that the user sees.
pub(super) fn line_of_row(row: u32) -> u64 {
    u64::from(row) + 1
}

/// A cell's text, and what the file says about its type.
#[derive(Clone)]
pub(in crate::import) struct CellValue {
    pub(super) text: String,
    pub(super) declared: DeclaredType,
}

impl CellValue {
    /// A value whose type will be inferred from its text, such as a date or a boolean.
    pub(in crate::import) fn untyped(text: String) -> Self {
        Self { text, declared: DeclaredType::Nothing }
    }

    /// A number in the standard spelling.
    pub(in crate::import) fn number(text: String) -> Self {
        Self { text, declared: DeclaredType::Number }
    }

    /// A value that is text even if it looks like a number, as a postcode is.
    pub(in crate::import) fn text(text: String) -> Self {
        Self { text, declared: DeclaredType::Text }
    }

    pub(super) fn boolean(value: bool) -> Self {
        Self::untyped(value.to_string())
    }
}

/// The address in a formula such as `HYPERLINK("https://example.com", "Open")`. `None` if the
/// address is computed.
pub(super) fn address_in_formula(formula: &str) -> Option<&str> {
    let (_, arguments) = formula.split_once("HYPERLINK(")?;
    let after_quote = arguments.trim_start().strip_prefix('"')?;
    let (address, after_address) = after_quote.split_once('"')?;
    let is_whole_argument = after_address.trim_start().starts_with([',', ';', ')']);
    if is_whole_argument { Some(address) } else { None }
}
