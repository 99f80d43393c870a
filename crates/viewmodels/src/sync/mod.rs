//! Sharing a database through a server. Core's `Syncer` does the work; these view-models show it.
//!
//! - `status`: the sync state in the status bar, and the sync commands.
//! - `summary`: puts the state of sync into words.
//! - `connect`: the dialog that asks for a server and a token.
//! - `conflicts`: the dialog that shows both sides of each conflict.
//! - `difference`: marks the words in which the two sides differ.

mod conflicts;
mod connect;
mod difference;
mod status;
mod summary;

pub(crate) use conflicts::ConflictsDialog;
pub(crate) use connect::{ConnectDialog, ConnectPurpose};
pub(crate) use status::SyncStatus;
