//! The single write path: an [`Edit`] is queued, planned into [`Change`]s, applied and logged in
//! one transaction, and announced as a [`Notice`].

mod affected;
mod change;
mod edit;
mod guard;
mod history;
mod plan;
mod progress;
mod records;
mod rows;
mod run;
mod story;
mod undo;
mod writer;

pub use affected::Affected;
pub(crate) use change::{CellChange, Change};
pub(crate) use edit::Job;
pub use edit::{CellEdit, Edit};
pub(crate) use history::{changes_since, latest_revision, visit_changes_since, visit_own_changes};
pub(crate) use plan::{ClaimedKeys, Merge, Plan};
pub use progress::RunningWrite;
pub(crate) use rows::Rows;
pub use story::Event;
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
    Sync,
    /// A live table's source.
    Source,
    /// Only in notices: another program has written to the file.
    Elsewhere,
}

impl Origin {
    /// Whether its writes are the user's own, and so can be undone.
    fn is_action(self) -> bool {
        matches!(self, Self::Window | Self::Import | Self::CommandLine)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Window => "window",
            Self::Import => "import",
            Self::CommandLine => "command-line",
            Self::Undo => "undo",
            Self::Sync => "sync",
            Self::Source => "source",
            Self::Elsewhere => "elsewhere",
        }
    }
}

/// What a write has changed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notice {
    pub origin: Origin,
    /// The tables whose records or definition changed. After writes elsewhere, all of them.
    pub tables: Vec<TableId>,
}

/// What a write tells the one who asked for it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Written {
    /// Its name for people, such as "Delete records".
    pub action: String,
    /// The first table that it made.
    pub table: Option<TableId>,
    /// The records that it added to an existing table, unless it was an import.
    pub added: Vec<RowId>,
    /// How many of a paste's values are flagged, whatever other cells hold.
    pub flagged: usize,
    /// What an undo or redo has changed.
    pub affected: Option<Affected>,
    /// Whether it was a step that had to be given up, for the sake of others' changes.
    pub(crate) is_withheld: bool,
}
