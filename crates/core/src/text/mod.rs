//! Operations on plain text, which know nothing of fields or their types.
//!
//! - `fold` takes away case and accents, for searching.
//! - `sort_key` gives the order of text.
//! - `text_set` holds many distinct texts in little memory.
//! - `undecodable` keeps the bytes that an import could not decode.
//! - `xml_escape` puts any text where XML does not allow it.

mod fold;
mod sort_key;
mod text_set;
pub(crate) mod undecodable;
pub(crate) mod xml_escape;

pub use fold::fold;
pub(crate) use fold::fold_into;
pub(crate) use sort_key::write_sort_key;
pub(crate) use text_set::TextSet;
