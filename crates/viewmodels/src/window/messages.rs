//! What is sent to all view-models of a window, through its messenger.

use kartei_core::{ChangeSummary, Notice, Origin};

/// A write has been committed, or something else has changed how the data is shown.
pub(crate) struct DataChanged {
    /// Which tables and fields have changed. `None` if anything may have.
    pub(crate) changes: Option<ChangeSummary>,
    /// Whether any record may have become synced, pending or in conflict, even if it is unchanged.
    pub(crate) affects_sync_marks: bool,
    /// Whether sync, a source or another program made the write. Such writes can come without pause.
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

    /// The message that has everything read again.
    pub(crate) fn unknown() -> Self {
        Self { changes: None, affects_sync_marks: true, is_background: false }
    }
}
