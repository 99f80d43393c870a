use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, boolean, integer, text, text_null};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in [tables(), fields(), views(), history()] {
            manager.create_table(table).await?;
        }
        let by_mark = Index::create()
            .name("_kartei_history_undo")
            .table("_kartei_history")
            .col("undo")
            .take();
        manager.create_index(by_mark).await
    }
}

fn tables() -> TableCreateStatement {
    Table::create()
        .table("_kartei_tables")
        .col(text("id").primary_key())
        .col(text("name"))
        .col(big_integer("position"))
        .col(boolean("deleted"))
        .take()
}

fn fields() -> TableCreateStatement {
    Table::create()
        .table("_kartei_fields")
        .col(text("id").primary_key())
        .col(text("table_id"))
        .col(text("name"))
        .col(big_integer("position"))
        .col(text("format"))
        .take()
}

fn views() -> TableCreateStatement {
    Table::create()
        .table("_kartei_views")
        .col(text("id").primary_key())
        .col(text("table_id"))
        .col(text_null("name"))
        .col(text("definition"))
        .take()
}

fn history() -> TableCreateStatement {
    Table::create()
        .table("_kartei_history")
        .col(integer("revision").primary_key().auto_increment())
        .col(text("written_at"))
        .col(text("origin"))
        .col(text("action"))
        .col(text_null("undo"))
        .col(text("changes"))
        .take()
}
