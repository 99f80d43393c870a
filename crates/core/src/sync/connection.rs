//! Which remote a database syncs with, and how far it has read that remote's log.

use kartei_protocol::Cursor;
use rusqlite::Connection;

use super::{Remote, ledger};
use crate::action::{Action, Origin};
use crate::database::Database;
use crate::error::{Result, SyncError};

/// Where a database syncs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SyncConnection {
    pub remote: Remote,
    /// Whether the file is a copy of the one that was connected.
    pub is_copy: bool,
}

/// The one row of `_kartei_link`.
pub(super) struct StoredConnection {
    pub(super) remote: Remote,
    pub(super) cursor: Cursor,
    /// The identity of the file that was connected. A file with another identity is a copy.
    file_identity: String,
    /// Set only during a [recovery](super::recovery). The history revision at which this file
    /// originally merged the entry at `cursor`.
    pub(super) forked_at: Option<i64>,
}

impl StoredConnection {
    /// None for a database that does not sync.
    pub(super) fn read(connection: &Connection) -> Result<Option<Self>> {
        let mut statement = connection
            .prepare_cached("SELECT server, remote, cursor, file, forked_at FROM _kartei_link")?;
        let mut rows = statement.query([])?;
        let Some(row) = rows.next()? else { return Ok(None) };

        let server: String = row.get(0)?;
        let name: String = row.get(1)?;
        // The user has agreed to plain http when connecting, if that was needed.
        let allows_plain_http = true;
        Ok(Some(Self {
            remote: Remote::new(&server, &name, allows_plain_http)?,
            cursor: Cursor(row.get(2)?),
            file_identity: row.get(3)?,
            forked_at: row.get(4)?,
        }))
    }

    /// Fails unless the database still syncs with `remote`.
    pub(super) fn read_for(connection: &Connection, remote: &Remote) -> Result<Self> {
        match Self::read(connection)? {
            Some(stored) if stored.remote == *remote => Ok(stored),
            _ => Err(SyncError::Relinked.into()),
        }
    }
}

/// None for a database that does not sync.
pub fn connection(database: &Database) -> Result<Option<SyncConnection>> {
    let stored = StoredConnection::read(&*database.reader().snapshot()?)?;
    Ok(stored.map(|stored| SyncConnection {
        is_copy: stored.file_identity != database.file_identity(),
        remote: stored.remote,
    }))
}

/// Connects this file to `remote`, even if the file is a copy. If the file was not already
/// connected to `remote`, all data becomes pending.
pub async fn connect(database: &Database, remote: Remote) -> Result<()> {
    let file_identity = database.file_identity().to_owned();
    let connecting = database.plan(Origin::Sync, move |plan| {
        let before = StoredConnection::read(&*plan.reader().snapshot()?)?;
        let (cursor, forked_at) = match before {
            Some(before) if before.remote == remote => (before.cursor, before.forked_at),
            _ => {
                ledger::clear(plan);
                (Cursor::default(), None)
            }
        };

        plan.announce(Action::ConnectToRemote);
        plan.execute("DELETE FROM _kartei_link", []);
        plan.execute(
            "INSERT INTO _kartei_link VALUES (?, ?, ?, ?, ?)",
            [
                remote.server().into(),
                remote.name().into(),
                cursor.0.into(),
                file_identity.into(),
                forked_at.into(),
            ],
        );
        Ok(())
    });
    connecting.await
}

/// Stops the database from syncing. Its data and its conflicts stay.
pub async fn disconnect(database: &Database) -> Result<()> {
    let disconnecting = database.plan(Origin::Sync, |plan| {
        ledger::clear(plan);
        plan.execute("DELETE FROM _kartei_link", []);
        Ok(())
    });
    disconnecting.await
}
