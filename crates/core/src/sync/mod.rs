//! Sync through a server. `docs/protocol.md` has the reasoning.
//!
//! Beside its own data, a database keeps a [ledger] of what the server's log adds up to. What
//! differs is pending. Pulling moves the ledger on and merges three ways; pushing sends the difference.

mod batch;
mod client;
mod conflict;
mod connection;
mod ledger;
mod merge;
mod outbox;
mod pending;
mod recovery;
mod report;
mod service;
mod session;

pub use self::conflict::{Side, keep_all, resolve_conflict};
pub use self::connection::{Remote, SyncConnection, connect, connection, disconnect};
pub use self::pending::{RecordSyncStatus, SyncCounts, counts, record_statuses};
pub use self::report::{ConflictReport, conflicts};
pub use self::service::{SyncState, Syncer};
pub use self::session::{Session, SyncReport};
