//! Decides what a table's page has to do after a write.

use kartei_core::Table;

use crate::query::QueryResult;
use crate::selection::RecordSelection;
use crate::window::DataChanged;

/// The least work that brings a page up to date.
pub(super) enum Reaction {
    /// The matching records, or their order, groups, totals or definitions, may have changed.
    RunQuery,
    /// The records and their order are unchanged, but their cells or sync marks may have changed.
    ReloadRecords,
    Nothing,
}

impl Reaction {
    /// `table` is the page's table as it is after the write.
    pub(super) fn to(message: &DataChanged, table: &Table, selection: &RecordSelection) -> Self {
        let Some(changes) = &message.changes else { return Self::RunQuery };
        if QueryResult::depends_on(changes, table, selection.wanted_query()) {
            return Self::RunQuery;
        }

        if changes.affects_table(table) {
            // Any definition can matter, because link cells are read using the target table's.
            let needs_query = changes.affects_catalogue() || has_left_kept_record(selection);
            return if needs_query { Self::RunQuery } else { Self::ReloadRecords };
        }
        if message.affects_sync_marks {
            return Self::ReloadRecords;
        }
        Self::Nothing
    }
}

/// Whether the result still includes a non-matching record that the user has since moved away from.
fn has_left_kept_record(selection: &RecordSelection) -> bool {
    let kept_record = selection.query_result().kept_record;
    kept_record.is_some() && kept_record != selection.record_to_keep()
}
