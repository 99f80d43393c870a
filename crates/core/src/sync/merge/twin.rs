use std::collections::BTreeMap;

use crate::id::{RecordId, RowId};
use crate::schema::Field;
use crate::sync::ledger::SharedCell;

/// One record as this file has it and as the server has it. Cells go by their columns' places.
pub(super) struct Twin {
    pub(super) id: RecordId,
    pub(super) row: RowId,
    pub(super) cells: Vec<String>,
    pub(super) is_live: bool,
    /// The server's cells, where they differ.
    pub(super) shared: BTreeMap<usize, SharedCell>,
    /// None while the server does not have the record.
    pub(super) is_live_there: Option<bool>,
    /// What the file held before the merge. None for a record that is new to it.
    pub(super) stored: Option<Stored>,
}

pub(super) struct Stored {
    pub(super) is_live: bool,
    /// The cells that others have written. Even one that stays as it is goes into the history, for undo to see.
    pub(super) touched: BTreeMap<usize, Touch>,
    pub(super) shared: BTreeMap<usize, SharedCell>,
}

pub(super) struct Touch {
    pub(super) before: String,
    /// Whether nothing but conversions has arrived for the cell.
    pub(super) is_conversion: bool,
}

/// A cell in an entry of the log.
pub(super) struct IncomingCell {
    pub(super) cell: String,
    /// The cell under this file's definition of its field, if that makes a difference.
    pub(super) converted: Option<String>,
    pub(super) is_conversion: bool,
    /// Whether this file has sent or merged its entry before. It then never changes this file's cell.
    pub(super) is_known: bool,
}

/// What has become of an incoming cell.
#[derive(PartialEq)]
pub(super) enum Arrival {
    NoNews,
    /// It has been written on purpose, and this file holds the same value already.
    Agreed,
    Taken,
    /// Another value has been entered here, and stays.
    Overruled,
}

impl Twin {
    /// Whether the cell holds a value that was entered here, and that the server has yet to get.
    fn has_pending_entry(&self, column: usize) -> bool {
        let own = &self.cells[column];
        match self.is_live_there {
            Some(_) => {
                self.shared.get(&column).is_some_and(|shared| shared.is_replaced_by_entry(own))
            }
            None => !own.is_empty(),
        }
    }

    /// Whether this file has a stake in the cell, which another device's deletion must not remove unasked.
    pub(super) fn outweighs_deletion(&self, column: usize) -> bool {
        self.shared
            .get(&column)
            .is_some_and(|shared| shared.outweighs_deletion(&self.cells[column]))
    }

    /// Marks up to `limit` of the cells of a record that another device has added too.
    pub(super) fn mark_as_added_on_both_sides(&mut self, limit: usize) {
        let filled = self.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        for (column, cell) in filled.take(limit) {
            self.shared.entry(column).or_insert_with(|| SharedCell::added_on_both_sides(cell));
        }
    }

    /// Makes `incoming` the server's cell. `field` is this file's definition, unless it is deleted here.
    pub(super) fn receive(
        &mut self,
        column: usize,
        incoming: IncomingCell,
        field: Option<&Field>,
    ) -> Arrival {
        let arrival = self.judge(column, &incoming, field);
        let IncomingCell { cell, converted, is_conversion, .. } = incoming;
        let had_entry = self.has_pending_entry(column);
        self.shared.remove(&column);
        let own = &mut self.cells[column];
        if let Some(stored) = self.stored.as_mut().filter(|_| arrival != Arrival::NoNews) {
            let untouched = || Touch { before: own.clone(), is_conversion: true };
            let touch = stored.touched.entry(column).or_insert_with(untouched);
            touch.is_conversion &= is_conversion;
        }
        let converted = match arrival {
            Arrival::Taken if converted.is_none() => {
                *own = cell;
                return arrival;
            }
            Arrival::Taken => converted.inspect(|converted| own.clone_from(converted)),
            // This file's own conversion is back from the server, and has been converted again since.
            Arrival::NoNews if is_conversion && !had_entry => Some(own.clone()),
            Arrival::NoNews | Arrival::Agreed | Arrival::Overruled => None,
        };
        // Under two definitions of the field, the same text may be two values.
        if cell != *own || arrival == Arrival::Overruled {
            self.shared.insert(column, SharedCell { cell, converted });
        }
        arrival
    }

    fn judge(&self, column: usize, incoming: &IncomingCell, field: Option<&Field>) -> Arrival {
        let own = &self.cells[column];
        let theirs = incoming.converted.as_ref().unwrap_or(&incoming.cell);
        let is_new_record = self.is_live_there.is_none();
        let adds_nothing = is_new_record && (incoming.cell.is_empty() || incoming.cell == *own);
        if incoming.is_known || adds_nothing {
            Arrival::NoNews
        } else if incoming.cell == *own && theirs == own {
            Arrival::Agreed
        } else if !self.has_pending_entry(column) {
            Arrival::Taken
        } else if theirs == own || field.is_some_and(|field| field.holds_the_same(own, theirs)) {
            Arrival::Agreed
        } else {
            Arrival::Overruled
        }
    }
}
