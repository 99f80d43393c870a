//! Defining a table's fields, and looking into one.

mod choices;
mod commands;
mod dialog;
mod link;
mod rules;
mod summary;

pub(crate) use commands::FieldCommands;
pub(crate) use dialog::FieldDialog;
pub(crate) use summary::FieldSummary;
