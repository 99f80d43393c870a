//! The open databases, which windows share, and what works on each in the background.
//!
//! - `open_databases`: opens a file once, however many windows ask for it.
//! - `lease`: one window's share in an open database. The last lease to be released closes it.
//! - `draft_store`: keeps what has been entered but not saved, in case the app ends without asking.
//! - `backups`: makes backups for as long as a database is open.

mod backups;
mod draft_store;
mod lease;
mod open_databases;

pub(crate) use backups::back_up_regularly;
pub(crate) use draft_store::DraftStore;
pub(crate) use lease::DatabaseLease;
pub(crate) use open_databases::OpenDatabases;
