use std::collections::BTreeMap;

use crate::id::{RecordId, RowId};

/// One record as this file has it and as the server has it. Cells go by their columns' places.
pub(super) struct Twin {
    pub(super) id: RecordId,
    pub(super) row: RowId,
    pub(super) cells: Vec<String>,
    pub(super) is_live: bool,
    /// The server's cells, where they differ.
    pub(super) shared: BTreeMap<usize, String>,
    /// None while the server does not have the record.
    pub(super) is_live_there: Option<bool>,
    /// What the file held before the merge. None for a record that is new to it.
    pub(super) stored: Option<Stored>,
}

pub(super) struct Stored {
    pub(super) is_live: bool,
    /// Of the cells that others have written. Even one that stays as it is goes into the history, for undo to see.
    pub(super) touched: BTreeMap<usize, String>,
    pub(super) shared: BTreeMap<usize, String>,
}

/// What has become of an incoming cell.
#[derive(PartialEq)]
pub(super) enum Arrival {
    NoNews,
    /// It has been written on purpose, and this file holds it already.
    Agreed,
    Taken,
    /// This file has changed it too, and differently.
    Overruled,
}

impl Twin {
    /// Makes `cell` the server's. One that `is_known` never changes this file's.
    pub(super) fn receive(&mut self, column: usize, cell: String, is_known: bool) -> Arrival {
        let (own, is_edit) = (&mut self.cells[column], self.is_live_there.is_some());
        let is_pending =
            if is_edit { self.shared.remove(&column).is_some() } else { !own.is_empty() };
        let arrival = match (cell == *own, is_pending) {
            _ if is_known || (!is_edit && (cell.is_empty() || cell == *own)) => Arrival::NoNews,
            (true, _) => Arrival::Agreed,
            (false, false) => Arrival::Taken,
            (false, true) => Arrival::Overruled,
        };
        if let Some(stored) = self.stored.as_mut().filter(|_| arrival != Arrival::NoNews) {
            stored.touched.entry(column).or_insert_with(|| own.clone());
        }
        if arrival == Arrival::Taken {
            *own = cell;
        } else if cell != *own {
            self.shared.insert(column, cell);
        }
        arrival
    }
}
