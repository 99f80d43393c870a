//! XML whose records are repeated elements. A record's attributes and children become its fields:
//! `<book id="1"><author><name>Lee</name></author></book>` has `id` and `author.name`.
//!
//! - `recognise` tells from a file's start whether it is XML, and in which encoding.
//! - `survey` finds the elements that could be records. Each kind of them is a sheet.
//! - `records` reads the records of one such sheet.
//! - `parser` steps through the XML for these, and for the workbooks that are written in XML.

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
