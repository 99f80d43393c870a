//! Sync through a server. `docs/protocol.md` has the reasoning.
//!
//! The server keeps an append-only log of *entries*. Beside its own data, a database keeps a *ledger*
//! of what that log adds up to. Whatever differs from the ledger is *pending*. A pull merges new
//! entries into the data and moves the ledger on, and a push sends what is pending.
//!
//! - `remote` is a database's address on a server, and `connection` stores that address in the file.
//! - `syncer` syncs in the background. `session` does one round, through the routes in `client`.
//! - `batch` is what an entry holds, and `body` writes that in a version that other clients can take.
//! - `unknown_keys` keeps the settings of later versions of Kartei from being erased.
//! - `ledger` is what the server has, and `pending` is how this file differs from that.
//! - `outbox` picks the next batch to push, and `merge` takes in the batches that are pulled.
//! - `conflict` keeps the changes that a merge has had to overrule.
//! - `recovery` deals with a server that has lost entries.

mod batch;
mod body;
mod client;
mod conflict;
mod connection;
mod ledger;
mod merge;
mod outbox;
mod pending;
mod recovery;
mod remote;
mod session;
mod syncer;
mod unknown_keys;

pub use self::conflict::{
    ConflictKind, ConflictReport, Side, conflict_count, conflicts, keep_all, resolve_conflict,
};
pub use self::connection::{SyncConnection, connect, connection, disconnect};
pub use self::pending::{RecordSyncStatus, SyncCounts, counts, record_statuses};
pub use self::remote::Remote;
pub use self::session::{Session, SyncReport};
pub use self::syncer::{SyncState, Syncer};
