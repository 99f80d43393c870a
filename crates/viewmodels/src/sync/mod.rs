//! Sharing a database, how its sync stands, and its conflicts.

mod conflicts;
mod connect;
mod difference;
mod status;

pub(crate) use conflicts::ConflictsDialog;
pub(crate) use connect::{ConnectDialog, Purpose};
pub(crate) use status::SyncStatus;
