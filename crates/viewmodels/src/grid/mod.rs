//! The grid layout: a view's records as lines and columns, with a cursor on a cell.
//!
//! A *place* is an index into the rows of the query's result. A *line* is an index into the grid's
//! current page, which includes group headers and omits the records of collapsed groups.
//!
//! - `model`: the [`Grid`] itself, which holds the listing and the cursor.
//! - `listing`, `outline`, `columns`, `details`: turn a query's result into what is drawn.
//! - `cursor`: the current cell and the selected range.
//! - `editor`, `opened_cell`: edit the cell under the cursor.
//! - `typed_ahead`: queues the keys for a record that is still being added.
//! - `range`: copies, pastes into and clears the selected cells.
//! - `paste`: turns pasted text into an edit.
//! - `clipboard`: the system's clipboard, and the cells of Kartei's own last copy.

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
