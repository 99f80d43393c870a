use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, boolean, text, text_uniq};

pub(super) struct Migrator;

impl MigratorTrait for Migrator {
    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![Box::new(Log)]
    }

    fn migration_table_name() -> DynIden {
        "kartei_migrations".into_iden()
    }
}

struct Log;

impl MigrationName for Log {
    fn name(&self) -> &str {
        "m0001_log"
    }
}

#[async_trait::async_trait]
impl MigrationTrait for Log {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let remotes = Table::create()
            .table("kartei_remotes")
            .col(text("name").primary_key())
            .col(big_integer("head"))
            .take();
        let tokens = Table::create()
            .table("kartei_tokens")
            .col(text("id").primary_key())
            .col(text_uniq("hash"))
            .col(text("remote"))
            .col(boolean("read_only"))
            .col(text("created"))
            .take();
        // The body comes last, so that SQLite reads the rest without paging through it.
        let entries = Table::create()
            .table("kartei_entries")
            .col(text("remote"))
            .col(big_integer("number"))
            .col(text("id"))
            .col(big_integer("bytes"))
            .col(text("touches"))
            .col(text("body"))
            .primary_key(Index::create().col("remote").col("number"))
            .take();
        for table in [remotes, tokens, entries] {
            manager.create_table(table).await?;
        }
        let by_id = Index::create()
            .name("kartei_entries_id")
            .table("kartei_entries")
            .col("remote")
            .col("id")
            .unique()
            .take();
        manager.create_index(by_id).await
    }
}
