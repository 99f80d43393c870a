//! The pool of read-only connections. Closing the pool waits until no connection is in use.

use std::ops::Deref;

use parking_lot::Mutex;
use rusqlite::{Connection, OpenFlags};
use tokio::sync::watch;

use super::{FileLocation, file};
use crate::error::{Error, Result};

/// Read-only connections, opened as needed. In WAL mode, readers and the writer never block each
/// other.
pub(crate) struct ReadConnections {
    pub(crate) location: FileLocation,
    idle: Mutex<Vec<Connection>>,
    /// Each [`Lease`] is a receiver of this channel, so the channel closes when the last lease is
    /// dropped.
    is_closing: watch::Sender<bool>,
}

/// Keeps the database from closing. Long-running work must drop its lease as soon as
/// [`Lease::check`] fails.
pub(crate) struct Lease {
    is_closing: watch::Receiver<bool>,
}

/// A connection within a read transaction, so all its reads see the same state of the database.
pub(crate) struct Snapshot<'a> {
    /// None only while the snapshot is being dropped.
    connection: Option<Connection>,
    pool: &'a ReadConnections,
    pub(crate) lease: Lease,
}

impl ReadConnections {
    pub(crate) fn new(location: FileLocation) -> Self {
        Self { location, idle: Mutex::default(), is_closing: watch::Sender::new(false) }
    }

    pub(crate) fn lease(&self) -> Result<Lease> {
        let lease = Lease { is_closing: self.is_closing.subscribe() };
        lease.check()?;
        Ok(lease)
    }

    pub(crate) fn snapshot(&self) -> Result<Snapshot<'_>> {
        let lease = self.lease()?;
        let idle = self.idle.lock().pop();
        let connection = match idle {
            Some(connection) => connection,
            None => self.connect()?,
        };
        connection.execute_batch("BEGIN")?;
        Ok(Snapshot { connection: Some(connection), pool: self, lease })
    }

    fn connect(&self) -> Result<Connection> {
        self.location.check()?;
        Ok(file::open(self.location.path(), OpenFlags::SQLITE_OPEN_READ_ONLY)?)
    }

    /// Refuses new leases, waits until the existing leases are dropped, and closes the connections.
    pub(crate) async fn close(&self) {
        self.is_closing.send_replace(true);
        self.is_closing.closed().await;
        self.idle.lock().clear();
    }
}

impl Lease {
    /// Fails once the database is waiting to close.
    pub(crate) fn check(&self) -> Result<()> {
        if *self.is_closing.borrow() { Err(Error::Closed) } else { Ok(()) }
    }
}

impl Snapshot<'_> {
    /// Opens a second snapshot of the same database, for another thread. It may see a later state.
    pub(crate) fn another(&self) -> Result<Self> {
        self.pool.snapshot()
    }
}

impl Deref for Snapshot<'_> {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        self.connection.as_ref().expect("only `drop` takes the connection")
    }
}

impl Drop for Snapshot<'_> {
    fn drop(&mut self) {
        let Some(connection) = self.connection.take() else { return };
        // A connection that cannot end its transaction is not reused. Closing it ends the
        // transaction too.
        if connection.execute_batch("ROLLBACK").is_ok() {
            self.pool.idle.lock().push(connection);
        }
    }
}
