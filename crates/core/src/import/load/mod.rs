//! Puts the records of an import into a database.
//!
//! Records first go into a *staged* table, which the catalogue does not list. They are inserted in
//! short transactions, so the user can keep editing. One ordinary write then publishes all tables
//! of the import. If anything fails before that, the staged tables are dropped and nothing has
//! changed.
//!
//! - `job` has the [`ImportJob`](super::ImportJob), which names the tables and starts the work.
//! - `new_tables` stages each table, and publishes them together.
//! - `batch` carries rows from the thread that reads the file to the one that inserts.
//! - `links` turns columns of the staged tables into links.
//!
//! The sibling module `merge` imports into existing tables.

mod batch;
pub(super) mod job;
mod links;
mod new_tables;

pub(super) use self::batch::Batch;
use crate::monitor::Monitor;

/// Divides the progress of `monitor` into `count` equal steps, and returns a monitor for the step
/// at `index`.
fn step_of(monitor: &Monitor, index: usize, count: usize) -> Monitor {
    let start = index as f32 / count as f32;
    let end = (index + 1) as f32 / count as f32;
    monitor.step(start, end)
}
