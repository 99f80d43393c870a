//! What is sent to all view-models of a window, through its messenger.

/// A write has been committed. Through link fields, it may show in any table.
pub(crate) struct DataChanged {
    /// Whether sync, a source or another program made the write. Such writes can come without pause.
    pub(crate) is_background: bool,
}
