//! One record: its form, its backlinks and its history.
//!
//! A form is shown in one of two places:
//!
//! - `pane`: beside a table's records, where it follows the current record.
//! - `page`: in a window of its own.
//!
//! Both places are made of the same parts:
//!
//! - `form`: the draft of a record, with an input for each field.
//! - `unsaved_dialog`: asks whether to save a changed form before it is left.
//! - `related`: reads the record's backlinks and history, and decides when to read them again.
//! - `backlinks`: the records that link to this record through one field.
//! - `history`: describes the writes to a record for the user.
//!
//! The rest acts on the records that are selected:
//!
//! - `commands`: adds, duplicates, deletes and exports them.
//! - `image_target`: the cell or input that receives an image dropped on the window.

mod backlinks;
mod commands;
mod form;
mod history;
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
