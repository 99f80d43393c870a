//! Sync through a server. `docs/protocol.md` has the reasoning.
//!
//! Beside its own data, a database keeps a [ledger] of what the server's log adds up to. What
//! differs is pending. Pulling moves the ledger on and merges three ways; pushing sends the difference.

mod batch;
mod client;
mod conflict;
mod error;
mod ledger;
mod link;
mod merge;
mod outbox;
mod pending;
mod recovery;
mod report;
mod service;
mod session;

pub use self::conflict::Side;
pub use self::error::SyncError;
pub(crate) use self::ledger::note_changes;
pub use self::link::{Remote, SyncLink};
pub use self::pending::{Standing, SyncCounts};
pub use self::report::ConflictReport;
pub use self::service::{SyncState, Syncer};
pub use self::session::{Session, SyncReport};
