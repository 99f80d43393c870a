//! What all layouts of a table have in common: the query's result, the current record, and the
//! selected records.
//!
//! A layout, such as the grid, draws the result and has a cursor of its own shape. It tells the
//! [`RecordSelection`] which records that cursor is on. The record pane, the commands on records
//! and the status bar read only the selection, and so work in every layout:
//!
//! ```ignore
//! let rows = selection.read(RecordSelection::selected_rows);
//! RecordSelection::go_to(&selection, added_row, None);
//! ```
//!
//! - `model`: the [`RecordSelection`], which holds the shared state.
//! - `layout`: the [`RecordLayout`] trait, which each layout's view-model implements.
//! - `steering`: how the page and its commands move the cursor of whichever layout is shown.

mod layout;
mod model;
mod steering;

pub(crate) use layout::{CursorTarget, LayoutHandle, Placement, RecordLayout, Typing};
pub(crate) use model::{RecordSelection, Selected, SelectionCallbacks};
