//! The input for one cell. A form has one for each field, and the grid's editor has one at a time.
//!
//! - `field_input`: the view-model, which holds the draft and checks it while the user types.
//! - `edited_cell`: the cell that an input edits, and the rules that a new value must satisfy.
//! - `suggestions`: the choices or records that an input offers.
//! - `services`: what an input needs of the operating system, for images and web addresses.

mod edited_cell;
mod field_input;
mod services;
mod suggestions;

pub(crate) use edited_cell::EditedCell;
pub(crate) use field_input::FieldInput;
pub(crate) use services::InputServices;
