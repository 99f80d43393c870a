//! The single write path: an [`Edit`] is queued, planned into [`Change`]s, applied and logged in
//! one transaction, and announced as a [`Notice`].

mod change;
mod edit;
mod history;
mod records;
mod undo;
mod writer;

pub(crate) use change::Change;
pub use edit::CellEdit;
pub(crate) use edit::{Edit, Merge};
pub(crate) use history::{changes_since, latest_revision};
pub use undo::{NextSteps, Step};
pub(crate) use writer::Writer;

use crate::{RowId, TableId};

/// Where a write came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Window,
    Import,
    CommandLine,
    /// An undo or a redo.
    Undo,
}

impl Origin {
    fn name(self) -> &'static str {
        match self {
            Self::Window => "window",
            Self::Import => "import",
            Self::CommandLine => "command-line",
            Self::Undo => "undo",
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
pub(crate) struct Written {
    pub(crate) action: String,
    pub(crate) added: Vec<RowId>,
}
