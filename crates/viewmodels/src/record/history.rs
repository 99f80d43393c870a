//! Describes the writes to a record for the user.

use kartei_core::{Action, Event, Origin, Reader, Result, RowId, Table};
use serde::Serialize;
use specta::Type;

/// One write to a record.
#[derive(Serialize, Type)]
pub(super) struct HistoryEntry {
    time: String,
    /// What happened and by whom, such as "Changed on another device".
    action: String,
    changes: Vec<HistoryChange>,
}

/// A field's value before and after a write.
#[derive(Serialize, Type)]
struct HistoryChange {
    field: String,
    before: String,
    after: String,
}

/// The writes to a record, with the latest first.
pub(super) fn read_history(
    reader: &Reader,
    table: &Table,
    row: RowId,
) -> Result<Vec<HistoryEntry>> {
    let events = kartei_core::record_history(reader, table, row)?;
    Ok(events.into_iter().map(|event| HistoryEntry::new(event, table)).collect())
}

impl HistoryEntry {
    fn new(event: Event, table: &Table) -> Self {
        let action = match describe_cause(&event) {
            Some(cause) => format!("{} {cause}", describe_effect(&event)),
            None => describe_effect(&event).to_owned(),
        };

        let mut changes = Vec::new();
        for (field, before, after) in event.cells {
            // A field that has been deleted since is left out.
            if let Ok(field) = table.field(field) {
                changes.push(HistoryChange { field: field.name.clone(), before, after });
            }
        }
        Self { time: event.time, action, changes }
    }
}

fn describe_effect(event: &Event) -> &'static str {
    match event.made_live {
        Some(true) => "Added",
        Some(false) => "Deleted",
        None => "Changed",
    }
}

/// Describes where a write came from. Returns `None` for an ordinary edit in a window.
fn describe_cause(event: &Event) -> Option<&'static str> {
    match event.written_by {
        Origin::CommandLine => Some("on the command line"),
        Origin::Import => Some("by an import"),
        Origin::Undo => Some("by undo or redo"),
        Origin::Sync => Some("on another device"),
        Origin::Source => Some("by the source"),
        Origin::Window | Origin::Elsewhere if event.kind == Action::Paste => Some("by pasting"),
        Origin::Window | Origin::Elsewhere => None,
    }
}
