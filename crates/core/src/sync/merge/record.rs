//! Merges incoming cells into one record, in memory.

use std::collections::BTreeMap;

use uuid::Uuid;

use crate::id::{RecordId, RowId};
use crate::schema::Field;
use crate::sync::ledger::SharedCell;

/// The local and the server's state of one record. Cells are indexed by column.
pub(super) struct RecordMerge {
    pub(super) id: RecordId,
    pub(super) row: RowId,
    /// This file's cells, including the changes merged so far.
    pub(super) cells: Vec<String>,
    pub(super) is_deleted: bool,
    /// The server's cells, where they differ from `cells`.
    pub(super) shared_cells: BTreeMap<usize, SharedCell>,
    pub(super) on_server: OnServer,
    /// None for a record that is new to this file.
    pub(super) before: Option<BeforeMerge>,
}

/// The state of a record on the server.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OnServer {
    /// The server has never had the record.
    Absent,
    Existing,
    Deleted,
}

/// The local state of a record before the merge.
pub(super) struct BeforeMerge {
    pub(super) was_deleted: bool,
    /// The cells that other devices have written. Even a cell whose text stays the same goes into
    /// the history, so that undo sees the other device's write.
    pub(super) overwritten_cells: BTreeMap<usize, OverwrittenCell>,
    pub(super) shared_cells: BTreeMap<usize, SharedCell>,
}

pub(super) struct OverwrittenCell {
    pub(super) old_text: String,
    /// Whether every incoming write to the cell was a conversion.
    pub(super) is_conversion: bool,
}

/// A cell in an entry of the log.
pub(super) struct IncomingCell {
    pub(super) cell: String,
    /// `cell` converted to this file's definition of the field. None if it needs no conversion.
    pub(super) converted: Option<String>,
    pub(super) source: CellSource,
}

/// Where an incoming cell comes from.
#[derive(Clone, Copy)]
pub(super) struct CellSource {
    pub(super) entry: Uuid,
    /// Whether this file has sent or merged the entry before. If so, the local cell is not changed.
    pub(super) is_known: bool,
    /// Whether the cell comes from a conversion rather than from a user's edit.
    pub(super) is_conversion: bool,
}

/// The result of merging one incoming cell.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CellOutcome {
    /// The entry is known, or it adds the record with a cell that is blank or equals the local one.
    NoNews,
    /// Another device has written the cell, and this file already holds the same value.
    Agreed,
    /// The incoming cell has replaced the local one.
    Applied,
    /// The incoming cell has lost against a different value that was entered here.
    Overruled,
}

impl RecordMerge {
    /// Whether the cell in `column` is pending and wins against another device's deletion.
    pub(super) fn outweighs_deletion(&self, column: usize) -> bool {
        let shared = self.shared_cells.get(&column);
        shared.is_some_and(|shared| shared.outweighs_deletion(&self.cells[column]))
    }

    /// Marks up to `limit` non-blank cells of a record that another device has added too. See
    /// [`SharedCell::added_on_both_sides`].
    pub(super) fn mark_as_added_on_both_sides(&mut self, limit: usize) {
        let filled_cells = self.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        for (column, cell) in filled_cells.take(limit) {
            self.shared_cells
                .entry(column)
                .or_insert_with(|| SharedCell::added_on_both_sides(cell));
        }
    }

    /// Records `incoming` as the server's cell. Also applies it locally, unless its entry is known
    /// or a value entered here is pending. `field` is this file's definition of the column, or None
    /// if the field is deleted here.
    pub(super) fn receive(
        &mut self,
        column: usize,
        incoming: IncomingCell,
        field: Option<&Field>,
    ) -> CellOutcome {
        let outcome = self.decide(column, &incoming, field);
        let had_entered_value = self.has_pending_entered_value(column);
        let IncomingCell { cell, converted, source } = incoming;
        if outcome != CellOutcome::NoNews {
            self.note_overwritten(column, source);
        }
        self.shared_cells.remove(&column);

        let own = &mut self.cells[column];
        // The local text, if it is only a conversion of the server's cell.
        let converted_here = match (outcome, converted) {
            (CellOutcome::Applied, None) => {
                *own = cell;
                return outcome;
            }
            (CellOutcome::Applied, Some(converted)) => {
                own.clone_from(&converted);
                Some(converted)
            }
            // The entry holds this file's own conversion, and nobody has edited the cell since. So
            // any difference comes from a later conversion.
            (CellOutcome::NoNews, _) if source.is_conversion && !had_entered_value => {
                Some(own.clone())
            }
            _ => None,
        };
        // An overruled cell stays pending even if the texts are equal, because the same text can
        // mean different values under the two definitions of the field.
        if cell != *own || outcome == CellOutcome::Overruled {
            self.shared_cells.insert(column, SharedCell { cell, converted: converted_here });
        }
        outcome
    }

    fn decide(&self, column: usize, incoming: &IncomingCell, field: Option<&Field>) -> CellOutcome {
        let own = &self.cells[column];
        let theirs = incoming.converted.as_ref().unwrap_or(&incoming.cell);
        let is_new_on_server = self.on_server == OnServer::Absent;
        let adds_nothing = is_new_on_server && (incoming.cell.is_empty() || incoming.cell == *own);

        if incoming.source.is_known || adds_nothing {
            CellOutcome::NoNews
        } else if incoming.cell == *own && theirs == own {
            CellOutcome::Agreed
        } else if !self.has_pending_entered_value(column) {
            CellOutcome::Applied
        } else if theirs == own || field.is_some_and(|field| field.holds_the_same(own, theirs)) {
            CellOutcome::Agreed
        } else {
            CellOutcome::Overruled
        }
    }

    /// Whether the cell holds a pending value that a user entered here.
    fn has_pending_entered_value(&self, column: usize) -> bool {
        let own = &self.cells[column];
        if self.on_server == OnServer::Absent {
            return !own.is_empty();
        }
        let shared = self.shared_cells.get(&column);
        shared.is_some_and(|shared| shared.is_replaced_by_entered_value(own))
    }

    /// Saves the cell's text from before the merge, for the history.
    fn note_overwritten(&mut self, column: usize, source: CellSource) {
        let Some(before) = &mut self.before else { return };
        let overwritten = before.overwritten_cells.entry(column).or_insert_with(|| {
            OverwrittenCell { old_text: self.cells[column].clone(), is_conversion: true }
        });
        if !source.is_conversion {
            overwritten.is_conversion = false;
        }
    }
}
