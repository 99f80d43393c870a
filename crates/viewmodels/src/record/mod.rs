//! One record: its form, and what is known about it.
//!
//! - `form`: the draft of a record, with an input for each field.
//! - `unsaved_dialog`: asks whether to save a changed form before it is left.
//! - `related`: the records that link to this one, and its history.
//! - `pane`: the form beside a table's records. It follows the current record.
//! - `page`: the form in a window of its own.
//! - `commands`: adds, duplicates, deletes and exports the selected records.
//! - `image_target`: where an image goes that is dropped on the window.

mod commands;
mod form;
mod image_target;
mod page;
mod pane;
mod related;
mod unsaved_dialog;

pub(crate) use commands::RecordCommands;
pub(crate) use form::Form;
pub(crate) use image_target::ImageTarget;
pub(crate) use page::RecordPage;
pub(crate) use pane::RecordPane;
pub(crate) use unsaved_dialog::UnsavedDialog;
