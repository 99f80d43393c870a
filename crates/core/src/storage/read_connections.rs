use std::ops::Deref;

use parking_lot::Mutex;
use rusqlite::{Connection, OpenFlags};
use tokio::sync::watch;

use super::{FileLocation, file};
use crate::error::{Error, Result};

/// Read-only connections, opened as needed. In WAL mode they and the writer never wait for each other.
pub(crate) struct ReadConnections {
    pub(crate) location: FileLocation,
    idle: Mutex<Vec<Connection>>,
    is_closing: watch::Sender<bool>,
}

/// Keeps the database from closing. Long work gives it up as soon as [`Lease::check`] fails.
pub(crate) struct Lease(watch::Receiver<bool>);

/// A connection within a read transaction: all that it reads is of one moment.
pub(crate) struct Snapshot<'a> {
    connection: Option<Connection>,
    readers: &'a ReadConnections,
    pub(crate) lease: Lease,
}

impl ReadConnections {
    pub(crate) fn new(location: FileLocation) -> Self {
        Self { location, idle: Mutex::default(), is_closing: watch::Sender::new(false) }
    }

    pub(crate) fn lease(&self) -> Result<Lease> {
        let lease = Lease(self.is_closing.subscribe());
        lease.check().map(|()| lease)
    }

    pub(crate) fn snapshot(&self) -> Result<Snapshot<'_>> {
        let lease = self.lease()?;
        let idle = self.idle.lock().pop();
        let connection = idle.map_or_else(|| self.connect(), Ok)?;
        connection.execute_batch("BEGIN")?;
        Ok(Snapshot { connection: Some(connection), readers: self, lease })
    }

    fn connect(&self) -> Result<Connection> {
        self.location.check()?;
        Ok(file::open(self.location.path(), OpenFlags::SQLITE_OPEN_READ_ONLY)?)
    }

    pub(crate) async fn close(&self) {
        self.is_closing.send_replace(true);
        self.is_closing.closed().await;
        self.idle.lock().clear();
    }
}

impl Lease {
    pub(crate) fn check(&self) -> Result<()> {
        if *self.0.borrow() { Err(Error::Closed) } else { Ok(()) }
    }
}

impl Snapshot<'_> {
    /// For another thread. It may be of a later moment.
    pub(crate) fn another(&self) -> Result<Self> {
        self.readers.snapshot()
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
        // A connection that cannot end its transaction is closed, which ends it too.
        let reusable = self
            .connection
            .take()
            .filter(|connection| connection.execute_batch("ROLLBACK").is_ok());
        self.readers.idle.lock().extend(reusable);
    }
}
