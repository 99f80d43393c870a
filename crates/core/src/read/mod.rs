//! Reading records, and showing their cells to the user.
//!
//! A [`Reader`] is a cheap handle on a database. It reads single records straight from the file,
//! and gives `query` access to the caches.
//!
//! - `reader`: the handle, and reading records by their rows.
//! - `display`: turns cells into text in the user's notation, and entered text back into cells.
//! - `record_history`: the writes that have changed one record.

mod display;
mod reader;
mod record_history;

pub(crate) use self::reader::ReadAccess;
pub use self::reader::Reader;
pub use self::record_history::{Event, record_history};
