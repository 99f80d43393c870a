//! What a write tells the one who asked for it, and everybody else.

use super::Affected;
use crate::action::{Action, Origin};
use crate::history::ChangeSummary;
use crate::id::{RowId, TableId};

/// What a write has changed. Subscribers get one after each commit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notice {
    pub origin: Origin,
    /// The tables whose records or definition changed. After another program's writes, all tables.
    pub tables: Vec<TableId>,
    /// Which parts of which tables changed. It is empty for a write that changed only the state of
    /// sync or of a source.
    pub changes: ChangeSummary,
}

/// What a write tells the one who asked for it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Written {
    /// What was done. For an undo or redo, it is the action that was taken back or repeated.
    pub kind: Action,
    /// The label of `kind`, such as "Delete records".
    pub action: String,
    /// The first table that the write made.
    pub table: Option<TableId>,
    /// The records that it added to an existing table, unless it was an import.
    pub added: Vec<RowId>,
    /// How many of a paste's values are flagged, whatever other cells hold.
    pub flagged: usize,
    /// What an undo or redo has changed.
    pub affected: Option<Affected>,
    /// Whether it was an undo or redo that was skipped, because it would have reverted another device's changes.
    pub(crate) is_skipped: bool,
}
