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
    pub(super) overwritten: BTreeMap<usize, String>,
    pub(super) shared: BTreeMap<usize, String>,
}

/// What has become of an incoming cell.
#[derive(PartialEq)]
pub(super) enum Arrival {
    NoNews,
    Taken,
    /// This file has changed it too, and differently.
    Overruled,
}

impl Twin {
    /// Makes `cell` the server's. One that `is_known` never changes this file's.
    pub(super) fn receive(&mut self, column: usize, cell: String, is_known: bool) -> Arrival {
        let own = &mut self.cells[column];
        let before = match self.is_live_there {
            Some(_) => self.shared.remove(&column),
            None => (!own.is_empty()).then(String::new),
        };
        if cell == *own {
            Arrival::NoNews
        } else if before.is_none() && !is_known {
            let overwritten = std::mem::replace(own, cell);
            if let Some(stored) = &mut self.stored {
                stored.overwritten.entry(column).or_insert(overwritten);
            }
            Arrival::Taken
        } else {
            let is_news = !is_known && before.is_some_and(|before| before != cell);
            self.shared.insert(column, cell);
            if is_news { Arrival::Overruled } else { Arrival::NoNews }
        }
    }
}
