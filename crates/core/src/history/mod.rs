//! The log of all writes.
//!
//! Each write appends one *entry*, numbered by its *revision*. The entry's [`Change`]s are stored
//! with their old and new values. The log is used for undo, for the history of a record, and to
//! keep caches and other derived state up to date, whichever process wrote.
//!
//! A large change is split into *chunks* of at most 1,024 neighbouring rows, which are indexed by
//! table, field and row. So a whole write never has to be in memory, and finding one record's
//! changes does not read the whole log.
//!
//! - `change` and `rows` define a change, and `chunks` splits it.
//! - `append` writes to the log.
//! - `read` finds chunks by revision or by record.
//! - `summary` lists the changed tables and fields, without reading any values.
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
    Chunk, ChunkKind, Entry, chunks_about_record, chunks_of_entry, chunks_since, last_local_text,
    latest_revision, table_creation_entry, visit_changes_since,
};
pub(crate) use self::rows::Rows;
pub(crate) use self::summary::summary_since;
pub use self::summary::{ChangeSummary, TableChanges};
pub use self::undo_marks::NextSteps;
pub(crate) use self::undo_marks::{UndoMark, next_entry, next_steps, set_undo_mark};
