//! The server's database, which is SQLite or PostgreSQL.
//!
//! The database holds the remotes, the log of entries of each remote, and the tokens. This file
//! opens it, and `append`, `read` and `tokens` each add their methods to [`Store`].
//!
//! - `append` adds an entry to a log, or refuses it.
//! - `read` returns a page of a log.
//! - `log` has what `append` and `read` share: entry numbers, and their encoding as cursors.
//! - `tokens` creates, finds and revokes tokens.
//! - `entities` describes the SQL tables, and `migration` creates them.

mod append;
mod entities;
mod log;
mod migration;
mod read;
mod tokens;

use std::time::Duration;

use sea_orm::sqlx::postgres::PgListener;
use sea_orm::sqlx::sqlite::{SqliteJournalMode, SqliteSynchronous};
use sea_orm::{
    ConnectOptions, ConnectionTrait, DatabaseConnection, DbBackend, DbErr, SqliteTransactionMode,
    TransactionOptions, TransactionTrait,
};
use sea_orm_migration::MigratorTrait;

pub use self::entities::token::Model as Token;
use crate::error::Result;

/// The PostgreSQL channel on which each append is announced. The payload is the remote's name.
const APPEND_CHANNEL: &str = "kartei";
const POSTGRES_CONNECTIONS: u32 = 10;
/// How long a request waits for a connection to PostgreSQL. While PostgreSQL is down, each request
/// takes this long to fail.
const POSTGRES_TIMEOUT: Duration = Duration::from_secs(3);
/// How long a request waits for the connection to SQLite, and for SQLite's write lock.
const SQLITE_TIMEOUT: Duration = Duration::from_secs(20);

/// The server's database. Clones share one pool of connections.
#[derive(Clone)]
pub struct Store {
    database: DatabaseConnection,
}

impl Store {
    /// Connects to the database, and creates the tables that are missing.
    ///
    /// `url` is `postgres://…`, `sqlite://…` or the path of an SQLite file.
    pub async fn open(url: &str) -> Result<Self> {
        let database = sea_orm::Database::connect(connect_options(url)).await?;
        let store = Self { database };
        store.migrate().await?;
        Ok(store)
    }

    /// Closes the connections, also for all clones of this store.
    pub async fn close(&self) -> Result<()> {
        Ok(self.database.close_by_ref().await?)
    }

    /// Fails if the database cannot be reached.
    pub(crate) async fn ping(&self) -> Result<()> {
        Ok(self.database.ping().await?)
    }

    /// Returns a listener for the appends of every instance of the server. Returns `None` on
    /// SQLite, which has no notifications.
    pub(crate) async fn listen_for_appends(&self) -> Result<Option<PgListener>> {
        if !self.is_postgres() {
            return Ok(None);
        }
        let to_db_error = |error: sea_orm::sqlx::Error| DbErr::Custom(error.to_string());
        let pool = self.database.get_postgres_connection_pool();
        let mut listener = PgListener::connect_with(pool).await.map_err(to_db_error)?;
        listener.listen(APPEND_CHANNEL).await.map_err(to_db_error)?;
        Ok(Some(listener))
    }

    /// Runs the migrations under a lock, so that instances that start at the same time take turns.
    async fn migrate(&self) -> Result<()> {
        // On SQLite, an immediate transaction is the lock. PostgreSQL needs an advisory lock.
        let options = TransactionOptions {
            sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
            ..Default::default()
        };
        let transaction = self.database.begin_with_options(options).await?;
        if self.is_postgres() {
            let lock = "SELECT pg_advisory_xact_lock(hashtext('kartei migrations'))";
            transaction.execute_unprepared(lock).await?;
        }

        migration::Migrator::up(&transaction, None).await?;
        Ok(transaction.commit().await?)
    }

    fn is_postgres(&self) -> bool {
        self.database.get_database_backend() == DbBackend::Postgres
    }
}

fn connect_options(url_or_path: &str) -> ConnectOptions {
    let mut options = if url_or_path.starts_with("sqlite:") {
        sqlite_options(url_or_path, None)
    } else if url_or_path.contains("://") {
        postgres_options(url_or_path)
    } else {
        // A path is kept out of the URL, where characters such as `?` and `%` have a meaning.
        sqlite_options("sqlite:", Some(url_or_path.to_owned()))
    };
    options.sqlx_logging(false);
    options
}

fn postgres_options(url: &str) -> ConnectOptions {
    let mut options = ConnectOptions::new(url);
    options.max_connections(POSTGRES_CONNECTIONS).acquire_timeout(POSTGRES_TIMEOUT);
    options
}

/// Returns SQLite options that flush every commit to disk. If `path` is set, it replaces the file
/// name in `url`.
fn sqlite_options(url: &str, path: Option<String>) -> ConnectOptions {
    let mut options = ConnectOptions::new(url);
    // SQLite has one writer at a time. The queue for a single connection is fair to all requests,
    // whereas waiting for SQLite's lock is not.
    options.max_connections(1).acquire_timeout(SQLITE_TIMEOUT);
    options.map_sqlx_sqlite_opts(move |mut sqlite| {
        if let Some(path) = &path {
            sqlite = sqlite.filename(path);
        }
        sqlite
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full)
            .busy_timeout(SQLITE_TIMEOUT)
    });
    options
}
