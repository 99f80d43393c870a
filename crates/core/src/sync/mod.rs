//! Sync through a server. `docs/protocol.md` has the reasoning.
//!
//! The server keeps an append-only log of *entries*. Beside its own data, a database keeps a
//! *ledger*: the state that results from applying that log. Whatever differs from the ledger is
//! *pending*. A pull merges new entries into the data and updates the ledger, and a push sends what
//! is pending.
//!
//! - `remote` is a database's address on a server, and `connection` stores it in the file.
//! - `syncer` syncs in the background. `session` runs one round, through the routes in `client`.
//! - `batch` is the content of an entry, and `body` encodes it in the lowest possible version.
//! - `unknown_keys` preserves the settings that later versions of Kartei have added.
//! - `ledger` is what the server has, and `pending` is how this file differs from the ledger.
//! - `outbox` picks the next batch to push, and `merge` applies the batches that are pulled.
//! - `conflict` stores the changes that have lost in a merge.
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
