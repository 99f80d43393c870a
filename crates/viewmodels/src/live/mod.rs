//! Tables that follow a source.

mod bar;
mod dialog;

pub(crate) use bar::SourceBar;
pub(crate) use dialog::{SourceChoice, SourceDialog};
