//! Where a database syncs.

use std::fmt;

use kartei_protocol::{Cursor, is_remote_name};
use rusqlite::{Connection, OptionalExtension};
use url::Url;

use super::ledger;
use crate::action::{Action, Origin};
use crate::database::Database;
use crate::error::{NetError, Result, SyncError};
use crate::net::{self, Consents, Secret, Secrets};

/// One database's place on a server.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Remote {
    server: Url,
    name: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SyncConnection {
    pub remote: Remote,
    /// Whether the file is a copy of the one that was linked.
    pub is_copy: bool,
}

/// The link as it is stored.
pub(super) struct Position {
    pub(super) remote: Remote,
    pub(super) cursor: Cursor,
    file: String,
    /// While the log is being read again: the revision at which this file first got as far as the cursor.
    pub(super) forked_at: Option<i64>,
}

impl Remote {
    pub fn new(server: &str, name: &str, allows_plain_http: bool) -> Result<Self> {
        let (server, name) = (Self::parse_server(server)?, name.trim());
        if net::is_exposed(&server) && !allows_plain_http {
            return Err(NetError::PlainHttp(net::host_of(&server)).into());
        }
        Self::check_name(name)?;
        Ok(Self { server, name: name.to_owned() })
    }

    /// Whether an address needs `allows_plain_http`. It fails if that is no address.
    pub fn is_exposed(server: &str) -> Result<bool> {
        Ok(net::is_exposed(&Self::parse_server(server)?))
    }

    pub fn check_name(name: &str) -> Result<()> {
        if is_remote_name(name.trim()) { Ok(()) } else { Err(SyncError::BadRemoteName.into()) }
    }

    pub fn server(&self) -> &str {
        self.server.as_str().trim_end_matches('/')
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns whether the keychain has taken it.
    pub async fn keep_token(&self, secrets: &Secrets, token: Secret) -> bool {
        secrets.set(self.account(), token).await
    }

    /// Whether this user has ever named it, so that it is not only a file's word.
    pub fn is_trusted(&self, consents: &Consents) -> bool {
        consents.has(&self.account())
    }

    pub fn trust(&self, consents: &Consents) -> Result<()> {
        consents.give(&self.account())
    }

    pub(super) fn account(&self) -> String {
        format!("sync {} {}", self.server(), self.name)
    }

    pub(super) fn route(&self, last: &str) -> Url {
        let mut url = self.server.clone();
        url.set_path(&format!(
            "{}/{}/remotes/{}/{last}",
            self.server.path().trim_end_matches('/'),
            kartei_protocol::VERSION,
            self.name
        ));
        url
    }

    fn parse_server(text: &str) -> Result<Url> {
        let mut url = net::parse_address(text, &["https", "http"])?;
        url.set_query(None);
        url.set_fragment(None);
        // The address is stored without a final slash, and has to equal what is read back.
        let path = url.path().trim_end_matches('/').to_owned();
        url.set_path(&path);
        Ok(url)
    }
}

impl fmt::Display for Remote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "“{}” at {}", self.name, self.server())
    }
}

impl Position {
    pub(super) fn read(connection: &Connection) -> Result<Option<Self>> {
        let mut statement = connection
            .prepare_cached("SELECT server, remote, cursor, file, forked_at FROM _kartei_link")?;
        let found = statement
            .query_row([], |row| <(String, String, String, String, _)>::try_from(row))
            .optional()?;
        found
            .map(|(server, name, cursor, file, forked_at)| {
                Ok(Self {
                    remote: Remote::new(&server, &name, true)?,
                    cursor: Cursor(cursor),
                    file,
                    forked_at,
                })
            })
            .transpose()
    }

    /// Fails unless the database still syncs with `remote`.
    pub(super) fn within(connection: &Connection, remote: &Remote) -> Result<Self> {
        let position = Self::read(connection)?.filter(|position| position.remote == *remote);
        Ok(position.ok_or(SyncError::Relinked)?)
    }
}

pub fn connection(database: &Database) -> Result<Option<SyncConnection>> {
    let position = Position::read(&*database.reader().snapshot()?)?;
    Ok(position.map(|Position { remote, file, .. }| SyncConnection {
        remote,
        is_copy: file != database.file_identity(),
    }))
}

/// Makes this very file a device of `remote`. For another remote than before, all is pending.
pub async fn connect(database: &Database, remote: Remote) -> Result<()> {
    let file = database.file_identity().to_owned();
    database
        .plan(Origin::Sync, move |plan| {
            let before = Position::read(&*plan.reader().snapshot()?)?
                .filter(|before| before.remote == remote);
            if before.is_none() {
                ledger::clear(plan);
            }
            plan.announce(Action::ConnectToRemote);
            let (Cursor(cursor), forked_at) =
                before.map(|before| (before.cursor, before.forked_at)).unwrap_or_default();
            plan.execute("DELETE FROM _kartei_link", []);
            plan.execute(
                "INSERT INTO _kartei_link VALUES (?, ?, ?, ?, ?)",
                [
                    remote.server().into(),
                    remote.name().into(),
                    cursor.into(),
                    file.into(),
                    forked_at.into(),
                ],
            );
            Ok(())
        })
        .await
}

/// The data and the conflicts stay.
pub async fn disconnect(database: &Database) -> Result<()> {
    database
        .plan(Origin::Sync, |plan| {
            ledger::clear(plan);
            plan.execute("DELETE FROM _kartei_link", []);
            Ok(())
        })
        .await
}
