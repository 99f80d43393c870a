//! Small parts that several screens show.
//!
//! - `cell`: how a value is drawn.
//! - `item`: an entry of a drop-down list.
//! - `database_label`: a database's name and folder.
//! - `name_dialog`: asks for the name of a table or view.
//! - `saving`: the progress of a database's running write.
//! - `keychain_notes`: messages about where tokens and keys are stored.

mod cell;
mod database_label;
mod item;
mod keychain_notes;
mod name_dialog;
mod saving;

pub(crate) use cell::Cell;
pub(crate) use database_label::DatabaseLabel;
pub(crate) use item::Item;
pub(crate) use keychain_notes::{secret_storage_note, warn_if_not_stored};
pub(crate) use name_dialog::{NameDialog, NameQuestion};
pub(crate) use saving::Saving;
