//! The records of a view as lines and columns, with a cursor. The list and the gallery draw the
//! same lines in other ways.

mod answer;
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

pub(crate) use answer::Answer;
pub(crate) use columns::{WIDTHS, fit_widths};
pub(crate) use editor::Editor;
pub(crate) use model::{Grid, PageCalls};
pub(crate) use range::{Copied, RangeCommands};
pub(crate) use saver::CellSaver;
