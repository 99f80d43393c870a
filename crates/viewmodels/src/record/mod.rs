//! One record: its form, the inputs for its fields, and what is known about it.

mod commands;
mod form;
mod images;
mod input;
mod page;
mod pane;
mod related;
mod subject;
mod suggestions;

pub(crate) use commands::RecordCommands;
pub(crate) use form::Form;
pub(crate) use images::{ImageTarget, choose_image};
pub(crate) use input::FieldInput;
pub(crate) use page::RecordPage;
pub(crate) use pane::RecordPane;
pub(crate) use subject::Subject;
