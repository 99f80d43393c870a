//! The format of a `.kartei` file. Migration N makes format version N.

mod m0001_catalogue;
mod m0002_chunked_history;

use sea_orm_migration::prelude::*;
use sea_orm_migration::sea_orm::DatabaseTransaction;

/// SQLite's `application_id` of a Kartei database: "Krti".
pub const APPLICATION_ID: i32 = i32::from_be_bytes(*b"Krti");

/// The newest format, as SQLite's `user_version`.
pub const FORMAT_VERSION: i32 = 2;

struct Migrator;

impl MigratorTrait for Migrator {
    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(m0001_catalogue::Migration), Box::new(m0002_chunked_history::Migration)]
    }

    fn migration_table_name() -> DynIden {
        "_kartei_migrations".into_iden()
    }
}

/// Brings an empty or older database to [`FORMAT_VERSION`].
pub async fn migrate(transaction: &DatabaseTransaction) -> Result<(), DbErr> {
    Migrator::up(transaction, None).await?;
    let stamp =
        format!("PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT_VERSION}");
    transaction.execute_unprepared(&stamp).await.map(drop)
}
