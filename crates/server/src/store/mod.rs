//! The server's database: SQLite or PostgreSQL.

mod entities;
mod log;
mod migration;
mod tokens;

use std::time::Duration;

use sea_orm::sqlx::postgres::PgListener;
use sea_orm::sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqliteSynchronous};
use sea_orm::{
    ConnectOptions, ConnectionTrait, DatabaseConnection, DbBackend, DbErr, TransactionTrait,
};
use sea_orm_migration::MigratorTrait;

pub use self::entities::token::Model as Token;
use crate::error::Result;

/// PostgreSQL's channel, on which a commit names its remote.
const CHANNEL: &str = "kartei";
const POSTGRES_CONNECTIONS: u32 = 10;
/// For a connection. It is also how long a request takes to fail while PostgreSQL is down.
const POSTGRES_PATIENCE: Duration = Duration::from_secs(3);
const SQLITE_PATIENCE: Duration = Duration::from_secs(20);

#[derive(Clone)]
pub struct Store(DatabaseConnection);

impl Store {
    /// `url` is `postgres://…`, `sqlite://…` or the path of an SQLite file. Missing tables are made.
    pub async fn open(url: &str) -> Result<Self> {
        let is_url = url.contains("://") || url.starts_with("sqlite:");
        let mut options = ConnectOptions::new(if is_url { url } else { "sqlite:" });
        // SQLite has one writer at a time, and waiting for a connection is fairer than for its lock.
        let (connections, patience) = if options.get_url().starts_with("sqlite:") {
            (1, SQLITE_PATIENCE)
        } else {
            (POSTGRES_CONNECTIONS, POSTGRES_PATIENCE)
        };
        options.max_connections(connections).acquire_timeout(patience).sqlx_logging(false);
        let path = (!is_url).then(|| url.to_owned());
        options.map_sqlx_sqlite_opts(move |sqlite| {
            durable(path.iter().fold(sqlite, SqliteConnectOptions::filename))
        });
        let store = Self(sea_orm::Database::connect(options).await?);
        store.migrate().await?;
        Ok(store)
    }

    pub async fn close(&self) -> Result<()> {
        Ok(self.0.close_by_ref().await?)
    }

    pub(crate) async fn ping(&self) -> Result<()> {
        Ok(self.0.ping().await?)
    }

    /// Hears of commits by any instance. SQLite has no such thing.
    pub(crate) async fn listen(&self) -> Result<Option<PgListener>> {
        if !self.is_postgres() {
            return Ok(None);
        }
        let failed = |error: sea_orm::sqlx::Error| DbErr::Custom(error.to_string());
        let mut listener = PgListener::connect_with(self.0.get_postgres_connection_pool())
            .await
            .map_err(failed)?;
        listener.listen(CHANNEL).await.map_err(failed)?;
        Ok(Some(listener))
    }

    /// Instances that start together take turns.
    async fn migrate(&self) -> Result<()> {
        let options = sea_orm::TransactionOptions {
            sqlite_transaction_mode: Some(sea_orm::SqliteTransactionMode::Immediate),
            ..Default::default()
        };
        let transaction = self.0.begin_with_options(options).await?;
        if self.is_postgres() {
            transaction
                .execute_unprepared("SELECT pg_advisory_xact_lock(hashtext('kartei migrations'))")
                .await?;
        }
        migration::Migrator::up(&transaction, None).await?;
        Ok(transaction.commit().await?)
    }

    fn is_postgres(&self) -> bool {
        self.0.get_database_backend() == DbBackend::Postgres
    }
}

fn durable(sqlite: SqliteConnectOptions) -> SqliteConnectOptions {
    sqlite
        .create_if_missing(true)
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full)
        .busy_timeout(SQLITE_PATIENCE)
}
