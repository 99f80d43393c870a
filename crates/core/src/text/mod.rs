//! Operations on plain text, which know nothing of fields or their types.
//!
//! - `fold` removes case and accents, for searching.
//! - `sort_key` defines the sort order of text.
//! - `text_set` holds many distinct texts in little memory.
//! - `undecodable` keeps the bytes that an import could not decode.
//! - `xml_escape` escapes characters that XML does not allow in names or text.

mod fold;
mod sort_key;
mod text_set;
pub(crate) mod undecodable;
pub(crate) mod xml_escape;

pub use fold::fold;
pub(crate) use fold::fold_into;
pub(crate) use sort_key::write_sort_key;
pub(crate) use text_set::TextSet;
