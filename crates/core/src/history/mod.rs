//! The log of all writes.
//!
//! Each write appends one *entry*, numbered by its *revision*. What it has changed is stored beside it as
//! [`Change`]s, with old and new values. That one log serves undo, the history of a record, and
//! everything that has to keep up with the file, such as the caches, whichever process wrote.
//!
//! A large change is cut into *chunks* of at most 1,024 neighbouring rows, which are indexed by table,
//! field and row. So nobody has to hold a whole write in memory, or read the whole log to find one record.
//!
//! - `change` and `rows` say what a change is, and `chunks` how it is cut up.
//! - `append` writes to the log.
//! - `read` gets chunks back, by revision or by record.
//! - `summary` says which tables and fields have changed, without reading any values.
//! - `undo_marks` keeps track of which entries can be undone or redone.

mod append;
mod change;
mod chunks;
mod read;
mod rows;
mod summary;
mod undo_marks;

pub(crate) use self::append::{append_change, append_entry, last_revision};
pub(crate) use self::change::{CellChange, Change};
pub(crate) use self::read::{
    Chunk, ChunkKind, Entry, chunks_about_record, chunks_of_entry, chunks_since, creation_of,
    last_entered_here, latest_revision, visit_changes_since,
};
pub(crate) use self::rows::Rows;
pub(crate) use self::summary::summary_since;
pub use self::summary::{ChangeSummary, TableChanges};
pub use self::undo_marks::NextSteps;
pub(crate) use self::undo_marks::{UndoMark, next_entry, next_steps, set_undo_mark};
