//! The results of a write: [`Written`] for the caller, and [`Notice`] for subscribers.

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

/// The result that a write returns to its caller.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Written {
    /// What was done. For an undo or redo, this is the action that was undone or redone.
    pub kind: Action,
    /// The label of `kind`, such as "Delete records".
    pub action: String,
    /// The first table that the write created.
    pub table: Option<TableId>,
    /// The records that the write added to an existing table. Empty for an import.
    pub added: Vec<RowId>,
    /// The number of pasted values that are flagged, ignoring rules that depend on other cells.
    pub flagged: usize,
    /// What an undo or redo has changed.
    pub affected: Option<Affected>,
    /// Whether an undo or redo was skipped because it would have reverted another device's changes.
    pub(crate) is_skipped: bool,
}
