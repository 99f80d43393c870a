//! The messages that a window's messenger sends to all its view-models.

use kartei_core::{Catalogue, ChangeSummary, Notice, Origin, TableId};

/// A write has been committed, or something else has changed how the data is shown.
pub(crate) struct DataChanged {
    /// Which tables and fields have changed. `None` if anything may have.
    pub(crate) changes: Option<ChangeSummary>,
    /// Whether any record may have become synced, pending or in conflict, even if it is unchanged.
    pub(crate) affects_sync_marks: bool,
    /// Whether sync, a source or another program made the write. Such writes can be very frequent.
    pub(crate) is_background: bool,
}

impl DataChanged {
    pub(crate) fn from_notice(notice: Notice) -> Self {
        // Another program may have run a sync. A write without changes is about the state of sync
        // or of a source, such as a conflict that has been dismissed.
        let may_be_sync = matches!(notice.origin, Origin::Sync | Origin::Elsewhere);
        Self {
            affects_sync_marks: may_be_sync || notice.changes.is_empty(),
            is_background: may_be_sync || notice.origin == Origin::Source,
            changes: Some(notice.changes),
        }
    }

    /// Returns a message that makes its receivers reload everything.
    pub(crate) fn unknown() -> Self {
        Self { changes: None, affects_sync_marks: true, is_background: false }
    }

    /// Whether any table's definition or any saved view may have changed.
    pub(crate) fn affects_catalogue(&self) -> bool {
        self.changes.as_ref().is_none_or(ChangeSummary::affects_catalogue)
    }

    /// Whether the records of a table may look different, or the table has been deleted.
    pub(crate) fn affects_table(&self, catalogue: &Catalogue, table: TableId) -> bool {
        let Some(changes) = &self.changes else { return true };
        let Ok(table) = catalogue.table(table) else { return true };
        changes.affects_table(table)
    }
}
