//! Merges incoming cells into one record, in memory.

use std::collections::BTreeMap;

use uuid::Uuid;

use crate::id::{RecordId, RowId};
use crate::schema::Field;
use crate::sync::ledger::SharedCell;

/// One record as this file has it and as the server has it. Cells go by the indexes of their columns.
pub(super) struct RecordMerge {
    pub(super) id: RecordId,
    pub(super) row: RowId,
    /// This file's cells, with all that has been merged so far.
    pub(super) cells: Vec<String>,
    pub(super) is_deleted: bool,
    /// The server's cells, where they differ from `cells`.
    pub(super) shared_cells: BTreeMap<usize, SharedCell>,
    pub(super) on_server: OnServer,
    /// None for a record that is new to this file.
    pub(super) before: Option<BeforeMerge>,
}

/// How the server has a record.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OnServer {
    /// The server has never had the record.
    Absent,
    Existing,
    Deleted,
}

/// What the file held of a record before the merge.
pub(super) struct BeforeMerge {
    pub(super) was_deleted: bool,
    /// The cells that other devices have written. Even a cell whose text stays the same goes into
    /// the history, so that undo sees the other device's write.
    pub(super) overwritten_cells: BTreeMap<usize, OverwrittenCell>,
    pub(super) shared_cells: BTreeMap<usize, SharedCell>,
}

pub(super) struct OverwrittenCell {
    pub(super) old_text: String,
    /// Whether nothing but conversions has arrived for the cell.
    pub(super) is_conversion: bool,
}

/// A cell in an entry of the log.
pub(super) struct IncomingCell {
    pub(super) cell: String,
    /// The cell under this file's definition of its field, if that makes a difference.
    pub(super) converted: Option<String>,
    pub(super) source: CellSource,
}

/// How a cell has come into the log.
#[derive(Clone, Copy)]
pub(super) struct CellSource {
    pub(super) entry: Uuid,
    /// Whether this file has sent or merged the entry before. If so, this file's cell never changes.
    pub(super) is_known: bool,
    /// Whether the cell only follows its field's definition, and is no value that anybody has entered.
    pub(super) is_conversion: bool,
}

/// What has become of an incoming cell.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CellOutcome {
    /// The cell tells this file nothing new.
    NoNews,
    /// Another device has written the cell on purpose, and this file holds the same value already.
    Agreed,
    /// The cell has replaced this file's.
    Taken,
    /// Another value has been entered here, and stays.
    Overruled,
}

impl RecordMerge {
    /// Whether this file has a stake in the cell, which another device's deletion must not remove unasked.
    pub(super) fn outweighs_deletion(&self, column: usize) -> bool {
        let shared = self.shared_cells.get(&column);
        shared.is_some_and(|shared| shared.outweighs_deletion(&self.cells[column]))
    }

    /// Marks up to `limit` of the cells of a record that another device has added too.
    pub(super) fn mark_as_added_on_both_sides(&mut self, limit: usize) {
        let filled_cells = self.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        for (column, cell) in filled_cells.take(limit) {
            self.shared_cells
                .entry(column)
                .or_insert_with(|| SharedCell::added_on_both_sides(cell));
        }
    }

    /// Makes `incoming` the server's cell, and this file's too unless another value is pending here.
    /// `field` is this file's definition of the column, or None if the field is deleted here.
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
        let converted_here = match (outcome, converted) {
            (CellOutcome::Taken, None) => {
                *own = cell;
                return outcome;
            }
            (CellOutcome::Taken, Some(converted)) => {
                own.clone_from(&converted);
                Some(converted)
            }
            // This file's own conversion is back from the server, and has been converted again since.
            (CellOutcome::NoNews, _) if source.is_conversion && !had_entered_value => {
                Some(own.clone())
            }
            _ => None,
        };
        // An overruled cell is pending even with the same text: under two definitions of the field,
        // one text may be two values.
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
            CellOutcome::Taken
        } else if theirs == own || field.is_some_and(|field| field.holds_the_same(own, theirs)) {
            CellOutcome::Agreed
        } else {
            CellOutcome::Overruled
        }
    }

    /// Whether the cell holds a value that was entered here, and that the server has yet to get.
    fn has_pending_entered_value(&self, column: usize) -> bool {
        let own = &self.cells[column];
        if self.on_server == OnServer::Absent {
            return !own.is_empty();
        }
        let shared = self.shared_cells.get(&column);
        shared.is_some_and(|shared| shared.is_replaced_by_entered_value(own))
    }

    /// Keeps a cell's text from before the merge, for the history.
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
