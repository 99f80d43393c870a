//! XML whose records are repeated elements. A record's attributes and children become its fields:
//! `<book id="1"><author><name>Lee</name></author></book>` has `id` and `author.name`.
//!
//! - `recognise` detects XML and its encoding from the start of a file.
//! - `survey` finds the elements that could be records. Each element path becomes a sheet.
//! - `records` reads the records of one such sheet.
//! - `parser` is the streaming parser for `survey`, `records` and the XML-based workbooks.

mod parser;
mod recognise;
mod records;
mod survey;

pub(super) use self::parser::{Element, Parser, Token};
pub(super) use self::recognise::{
    declared_encoding, has_cells_after_markup, is_flat_open_document, is_markup,
};
pub(super) use self::records::read;
pub(super) use self::survey::survey;
