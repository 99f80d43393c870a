//! A database's address on a server.

use std::fmt;

use kartei_protocol::{Cursor, is_remote_name};
use url::Url;
use uuid::Uuid;

use super::client::{Client, refusal_error};
use super::{connection, ledger};
use crate::database::Database;
use crate::error::{NetError, Result, SyncError};
use crate::net::{self, Consents, Http, Secret, Secrets};

/// A server, and the name that one database has there.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Remote {
    server: Url,
    name: String,
}

impl Remote {
    pub fn new(server: &str, name: &str, allows_plain_http: bool) -> Result<Self> {
        let server = parse_server(server)?;
        if net::is_exposed(&server) && !allows_plain_http {
            return Err(NetError::PlainHttp(net::host_of(&server)).into());
        }
        Self::check_name(name)?;
        Ok(Self { server, name: name.trim().to_owned() })
    }

    /// Whether `server` needs `allows_plain_http`. Fails if `server` is not a valid address.
    pub fn is_exposed(server: &str) -> Result<bool> {
        Ok(net::is_exposed(&parse_server(server)?))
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

    /// Remembers the token for this remote, and returns whether the keychain has stored it.
    pub async fn keep_token(&self, secrets: &Secrets, token: Secret) -> bool {
        secrets.set(self.account(), token).await
    }

    /// Whether this user has ever chosen this remote. If not, the address comes only from a
    /// database file.
    pub fn is_trusted(&self, consents: &Consents) -> bool {
        consents.has(&self.account())
    }

    pub fn trust(&self, consents: &Consents) -> Result<()> {
        consents.give(&self.account())
    }

    /// Fails unless the server can be reached and accepts the token.
    pub async fn check(&self, http: &Http, token: &Secret) -> Result<()> {
        self.first_entry_id(http, token).await?;
        Ok(())
    }

    /// Like [`check`](Self::check), but also fails if syncing would mix `database` with another.
    pub async fn check_for(&self, database: &Database, http: &Http, token: &Secret) -> Result<()> {
        let Some(first_entry) = self.first_entry_id(http, token).await? else { return Ok(()) };
        let may_connect = self.is_connected_to(database)?
            || database.catalogue().tables.is_empty()
            || ledger::knows_entry(&*database.reader().snapshot()?, first_entry)?;
        if may_connect { Ok(()) } else { Err(SyncError::Occupied(self.name.clone()).into()) }
    }

    pub(super) fn is_connected_to(&self, database: &Database) -> Result<bool> {
        Ok(connection(database)?.is_some_and(|connection| connection.remote == *self))
    }

    /// The key under which the remote's token and the user's consent are stored.
    pub(super) fn account(&self) -> String {
        format!("sync {} {}", self.server(), self.name)
    }

    pub(super) fn route(&self, last_segment: &str) -> Url {
        let prefix = self.server.path().trim_end_matches('/');
        let version = kartei_protocol::VERSION;
        let mut url = self.server.clone();
        url.set_path(&format!("{prefix}/{version}/remotes/{}/{last_segment}", self.name));
        url
    }

    /// Returns the id of the log's first entry, or None if the log is empty. Fails unless the
    /// server accepts the token.
    async fn first_entry_id(&self, http: &Http, token: &Secret) -> Result<Option<Uuid>> {
        let client = Client { http: http.clone(), remote: self.clone(), token: token.clone() };
        client.forget_failures();
        let page = client.pull(&Cursor::default()).await?.map_err(refusal_error)?;
        Ok(page.entries.first().map(|entry| entry.id))
    }
}

impl fmt::Display for Remote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "“{}” at {}", self.name, self.server())
    }
}

fn parse_server(text: &str) -> Result<Url> {
    let mut url = net::parse_address(text, &["https", "http"])?;
    url.set_query(None);
    url.set_fragment(None);
    // The address is stored without a trailing slash. Strip the slash here too, so that this URL
    // equals the one that is read back.
    let path = url.path().trim_end_matches('/').to_owned();
    url.set_path(&path);
    Ok(url)
}
