//! The records of a view as lines and columns, with a cursor. The list and the gallery draw the
//! same lines in other ways.
//!
//! - `model`: the [`Grid`] itself, which knows what is listed and where the user is in it.
//! - `listing`, `outline`, `columns`, `details`: turn a query's result into what is drawn.
//! - `cursor`: the current cell, and the selection that reaches from it.
//! - `editor`: edits the cell under the cursor.
//! - `saver`: saves what was typed, and keeps the values that were refused.
//! - `typed_ahead`: queues the keys for a record that is still being added.
//! - `range`: copies, pastes into and clears the selected cells.
//! - `clipboard`: the system's clipboard, with what Kartei remembers of its own last copy.

mod clipboard;
mod columns;
mod cursor;
mod details;
mod editor;
mod listing;
mod model;
mod outline;
mod range;
mod saver;
mod typed_ahead;

pub(crate) use clipboard::CellClipboard;
pub(crate) use columns::{WIDTHS, fit_widths};
pub(crate) use editor::Editor;
pub(crate) use model::{Grid, GridCallbacks};
pub(crate) use range::RangeCommands;
pub(crate) use saver::CellSaver;
