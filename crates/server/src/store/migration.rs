//! The migrations that create the server's SQL tables. `entities.rs` explains the columns.

use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, boolean, text, text_uniq};

pub(super) struct Migrator;

impl MigratorTrait for Migrator {
    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(CreateTables)]
    }

    fn migration_table_name() -> DynIden {
        "kartei_migrations".into_iden()
    }
}

struct CreateTables;

impl MigrationName for CreateTables {
    fn name(&self) -> &str {
        "m0001_log"
    }
}

#[async_trait::async_trait]
impl MigrationTrait for CreateTables {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        manager.create_table(remotes_table()).await?;
        manager.create_table(tokens_table()).await?;
        manager.create_table(entries_table()).await?;
        manager.create_index(entry_id_index()).await
    }
}

fn remotes_table() -> TableCreateStatement {
    Table::create()
        .table("kartei_remotes")
        .col(text("name").primary_key())
        .col(big_integer("head"))
        .take()
}

fn tokens_table() -> TableCreateStatement {
    Table::create()
        .table("kartei_tokens")
        .col(text("id").primary_key())
        .col(text_uniq("hash"))
        .col(text("remote"))
        .col(boolean("read_only"))
        .col(text("created"))
        .take()
}

/// `body` is the last column, so that SQLite can read the others without paging through a large
/// body.
fn entries_table() -> TableCreateStatement {
    Table::create()
        .table("kartei_entries")
        .col(text("remote"))
        .col(big_integer("number"))
        .col(text("id"))
        .col(big_integer("bytes"))
        .col(text("touches"))
        .col(text("body"))
        .primary_key(Index::create().col("remote").col("number"))
        .take()
}

/// The server uses this index to recognise a repeated push.
fn entry_id_index() -> IndexCreateStatement {
    Index::create()
        .name("kartei_entries_id")
        .table("kartei_entries")
        .col("remote")
        .col("id")
        .unique()
        .take()
}
