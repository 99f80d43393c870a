//! The single write path: an [`Edit`] is queued, planned into [`Change`]s, applied and logged in
//! one transaction, and announced as a [`Notice`].

mod change;
mod edit;
mod history;
mod records;
mod writer;

pub(crate) use change::Change;
pub use edit::CellEdit;
pub(crate) use edit::{Edit, Merge};
pub(crate) use history::{changes_since, latest_revision};
pub(crate) use writer::Writer;

use crate::{RowId, TableId};

/// Where a write came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Window,
    Import,
}

impl Origin {
    fn name(self) -> &'static str {
        match self {
            Self::Window => "window",
            Self::Import => "import",
        }
    }
}

/// What a write has changed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notice {
    pub origin: Origin,
    /// The tables whose records or definition changed.
    pub tables: Vec<TableId>,
}

/// What a write tells the one who asked for it.
#[derive(Default)]
pub(crate) struct Written {
    pub(crate) added: Vec<RowId>,
}
