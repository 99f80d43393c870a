//! The grid layout: a view's records as lines and columns, with a cursor on a cell.
//!
//! A *place* is a position among the rows of the query's result. A *line* is a position on the grid's
//! page, where groups have headers and may be collapsed.
//!
//! - `model`: the [`Grid`] itself, which knows what is listed and where the cursor is.
//! - `listing`, `outline`, `columns`, `details`: turn a query's result into what is drawn.
//! - `cursor`: the current cell, and the range that reaches from it.
//! - `editor`, `opened_cell`: edit the cell under the cursor.
//! - `typed_ahead`: queues the keys for a record that is still being added.
//! - `range`: copies, pastes into and clears the selected cells.
//! - `paste`: turns pasted text into an edit.
//! - `clipboard`: the system's clipboard, with what Kartei remembers of its own last copy.

mod clipboard;
mod columns;
mod cursor;
mod details;
mod editor;
mod listing;
mod model;
mod opened_cell;
mod outline;
mod paste;
mod range;
mod typed_ahead;

pub(crate) use clipboard::CellClipboard;
pub(crate) use columns::{WIDTHS, fit_widths};
pub(crate) use editor::Editor;
pub(crate) use model::Grid;
pub(crate) use range::RangeCommands;
