//! Live tables, whose records come from a source on the network. Core's `Followers` do the
//! fetching.
//!
//! - `dialog`: sets up a source or changes one, with a preview of its records.
//! - `sample`: what that preview shows.
//! - `bar`: the status of a table's source, and the commands for it.

mod bar;
mod dialog;
mod sample;

pub(crate) use bar::SourceBar;
pub(crate) use dialog::{SourceChoice, SourceDialog};
