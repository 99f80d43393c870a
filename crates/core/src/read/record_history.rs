//! The history of one record, from the log of all writes.

use super::Reader;
use crate::action::{Action, Origin};
use crate::error::Result;
use crate::history::{self, Change, Entry};
use crate::id::{FieldId, RowId};
use crate::schema::{Field, Table};
use crate::value::Reference;

const MAX_EVENTS: usize = 200;

/// What one write did to one record.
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
    /// `Some(true)` if the write added or restored the record, `Some(false)` if it deleted the
    /// record, and `None` if it did neither.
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
        // The chunks are listed latest first. Reverse them to get the order they were applied in.
        for chunk in chunks_of_entry.iter().rev() {
            event.add_change(reader, &chunk.load(&snapshot)?, table, row);
        }
        // The entry changed only other records in the same block, or nothing that is shown.
        if event.made_live.is_none() && event.cells.is_empty() {
            continue;
        }
        event.cells.sort_by_key(|&(field, ..)| table.position(field).ok());
        events.push(event);
        if events.len() == MAX_EVENTS {
            return Ok(events);
        }
    }

    // An import creates a table together with its records, and logs no change that adds them. Use
    // the table's creation instead.
    let includes_creation = events.last().is_some_and(|event| event.made_live == Some(true));
    if !includes_creation && let Some(entry) = history::table_creation_entry(&snapshot, table.id)? {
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

    /// Adds the part of `change` that concerns the record in `row`, if any.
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

/// Formats a cell from the history. If the field was a link then but is not one now, the record id
/// is stripped, since it would mean nothing to the user.
fn show_past_cell(reader: &Reader, field: &Field, cell: &str) -> String {
    let text = match Reference::parse(cell) {
        Some(former_link) if field.link().is_none() => former_link.label,
        _ => cell,
    };
    reader.show(field, text).into_owned()
}
