//! The one path by which a database changes.
//!
//! ```text
//! Edit → queue → Plan → Operations → SQLite, history and sync marks → commit → Notice
//! ```
//!
//! The [`Writer`] takes one job at a time, and opens a transaction for it. A [`Plan`] works out what has
//! to change, on a thread of its own, and hands that over in small operations, which are applied while it
//! goes on. So a write of a million cells takes little more memory than one of ten thousand. If the plan
//! is refused or cancelled half-way, the transaction is rolled back.
//!
//! - `edit` and `cell_block` are what can be asked for; `outcome` and `affected` are what comes back.
//! - `writer` is the queue, and `transaction` carries out one job. `progress` lets the user follow it,
//!   and `own_thread` runs its plan.
//! - `plan` turns each kind of job into operations, and enforces the rules.
//! - `apply` executes the operations, with the SQL of `record_sql` and `sync_marks`.

mod affected;
mod apply;
mod cell_block;
mod edit;
mod outcome;
mod own_thread;
mod plan;
mod progress;
mod record_sql;
mod sync_marks;
mod transaction;
mod writer;

pub use self::affected::Affected;
pub use self::cell_block::CellBlock;
pub use self::edit::{CellEdit, Edit};
pub use self::outcome::{Notice, Written};
pub(crate) use self::plan::{Job, Plan, RowEdit};
pub use self::progress::RunningWrite;
pub(crate) use self::record_sql::RecordCopy;
pub(crate) use self::writer::Writer;
