//! The open databases, which windows share, and their background tasks.
//!
//! - `open_databases`: opens a file once, however many windows ask for it.
//! - `lease`: a handle that keeps a database open. Releasing the last lease closes the database.
//! - `draft_store`: stores unsaved input, in case the app exits without asking.
//! - `backups`: makes backups for as long as a database is open.

mod backups;
mod draft_store;
mod lease;
mod open_databases;

pub(crate) use backups::back_up_regularly;
pub(crate) use draft_store::DraftStore;
pub(crate) use lease::DatabaseLease;
pub(crate) use open_databases::OpenDatabases;
