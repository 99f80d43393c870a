//! Defining and summarising a table's fields.
//!
//! - `commands`: adds, changes, moves, deletes and summarises fields.
//! - `dialog`: defines one field, and previews which values the definition would flag.
//! - `choices`, `link`, `rules`: the parts of that dialog.
//! - `summary`: a field's histogram, or its most frequent values.

mod choices;
mod commands;
mod dialog;
mod link;
mod rules;
mod summary;

pub(crate) use commands::FieldCommands;
pub(crate) use dialog::FieldDialog;
pub(crate) use summary::FieldSummary;
