//! The cells that layouts draw and save.
//!
//! A value that could not be saved is still shown in its cell, in every layout. A page therefore
//! has one [`CellSaver`] for all its layouts.
//!
//! - `saver`: saves what was typed, and keeps the values that were refused.
//! - `unsaved_value`: a refused value, with the reason for the refusal.
//! - `shown`: the cells of a record in the fields that a view shows.

mod saver;
mod shown;
mod unsaved_value;

pub(crate) use saver::CellSaver;
pub(crate) use shown::{ShownCells, ShownRecord};
pub(crate) use unsaved_value::{CellSave, UnsavedValue};
