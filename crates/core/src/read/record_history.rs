//! The history of one record, from the log of all writes.

use super::Reader;
use crate::action::{Action, Origin};
use crate::error::Result;
use crate::history::{self, Change, Entry};
use crate::id::{FieldId, RowId};
use crate::schema::{Field, Table};
use crate::value::Reference;

const MAX_EVENTS: usize = 200;

/// One write, as far as it concerns a record.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Event {
    /// When the write was made, in the system's time zone.
    pub time: String,
    pub kind: Action,
    /// The label of `kind`.
    pub action: String,
    pub written_by: Origin,
    /// The code of `written_by`, such as `command-line`.
    pub origin: String,
    /// Whether the write added or restored the record (`true`), or deleted it (`false`).
    pub made_live: Option<bool>,
    /// Each changed field, with its old and its new value as they are shown.
    pub cells: Vec<(FieldId, String, String)>,
}

/// The last 200 writes to a record, the latest first.
pub fn record_history(reader: &Reader, table: &Table, row: RowId) -> Result<Vec<Event>> {
    let snapshot = reader.snapshot()?;
    let chunks = history::chunks_about_record(&snapshot, table.id, row)?;

    let mut events = Vec::new();
    for chunks_of_entry in chunks.chunk_by(|a, b| a.revision == b.revision) {
        let entry = Entry::read(&snapshot, chunks_of_entry[0].revision)?;
        let mut event = Event::new(reader, &entry);
        for chunk in chunks_of_entry.iter().rev() {
            event.add_change(reader, &chunk.load(&snapshot)?, table, row);
        }
        if event.made_live.is_none() && event.cells.is_empty() {
            continue;
        }
        event.cells.sort_by_key(|&(field, ..)| table.position(field).ok());
        events.push(event);
        if events.len() == MAX_EVENTS {
            return Ok(events);
        }
    }

    // An imported table arrives whole, so no change says that its records were added.
    let includes_creation = events.last().is_some_and(|event| event.made_live == Some(true));
    if !includes_creation && let Some(entry) = history::creation_of(&snapshot, table.id)? {
        events.push(Event { made_live: Some(true), ..Event::new(reader, &entry) });
    }
    Ok(events)
}

impl Event {
    fn new(reader: &Reader, entry: &Entry) -> Self {
        Self {
            time: reader.notation().show_time(entry.written_at),
            kind: entry.action,
            action: entry.action.label().to_owned(),
            written_by: entry.origin,
            origin: entry.origin.code().to_owned(),
            made_live: None,
            cells: Vec::new(),
        }
    }

    /// Takes in what `change` has done to the record in `row`, if anything.
    fn add_change(&mut self, reader: &Reader, change: &Change, table: &Table, row: RowId) {
        match change {
            Change::Records { rows, exist, .. } if rows.contains(row) => {
                self.made_live = Some(*exist);
            }
            Change::Cells { field, cells, .. } => {
                let own_cell =
                    cells.iter().find(|cell| cell.row == row && cell.before != cell.after);
                if let Some(cell) = own_cell
                    && let Ok(field) = table.field(*field)
                {
                    let before = show_past_cell(reader, field, cell.old_text());
                    let after = show_past_cell(reader, field, cell.new_text());
                    self.cells.push((field.id, before, after));
                }
            }
            _ => {}
        }
    }
}

/// Shows a cell from the history. The field may have been a link when it held that cell, and the id
/// in such a cell would mean nothing to the user.
fn show_past_cell(reader: &Reader, field: &Field, cell: &str) -> String {
    let text = match Reference::parse(cell) {
        Some(former_link) if field.link().is_none() => former_link.label,
        _ => cell,
    };
    reader.show(field, text).into_owned()
}
