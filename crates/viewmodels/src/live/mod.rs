//! Live tables, which a source on the network feeds. Core's `Followers` do the fetching.
//!
//! - `dialog`: sets up a source or changes one, with a preview of its records.
//! - `sample`: what that preview shows.
//! - `bar`: how a table's source is doing, and the commands for it.

mod bar;
mod dialog;
mod sample;

pub(crate) use bar::SourceBar;
pub(crate) use dialog::{SourceChoice, SourceDialog};
