//! The write path. Every change to a database goes through it.
//!
//! ```text
//! Edit → queue → Plan → Operations → SQLite, history and sync marks → commit → Notice
//! ```
//!
//! The [`Writer`] runs one job at a time, each in a transaction. A [`Plan`] computes the changes on
//! its own thread and sends them as small operations, which are applied while it continues. So a
//! write of a million cells takes little more memory than a write of ten thousand. If the plan
//! fails or is cancelled half-way, the transaction is rolled back.
//!
//! - `edit` and `cell_block` define the requests; `outcome` and `affected` define the results.
//! - `writer` is the queue, and `transaction` runs one job. `progress` reports the job's progress,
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
