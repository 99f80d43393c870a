//! The history of one record, from the log of all writes.

use jiff::Timestamp;

use super::Change;
use crate::{Error, Field, FieldId, Reader, Reference, Result, RowId, Table};

const MAX_EVENTS: usize = 200;

/// One write, as far as it concerns a record.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Event {
    /// In the system's time zone.
    pub time: String,
    pub action: String,
    pub origin: String,
    /// Whether it added or restored the record (`true`), or deleted it.
    pub made_live: Option<bool>,
    /// Each field with its value before and after, as they are shown.
    pub cells: Vec<(FieldId, String, String)>,
}

impl Reader {
    /// The last 200 writes to a record, the latest first.
    pub fn history(&self, table: &Table, row: RowId) -> Result<Vec<Event>> {
        let snapshot = self.snapshot()?;
        let mut statement = snapshot.prepare_cached(
            "SELECT written_at, action, origin, changes FROM _kartei_history \
             WHERE instr(changes, ?) ORDER BY revision DESC",
        )?;
        let (mut entries, mut events) = (statement.query([table.id.to_string()])?, Vec::new());
        let mut creation = None;
        while events.len() < MAX_EVENTS
            && let Some(entry) = entries.next()?
        {
            let time: Timestamp = entry.get::<_, String>(0)?.parse().map_err(Error::damaged)?;
            let mut event = Event {
                time: self.notation().show_time(time),
                action: entry.get(1)?,
                origin: entry.get(2)?,
                made_live: None,
                cells: Vec::new(),
            };
            let changes: Vec<Change> = serde_json::from_str(&entry.get::<_, String>(3)?)?;
            for change in changes.iter().filter(|change| change.table() == table.id) {
                if matches!(change, Change::Table { before: None, .. }) {
                    creation = Some(Event { made_live: Some(true), ..event.clone() });
                }
                event.note(self, change, table, row);
            }
            event.cells.sort_by_key(|cell| table.position(cell.0).ok());
            events.extend(
                Some(event).filter(|event| event.made_live.is_some() || !event.cells.is_empty()),
            );
        }
        // An imported table arrives whole, without an entry for its records.
        let has_its_start = events.last().is_some_and(|event| event.made_live == Some(true));
        events.extend(creation.filter(|_| !has_its_start));
        Ok(events)
    }
}

impl Event {
    fn note(&mut self, reader: &Reader, change: &Change, table: &Table, row: RowId) {
        match change {
            Change::Records { rows, live, .. } if rows.contains(row) => {
                self.made_live = Some(*live)
            }
            Change::Cells { field, cells, .. } => {
                let found = cells
                    .iter()
                    .find(|cell| cell.0 == row && cell.1 != cell.2)
                    .zip(table.field(*field).ok());
                if let Some(((_, before, after), field)) = found {
                    let [before, after] = [before, after]
                        .map(|cell| show_past(reader, field, cell.as_deref().unwrap_or_default()));
                    self.cells.push((field.id, before, after));
                }
            }
            _ => {}
        }
    }
}

/// The field may have been a link when it held this cell. Its id means nothing to the user.
fn show_past(reader: &Reader, field: &Field, cell: &str) -> String {
    let text = match Reference::parse(cell) {
        Some(former_link) if field.link().is_none() => former_link.label,
        _ => cell,
    };
    reader.show(field, text).into_owned()
}
